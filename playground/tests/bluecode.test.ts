import assert from "node:assert/strict";
import { command, pageTest } from "./browser";
import {
  goTo,
  inspected,
  open,
  position,
  press,
  runToEnd,
  setSeed,
  setSource,
  settled,
} from "./driver";

const warrior = (name: string) => `bluecode/examples/${name}.blue`;

interface Run {
  rounds: { steps: number; cycles: number; winner: number | null; places: number[] }[];
}

interface Score {
  wins: number;
  draws: number;
  losses: number;
  points: number;
}

pageTest("seeded rounds end as the command's do", async (page) => {
  const names = ["replicator", "carpet"];
  const { rounds } = command<Run>(
    "bluecode",
    "run",
    ...names.map(warrior),
    "--seed",
    "11",
    "--rounds",
    "3",
  );
  assert.equal(rounds.length, 3);
  await open(page, "bluecode", "replicator");
  await setSeed(page, "11");
  for (const [index, { steps, cycles, winner }] of rounds.entries()) {
    await page.getByLabel("Round", { exact: true }).fill(String(index + 1));
    await page.keyboard.press("Enter");
    await settled(page);
    assert.equal(await runToEnd(page), winner === null ? "Drawn" : `${names[winner]} wins`);
    assert.equal(await position(page), steps);
    assert.equal(await inspected(page, "Round", "cycle"), cycles.toLocaleString("en"));
  }
});

pageTest("a breakpoint in another warrior's file brings that file up", async (page) => {
  await open(page, "bluecode", "imp");
  await press(page, "replicator.blue");
  await page.locator(".cm-line", { hasText: "FORK" }).click();
  await page.keyboard.press("F9");
  await press(page, "imp.blue");
  assert.equal(await runToEnd(page), "At a breakpoint");
  assert.match(await page.locator(".current-line").innerText(), /FORK/);
});

pageTest("a match against the hill scores as the command's bench does", async (page) => {
  const args = ["bench", warrior("lance"), "bluecode/examples", "--seed", "5", "--rounds", "3"];
  const expected = command<{ against: (Score & { name: string })[] }>("bluecode", ...args);
  await open(page, "bluecode", "lance");
  await setSeed(page, "5");
  await press(page, "Match against the hill");
  await page.getByLabel("Rounds each").fill("3");
  await press(page, "Fight with lance");
  await page.locator(".hill:has(tfoot) .primary").waitFor();
  const rows = (await page.locator(".hill tbody tr").allInnerTexts()).map((row) =>
    row.trim().split(/\s+/).join(" "),
  );
  const lines = expected.against.map((it) =>
    [it.name, it.wins, it.draws, it.losses, it.points].join(" "),
  );
  assert.equal(rows.length, 17);
  assert.deepEqual(rows.sort(), lines.sort());

  await press(page, "Watch imp");
  await page.locator(".warriors").getByText("imp").waitFor();
  assert.deepEqual(await page.locator(".files .tabs button").allInnerTexts(), [
    "lance.blue",
    "imp.blue",
  ]);
});

pageTest(
  "a parameter file changes the battle, and a cell can be inspected by keyboard",
  async (page) => {
    await open(page, "bluecode", "imp");
    await press(page, "Parameters");
    await page.getByText("BATTLE_SIZE").waitFor();
    await setSource(page, "BATTLE_SIZE: 4000");
    await settled(page);
    assert.equal(await inspected(page, "Round", "memory"), "4,000");
    await goTo(page, 10);
    await page.getByLabel("The battlefield").press("ArrowRight");
    assert.notEqual(await inspected(page, "Cell 1", "holds"), "");
  },
);
