import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { command, pageTest, ROOT } from "./browser";
import { inspected, markLine, open, press, runToEnd, setSource, settled } from "./driver";

interface Report {
  cycles: number;
  tests: { name: string; cycles: number }[];
  seeded: { passed: number; failure: { name: string } | null };
  profile: { cycles: number }[];
}

async function verdict(page: Page, words: string | RegExp): Promise<void> {
  await settled(page);
  await page.locator('.conch-tests[aria-busy="false"]').getByText(words).waitFor();
}

pageTest("a solution in threads has the command's score and costs", async (page) => {
  const folder = "conch/examples/hailstones";
  const files = ["puzzle.json", "0-leader.conch", "1-worker.conch", "2-worker.conch"].map((name) =>
    join(ROOT, folder, name),
  );
  const expected = command<Report>("conch", "test", ...files, "--profile");
  await open(page, "conch");
  await page.getByLabel("Puzzles").getByText("24").click();
  await press(page, "Show a solution");
  await verdict(page, `All tests pass, and ${expected.seeded.passed} seeded ones`);
  assert.equal(
    await page.locator(".conch-tests strong").innerText(),
    expected.cycles.toLocaleString("en"),
  );

  const costs = await page.locator(".conch-costs td:nth-child(4)").allInnerTexts();
  const dearest = expected.profile.map(({ cycles }) => cycles).sort((a, b) => b - a);
  assert.deepEqual(
    costs,
    dearest.map((cycles) => cycles.toLocaleString("en")),
  );
  assert((await page.locator(".line-notes [title]").count()) > 0);

  const last = expected.tests.at(-1);
  await page.locator(".conch-tests .button").last().click();
  assert.equal(await runToEnd(page), "Passed");
  assert.equal(await inspected(page, "This run", "cycles"), last?.cycles.toLocaleString("en"));
});

pageTest(
  "a seeded test catches an answer that fits only the shown ones, and can be stepped",
  async (page) => {
    await open(page, "conch", "Total");
    await setSource(page, "LOOP DAT0\n  ADD X POP Y DAT0\nREDO\nSET OUT0 AND X 127");
    await verdict(page, "1 test fails");
    await page.locator(".conch-tests .button").nth(3).click();
    await page
      .locator(".conch-tests")
      .getByText(/^OUT0: expected/)
      .waitFor();
    assert.equal(await runToEnd(page), "Wrong answer");
  },
);

pageTest(
  "the best solution is kept when the source is spoilt and the page reloaded",
  async (page) => {
    await open(page, "conch", "Total");
    await setSource(page, readFileSync(join(ROOT, "conch/examples/total/solution.conch"), "utf8"));
    await page.getByLabel("Total: at par").waitFor();
    await setSource(page, "RET");
    await verdict(page, /tests? fail/);
    await page.reload();
    await press(page, "Your best: 24 cycles");
    await verdict(page, "All tests pass");
  },
);

pageTest("breakpoints stop each turn of a loop, in whichever thread's file", async (page) => {
  const stop = async () => [
    await runToEnd(page),
    await page.locator(".files [aria-pressed=true]").innerText(),
    await page.locator(".current-line").innerText(),
  ];
  await open(page, "conch");
  await press(page, "New project");
  await setSource(page, "SET X 10\nLOOP X GTR 0\n  SUB X 5\nREDO\nRET X");
  await markLine(page, 3);
  for (const x of ["10", "5"]) {
    assert.deepEqual(await stop(), ["At a breakpoint", "main.conch", "  SUB X 5"]);
    assert.equal(await page.locator(".conch-registers b").first().innerText(), x);
  }
  assert.notEqual(await runToEnd(page), "At a breakpoint");

  await page.getByLabel("Puzzles").getByText("24").click();
  await press(page, "Show a solution");
  await markLine(page, 17);
  await press(page, "hailstones.2.conch");
  await markLine(page, 14);
  await press(page, "hailstones.1.conch");
  assert.deepEqual(await stop(), ["At a breakpoint", "hailstones.2.conch", "SEND 0 0"]);
  assert.deepEqual(await stop(), ["At a breakpoint", "hailstones.conch", "RET LISTX"]);
  assert.equal(await runToEnd(page), "Passed");
});

pageTest("a puzzle's file opens with its starter", async (page) => {
  await open(page, "conch");
  const chooser = page.waitForEvent("filechooser");
  await press(page, "Open files");
  await (await chooser).setFiles(join(ROOT, "conch/examples/gcd/puzzle.json"));
  await page.getByRole("button", { name: "puzzle.json" }).waitFor();
  const expected = command<Report>("conch", "test", "conch/examples/gcd/puzzle.json");
  await verdict(page, "All tests pass");
  assert.equal(
    await page.locator(".conch-tests strong").innerText(),
    expected.cycles.toLocaleString("en"),
  );
});

pageTest("an endless loop stops at the cycle limit", async (page) => {
  await open(page, "conch");
  await press(page, "New project");
  await page.getByRole("button", { name: "main.conch" }).waitFor();
  await setSource(page, "LOOP\n  ADD X 1\n  XOR Y X\nREDO");
  await settled(page);
  assert.equal(await runToEnd(page), "Out of cycles");
});
