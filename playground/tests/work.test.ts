import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import { unzipSync } from "fflate";
import type { Page } from "playwright-core";
import { PAGE, pageTest } from "./browser";
import {
  open,
  openFile,
  press,
  runToEnd,
  saved,
  setSeed,
  setSource,
  settled,
  source,
} from "./driver";
import { store, stored } from "./storage";

const linkTo = (json: string) => `bluewizards/1/${deflateSync(json).toString("base64url")}`;
const seed = (page: Page) => page.getByLabel("Seed", { exact: true }).inputValue();
const output = (page: Page) => page.locator(".kingdom-output").textContent();

async function follow(page: Page, fragment: string): Promise<void> {
  await page.goto(`${PAGE}#${fragment}`);
  await page.waitForURL(`${PAGE}#${fragment.split("/")[0]}`);
  await settled(page);
}

pageTest("work survives a reload, and reverting an example can be undone", async (page) => {
  await open(page, "bluewizards", "duel");
  await setSeed(page, "99");
  await setSource(page, "1 2 3");
  await page.reload();
  await settled(page);
  assert.deepEqual([await source(page), await seed(page)], ["1 2 3", "99"]);

  await press(page, "Revert the example");
  await page.getByText("Two mortals").waitFor();
  await press(page, "Undo");
  await page.getByText("Two mortals").waitFor({ state: "detached" });
  assert.equal(await source(page), "1 2 3");
});

pageTest("a link carries the source and the seed, and replaces no work", async (page) => {
  await open(page, "bluewizards", "hello");
  await setSeed(page, "12345678901234567890");
  await setSource(page, '"é🦉" PROPHECY_STR');
  await press(page, "Share");
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  await page.keyboard.press("Escape");
  await setSeed(page, "1");
  await setSource(page, "NB later work");

  await follow(page, new URL(link).hash.slice(1));
  assert.deepEqual(
    [await source(page), await seed(page)],
    ['"é🦉" PROPHECY_STR', "12345678901234567890"],
  );
  await open(page, "bluewizards", "hello");
  assert.equal(await source(page), "NB later work");
});

pageTest("a link and a stored project of version 1 open whole", async (page) => {
  await follow(page, stored("link-1.txt"));
  await runToEnd(page);
  assert.deepEqual([await output(page), await seed(page)], ["from a link, with 29", "7"]);

  await store(page, { "bluecode/own/1": stored("project-1.json"), "bluecode/last": "own/1" });
  await open(page, "bluecode");
  assert.deepEqual([await source(page), await seed(page)], ["fire: BEAM -21\nJUMP fire", "3"]);
  assert.equal(await page.getByLabel("Round", { exact: true }).inputValue(), "5");
  assert.equal(await runToEnd(page), "gunner wins");
});

pageTest("markup in a link stays text", async (page) => {
  const markup = "<img src=x onerror=alert(1)>";
  const files = [{ name: `${markup}.bw`, text: `"${markup}" PROPHECY_STR` }];
  await follow(
    page,
    linkTo(
      JSON.stringify({
        version: 1,
        title: markup,
        seed: "0",
        options: { random_omens: true },
        files,
      }),
    ),
  );
  await runToEnd(page);
  assert.equal(await output(page), markup);
  await setSource(page, markup);
  await page.getByLabel("Problems").getByText(markup).first().waitFor();
  assert.equal(await page.locator("main img").count(), 0);
});

pageTest("a damaged, oversize or newer link is explained", async (page) => {
  const sound = stored("link-1.txt");
  const cases = [
    [sound.slice(0, -9), "damaged"],
    [`${sound.slice(0, 40)}AAAA${sound.slice(44)}`, "damaged"],
    ["bluewizards/1/%%%", "damaged"],
    [linkTo('{"version":1,"files":7}'), "damaged"],
    [linkTo(" ".repeat(20_000_000)), "too large"],
    [`bluewizards/1/${"A".repeat(300_000)}`, "too large"],
    [sound.replace("/1/", "/2/"), "newer playground"],
  ] as const;
  for (const [fragment, cause] of cases) {
    await follow(page, fragment);
    assert.match(await page.getByRole("alert").innerText(), new RegExp(cause));
    await press(page, "Dismiss");
    assert.equal(await page.getByLabel("Project", { exact: true }).inputValue(), "example/kingdom");
  }
});

pageTest("files open in the commands' encodings, and save as they stand", async (page) => {
  await open(page, "bluewizards");
  await openFile(page, "wide.bw", Buffer.from('\ufeff"é" PROPHECY_STR\r\n1', "utf16le"));
  await page.getByRole("button", { name: "wide.bw" }).waitFor();
  assert.deepEqual(await saved(page), ["wide.bw", Buffer.from('"é" PROPHECY_STR\n1')]);

  await openFile(page, "huge.bw", Buffer.alloc(17 << 20, " "));
  assert.match(await page.getByRole("alert").innerText(), /huge\.bw.*16 MiB/);
});

pageTest("a project of several files goes out and comes back as an archive", async (page) => {
  await open(page, "bluecode", "imp");
  await press(page, "Add a file");
  await page.getByLabel("File name").fill("idler.blue");
  await page.keyboard.press("Enter");
  await page.getByLabel("Source of idler.blue").waitFor();
  await setSource(page, "JUMP 0");
  const [name, archive] = await saved(page);
  await press(page, "Revert the example");
  await openFile(page, name, archive);
  await press(page, "idler.blue");
  assert.equal(await source(page), "JUMP 0");
  await settled(page);
  assert.deepEqual(await page.locator(".warriors b").allInnerTexts(), [
    "imp",
    "replicator",
    "idler",
  ]);
});

pageTest("no name in a link leads out of the saved archive", async (page) => {
  const names = ["../../up.bw", "/root.bw", "C:\\drive.bw", "lib/kept.bw"];
  const files = names.map((name) => ({ name, text: "1" }));
  const options = { random_omens: true };
  await follow(page, linkTo(JSON.stringify({ version: 1, title: "t", seed: "0", options, files })));
  const [, archive] = await saved(page);
  assert.deepEqual(Object.keys(unzipSync(archive)), [
    "_../_../up.bw",
    "_/root.bw",
    "_C/drive.bw",
    "lib/kept.bw",
  ]);
});
