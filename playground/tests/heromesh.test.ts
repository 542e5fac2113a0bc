import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import type { Page } from "playwright-core";
import { command, pageTest, ROOT } from "./browser";
import {
  inspected,
  markLine,
  open,
  openFile,
  position,
  press,
  reaches,
  runToEnd,
  saved,
  setSource,
  settled,
  source,
  touch,
} from "./driver";
import { store, stored } from "./storage";

interface Run {
  status: string;
  move_number: number;
  inventory: { class: string; value: number }[];
  objects: { class: string; x: number; y: number }[];
}

const example = (name: string) => readFileSync(join(ROOT, "heromesh/examples", name));

async function card(page: Page, title: string): Promise<void> {
  await settled(page);
  await page.locator(`.inspector h3:text-is("${title}")`).waitFor();
}

async function ending(page: Page): Promise<string> {
  await settled(page);
  return page.locator(".ending b").innerText();
}

/** Waits for a row of the last level. The editor draws only the lines in view. */
async function painted(page: Page, row: string): Promise<void> {
  await page.locator(".cm-content").press("Control+End");
  await page.locator(".cm-line", { hasText: row }).waitFor();
}

async function type(page: Page, keys: string): Promise<void> {
  await page.locator(".board canvas").first().focus();
  for (const key of keys.split(" ")) {
    await page.keyboard.press(`Arrow${key[0]}${key.slice(1).toLowerCase()}`);
  }
}

