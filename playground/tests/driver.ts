// What a user does on any language's screen. Whatever reads the run first waits for it to settle.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Locator, Page } from "playwright-core";
import { PAGE } from "./browser";

/**
 * Waits until the run has stopped, and shows the result of every edit and order so far. The page
 * turns busy within the very event that gives it work, so an earlier calm cannot be taken for this.
 */
export async function settled(page: Page): Promise<void> {
  await page.locator('.outcome[aria-busy="false"]').waitFor({ state: "attached" });
}

/** Acts as one who is quicker than the machine: it answers nothing until `act` is done. */
export async function hastily(page: Page, act: () => Promise<void>): Promise<void> {
  await settled(page);
  const [worker] = page.workers();
  assert(worker);
  await worker.evaluate("held = []; post = postMessage; postMessage = (it) => held.push(it); 0");
  await act();
  await worker.evaluate("postMessage = post; for (const it of held) postMessage(it); 0");
  await settled(page);
}

export async function open(page: Page, language: string, example?: string): Promise<void> {
  await page.goto(`${PAGE}#${language}`);
  // Until the page has seen the new address, it shows the language before.
  await page.locator(`.app[data-language=${language}]`).waitFor();
  await settled(page);
  if (!example) return;
  await page.getByLabel("Project", { exact: true }).selectOption(`example/${example}`);
  await settled(page);
}

export async function press(page: Page, name: string): Promise<void> {
  await page.getByRole("button", { name, exact: true }).click();
}

export async function setSeed(page: Page, seed: string): Promise<void> {
  await page.getByLabel("Seed", { exact: true }).fill(seed);
  await settled(page);
}

export async function setSource(page: Page, text: string): Promise<void> {
  await page.locator(".cm-content").press("Control+a");
  await page.keyboard.insertText(text);
}

export async function source(page: Page): Promise<string> {
  return (await page.locator(".cm-line").allTextContents()).join("\n");
}

/** Sets a breakpoint by a click on the number of a line near the top. */
export async function markLine(page: Page, line: number): Promise<void> {
  const numbered = (selector: string, number: number) =>
    page.locator(`.cm-lineNumbers ${selector}:text-is("${number}")`);
  await settled(page);
  // The editor scrolls to its cursor a frame after an edit, which would undo a plain scroll.
  await page.locator(".cm-content").press("Control+Home");
  // The editor renumbers its gutter's elements in the frame after a scroll.
  await numbered(".cm-gutterElement", 1).waitFor();
  await numbered(".cm-gutterElement", line).click();
  await numbered(".has-breakpoint", line).waitFor();
}

/** Runs at full speed, and gives the words that say why the run stopped. */
export async function runToEnd(page: Page): Promise<string> {
  await page.getByLabel("Speed").press("End");
  await press(page, "Run");
  await settled(page);
  return page.locator(".outcome").innerText();
}

export async function position(page: Page): Promise<number> {
  await settled(page);
  return Number(await page.locator(".transport").getAttribute("data-position"));
}

export async function reaches(page: Page, goal: number): Promise<void> {
  assert.equal(await position(page), goal);
}

export async function goTo(page: Page, position: number): Promise<void> {
  await page.locator(".position input").fill(String(position));
  await page.keyboard.press("Enter");
  await reaches(page, position);
}

/** A value in one of the inspector's cards. */
export async function inspected(page: Page, card: string, row: string): Promise<string> {
  await settled(page);
  const found = page.locator(".inspector > div", { has: page.locator(`h3:text-is("${card}")`) });
  return found.locator(`dt:text-is("${row}") + dd`).innerText();
}

type Fingers = [x: number, y: number][];

/** Puts fingers on an element, moves them and lifts them. */
export async function touch(element: Locator, from: Fingers, to: Fingers): Promise<void> {
  // A trial waits until the element is in view and at rest.
  await element.tap({ trial: true });
  const box = await element.boundingBox();
  assert(box);
  const device = await element.page().context().newCDPSession(element.page());
  for (const [type, fingers] of [
    ["touchStart", from],
    ["touchMove", to],
    ["touchEnd", []],
  ] as const) {
    const touchPoints = fingers.map(([x, y], id) => ({ x: box.x + x, y: box.y + y, id }));
    await device.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
}

export async function openFile(
  page: Page,
  name: string,
  buffer: Buffer,
  button = "Open files",
): Promise<void> {
  const chooser = page.waitForEvent("filechooser");
  await press(page, button);
  await (await chooser).setFiles({ name, buffer, mimeType: "application/octet-stream" });
}

/** The name and the contents of the file that a button saves. */
export async function saved(page: Page, button = "Save files"): Promise<[string, Buffer]> {
  const download = page.waitForEvent("download");
  await press(page, button);
  return [(await download).suggestedFilename(), readFileSync(await (await download).path())];
}
