import assert from "node:assert/strict";
import { pageTest } from "./browser";
import {
  inspected,
  open,
  position,
  press,
  reaches,
  runToEnd,
  setSource,
  settled,
  source,
} from "./driver";

pageTest("an error is underlined where it is, also after wide characters", async (page) => {
  await open(page, "bluewizards", "hello");
  await setSource(page, 'NB é🦉\n"🦉" ALCHEMY_ADDD');
  assert.equal(await page.locator(".cm-lintRange-error").innerText(), "ALCHEMY_ADDD");
  assert.equal(await page.locator(".token-text").innerText(), '"🦉"');
  assert.match(
    await page.getByLabel("Problems").innerText(),
    /hello\.bw:2:5.*did you mean .ALCHEMY_ADD/s,
  );
  assert(await page.getByRole("button", { name: "Run" }).isDisabled());

  await page.keyboard.press("Backspace");
  await settled(page);
  assert.equal(await page.locator(".problems li, .cm-lintRange-error").count(), 0);
});

pageTest("Enter ends a line as it was typed, and Tab takes a completion", async (page) => {
  await open(page, "conch");
  await setSource(page, "SET Y ");
  const typeThen = async (word: string, key: string) => {
    await page.keyboard.type(word);
    await page.getByRole("option", { name: /^XOR/ }).waitFor();
    // CodeMirror passes over keys that come just after its list opens.
    await page.waitForTimeout(300);
    await page.keyboard.press(key);
  };
  await typeThen("X", "Enter");
  await typeThen("XO", "Tab");
  assert.equal(await source(page), "SET Y X\nXOR");
});

pageTest("instructions are completed, explained on hover, and listed", async (page) => {
  await open(page, "bluewizards", "hello");
  await setSource(page, "6 7 ");
  await page.keyboard.type("ALCHEMY_MU");
  await page.getByRole("option", { name: /^ALCHEMY_MUL/ }).click();
  assert.equal(await source(page), "6 7 ALCHEMY_MUL");

  await page.locator(".cm-line .token-instruction").hover();
  const card = await page.locator(".cm-tooltip-hover .help-card p").innerText();
  await press(page, "Help");
  await page.getByLabel("Find an instruction").fill("alchemy_mul");
  await page.locator(".reference dl:not(:has(dd ~ dd))").waitFor();
  assert.equal(await page.locator(".reference dd").first().innerText(), card);
  await press(page, "Language");
  await page.locator(".manual").getByText("ALCHEMY_").first().waitFor();
});

pageTest("a breakpoint moves with its line, and the keys step both ways from it", async (page) => {
  await open(page, "bluewizards", "hello");
  await setSource(page, "1 2\n3\n4 5");
  await page.locator(".cm-lineNumbers").getByText("2", { exact: true }).click();
  await page.locator(".cm-content").press("Control+Home");
  await page.keyboard.insertText("0\n");
  await settled(page);
  assert.equal(await runToEnd(page), "At a breakpoint");
  assert.equal(await page.locator(".current-line").innerText(), "3");

  await page.keyboard.press(".");
  await reaches(page, 4);
  assert.equal(await inspected(page, "Wizard 1", "stack"), "[0 1 2 3]");
  await page.keyboard.press(",");
  await page.keyboard.press(",");
  await reaches(page, 2);
  assert.equal(await page.locator(".current-code").innerText(), "2");
  await page.keyboard.press("r");
  await reaches(page, 0);
});

pageTest("an endless program at full speed can be edited and paused", async (page) => {
  await open(page, "bluewizards", "hello");
  await setSource(page, "top: 42 PROPHECY_NUM top RITUAL_WARP");
  await page.getByLabel("Speed").press("End");
  await page.locator(".cm-content").press("Control+Enter");
  await page.locator(".kingdom-output").getByText("42".repeat(1000)).waitFor();
  await setSource(page, "top: 7 PROPHECY_NUM top RITUAL_WARP");
  await page.locator(".kingdom-output").getByText("7".repeat(1000)).waitFor();
  await press(page, "Pause");
  await page.getByRole("button", { name: "Run" }).waitFor();
  assert((await position(page)) > 4000);
});

pageTest("the page recovers when its worker traps", async (page) => {
  const started = page.waitForEvent("worker");
  await open(page, "bluewizards", "hello");
  // The worker reads the clock before each slice, so this fails it in the middle of an order.
  await (await started).evaluate(
    "performance.now = () => { throw new WebAssembly.RuntimeError('unreachable') }; 0",
  );
  await press(page, "Step");
  await page.getByText("the machine stopped: unreachable").waitFor();
  await press(page, "Restart");
  await settled(page);
  assert.equal(await runToEnd(page), "Finished");
});
