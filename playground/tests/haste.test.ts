// What a user does before the machine or the browser's storage has answered.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { pageTest } from "./browser";
import { hastily, inspected, open, press, reaches, setSource, settled, source } from "./driver";

pageTest("the controls take effect in the order of their use", async (page) => {
  const field = page.locator(".position input");
  const keys = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await open(page, "bluewizards", "hello");
  await hastily(page, async () => {
    await setSource(page, "0 top: 1 ALCHEMY_ADD top RITUAL_WARP");
    await keys("Control+.", "Control+.", "Control+,", "Control+Enter", "Control+Enter");
  });
  await reaches(page, 1);

  await hastily(page, async () => {
    await press(page, "Step");
    await field.fill("50");
    await keys("Enter");
  });
  await reaches(page, 50);

  await hastily(page, async () => {
    await press(page, "Step");
    await field.fill("7");
  });
  await keys("0", "Enter");
  await reaches(page, 70);

  await hastily(page, async () => {
    await setSource(page, "7 8 9");
    await field.fill("2");
    await keys("Enter");
  });
  assert.equal(await inspected(page, "Wizard 1", "stack"), "[7 8]");
});

pageTest("a hint and a change of level count from the last key", async (page) => {
  await open(page, "heromesh", "sokoban");
  const board = page.locator(".board canvas").first();
  await hastily(page, async () => {
    for (const key of ["ArrowRight", "ArrowRight", "!"]) await board.press(key);
  });
  await page.getByRole("button", { name: "Play it" }).waitFor();
  await hastily(page, async () => {
    for (const key of ["!", "!"]) await board.press(key);
    await page.getByLabel("Speed").press("End");
    await press(page, "Play all");
  });
  assert.equal(await page.locator(".outcome").innerText(), "Won");

  await hastily(page, async () => {
    await press(page, "Following level");
    await press(page, "Following level");
  });
  assert.equal(await page.getByLabel("Level", { exact: true }).inputValue(), "3");
});

pageTest("an export waits for the painting before it", async (page) => {
  await open(page, "heromesh", "sokoban");
  await press(page, "Paint");
  const button = (name: string) => page.getByRole("button", { name, exact: true }).elementHandle();
  const buttons = [await button("New level"), await button("Export the set")];
  const download = page.waitForEvent("download");
  await page.evaluate((buttons) => {
    for (const button of buttons) (button as HTMLElement).click();
  }, buttons);
  const files = unzipSync(readFileSync(await (await download).path()));
  assert.match(strFromU8(files["sokoban-levels.grid"] ?? new Uint8Array()), /Untitled/);
});

pageTest(
  "an edit and a deletion outlast a reload that the database was too slow for",
  async (page) => {
    await open(page, "bluewizards", "duel");
    await setSource(page, "NB reverted");
    // This transaction waits for those before it, and then holds up all that come after.
    await page.evaluate(`new Promise((resolve) => {
    indexedDB.open("bestiary").onsuccess = ({ target }) => {
      const store = target.result.transaction("projects", "readwrite").objectStore("projects");
      const hold = () => { store.count().onsuccess = () => resolve(hold()); };
      hold();
    };
  })`);
    await press(page, "Revert the example");
    await open(page, "bluewizards", "hello");
    await setSource(page, "NB kept");
    await page.reload();
    await settled(page);
    assert.equal(await source(page), "NB kept");
    await open(page, "bluewizards", "duel");
    assert.match(await source(page), /Two mortals/);
  },
);
