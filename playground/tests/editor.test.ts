import assert from "node:assert/strict";
import { pageTest } from "./browser";
import { open, press, setSource, settled, source } from "./driver";

pageTest("an error is underlined where it is, also after wide characters", async (page) => {
  await open(page, "bluewizards", "hello");
  await setSource(page, 'NB é🦉\n"🦉" ALCHEMY_ADDD');
  await settled(page);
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

  // The edit's run redraws the line, and no help comes for an element that has been replaced.
  await settled(page);
  await page.locator(".cm-line .token-instruction").hover();
  const card = await page.locator(".cm-tooltip-hover .help-card p").innerText();
  await press(page, "Help");
  await page.getByLabel("Find an instruction").fill("alchemy_mul");
  await page.locator(".reference dl:not(:has(dd ~ dd))").waitFor();
  assert.equal(await page.locator(".reference dd").first().innerText(), card);
  await press(page, "Language");
  await page.locator(".manual").getByText("ALCHEMY_").first().waitFor();
});