/** What the command makes of some keys on the exported set. */
async function runExported(page: Page, set: string, level: number, keys: string): Promise<Run> {
  const [, archive] = await saved(page, "Export the set");
  const folder = mkdtempSync(join(tmpdir(), "heromesh-"));
  try {
    const stored = Object.entries(unzipSync(archive)).filter(([name]) => !name.endsWith(".grid"));
    for (const [name, bytes] of stored) writeFileSync(join(folder, name), bytes);
    return command("heromesh", "run", join(folder, set), "--level", String(level), "--keys", keys);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

pageTest("keys give the command's game, with its popup and inventory", async (page) => {
  const keys = "DOWN DOWN UP RIGHT RIGHT RIGHT RIGHT UP RIGHT";
  const set = "heromesh/examples/frostkeep";
  const expected = command<Run>("heromesh", "run", set, "--level", "1", "--keys", keys);
  const hero = expected.objects.find((it) => it.class === "Hero");
  await open(page, "heromesh", "frostkeep");
  await type(page, keys);
  await card(page, `$Hero at ${hero?.x},${hero?.y}`);
  assert.equal(await inspected(page, "Game", "MoveNumber"), String(expected.move_number));
  assert(expected.inventory.length > 0);
  assert.deepEqual(
    await page.locator(".inventory li").allTextContents(),
    expected.inventory.map((item) => `${item.class}${item.value}`),
  );

  await page.keyboard.press("r");
  await type(page, "RIGHT RIGHT");
  await reaches(page, 2);
  assert.match(await page.locator(".popup").innerText(), /Welcome to Frostkeep/);
  await page.keyboard.press("z");
  await page.locator(".popup").waitFor({ state: "detached" });
});

pageTest(
  "new rules replay the moves, and a breakpoint stops after its line has run",
  async (page) => {
    await open(page, "heromesh", "sokoban");
    await type(page, "DOWN RIGHT UP");
    await card(page, "$Keeper at 3,2");
    const rules = example("sokoban.class").toString();
    await setSource(page, rules.replace("(Strength 1)", "(Strength 0)"));
    await card(page, "$Keeper at 2,2");
    assert.equal(await position(page), 3);

    await setSource(page, rules);
    await card(page, "$Keeper at 3,2");
    await markLine(page, 27);
    await press(page, "Restart");
    assert.equal(await runToEnd(page), "At a breakpoint");
    assert.equal(await position(page), 2);
    await page.locator(".current-line", { hasText: "(MOVED" }).waitFor();
  },
);

pageTest(
  "moves of version 1 are played again, and so are new ones after broken rules",
  async (page) => {
    await open(page, "heromesh", "sokoban");
    await open(page, "bluewizards");
    await store(page, { "heromesh/moves": stored("moves-1.json") });
    await open(page, "heromesh");
    await card(page, "$Keeper at 3,2");
    await type(page, "DOWN DOWN");
    await page.keyboard.press("z");
    await reaches(page, 4);

    await setSource(page, "(");
    await page.reload();
    await settled(page);
    await setSource(page, example("sokoban.class").toString());
    await card(page, "$Keeper at 3,3");
    await page.keyboard.press("Control+,");
    await reaches(page, 3);
    await press(page, "Revert the example");
    await reaches(page, 0);
  },
);

pageTest("a hint leads to a win from off the recorded way, or says there is none", async (page) => {
  await open(page, "heromesh", "sokoban");
  await type(page, "RIGHT RIGHT RIGHT RIGHT");
  await reaches(page, 4);
  await press(page, "Hint");
  await press(page, "Play it");
  await reaches(page, 5);
  await page.getByLabel("Speed").press("End");
  await press(page, "Play all");
  assert.match(await ending(page), /^Won/);

  await press(page, "Restart");
  await type(page, "DOWN DOWN RIGHT UP");
  await card(page, "$Keeper at 3,3");
  await page.keyboard.press("!");
  await page.getByText("No moves win from here.").waitFor();
});

pageTest(
  "a painted level is text, survives a reload, and is exported with its solution",
  async (page) => {
    await open(page, "heromesh", "sokoban");
    await press(page, "Paint");
    await press(page, "New level");
    await page
      .locator(".levels option:checked", { hasText: "Untitled" })
      .waitFor({ state: "attached" });
    await page.getByLabel("Source of sokoban-levels.grid").waitFor();
    await page.getByLabel("Height").fill("3");
    await page.keyboard.press("Enter");
    const easel = page.locator(".easel canvas");
    for (const [index, brush] of ["$Floor $Keeper", "$Floor $Crate", "$Floor $Goal"].entries()) {
      await press(page, brush);
      if (index === 0) await easel.press("ArrowDown");
      await easel.press("ArrowRight");
      await easel.press("Space");
    }
    await painted(page, "#@$o....#");

    const box = await easel.boundingBox();
    assert(box);
    await press(page, "$Wall");
    await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
    await page.mouse.down();
    await page.mouse.move(box.x + box.width - 2, box.y + box.height / 2);
    await page.mouse.up();
    await painted(page, "#@$o#####");

    await page.reload();
    await settled(page);
    await type(page, "RIGHT");
    assert.equal(await ending(page), "Won in 1 move");
    await press(page, "Record");
    await page.getByText("The set now holds this solution.").waitFor();
    const level = Number(await page.getByLabel("Level", { exact: true }).inputValue());
    assert.equal((await runExported(page, "sokoban", level, "RIGHT")).status, "won");
  },
);

pageTest("stored sets and Sokoban collections open, and can be added to", async (page) => {
  await open(page, "heromesh");
  const parts = ["class", "level", "solution", "xclass"];
  const set = Object.fromEntries(parts.map((it) => [`yard.${it}`, example(`sokoban.${it}`)]));
  await openFile(page, "yard.zip", Buffer.from(zipSync(set)));
  await page
    .locator(".levels option", { hasText: "First delivery" })
    .waitFor({ state: "attached" });
  const count = await page.locator(".levels option").count();
  assert.equal(await runToEnd(page), "Won");

  const porch = Buffer.from("Porch\n\n######\n#@ $.#\n######\n");
  await openFile(page, "porch.xsb", porch, "Import levels");
  await page
    .locator(".levels option:checked", { hasText: `${count + 1}. Porch` })
    .waitFor({ state: "attached" });
  assert.equal((await runExported(page, "yard", count + 1, "RIGHT RIGHT")).status, "won");
  await openFile(page, "notes.txt", Buffer.from("hello"), "Import levels");
  assert.match(await page.getByRole("alert").innerText(), /notes\.txt.*not a grid file/);

  await openFile(page, "porch.xsb", porch);
  await page.locator(".levels option", { hasText: /^1\. Porch/ }).waitFor({ state: "attached" });
  assert.match(await source(page), /Sokoban: push every crate/);
});

pageTest("deep calls work, and endless ones are errors that name their line", async (page) => {
  await open(page, "heromesh", "sokoban");
  const rules = example("sokoban.class")
    .toString()
    .replace(
      "  Input\n",
      `  Input
  (#Dive Arg1 if #Dive Arg1 1 - 0 Send 1 + else 0 then)
  ('A #Dive 200 0 Send =@depth)
  ('B #Dive 9999 0 Send .)
`,
    );
  await setSource(page, rules);
  await settled(page);
  await page.locator(".board canvas").first().press("a");
  await reaches(page, 1);
  assert.equal(await inspected(page, "Game", "@depth"), "200");
  await page.keyboard.press("b");
  assert.equal(await ending(page), "The rules failed");
  assert.match(
    await page.locator(".problems").innerText(),
    /sokoban\.class:\d+.*nested more than/s,
  );
});

pageTest(
  "a swipe and the pad move the player, and a tap tells of a cell",
  async (page) => {
    await open(page, "heromesh", "sokoban");
    await page.getByRole("button", { name: "DOWN" }).tap();
    await card(page, "$Keeper at 2,3");
    const board = page.locator(".board canvas").first();
    await touch(board, [[150, 100]], [[210, 100]]);
    await card(page, "$Keeper at 3,3");
    await board.tap();
    assert.match(await page.locator(".popup").innerText(), /one crate at a time/);
  },
  { hasTouch: true, viewport: { width: 390, height: 800 } },
);
