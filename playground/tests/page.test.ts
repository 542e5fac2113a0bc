import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { PAGE, pageTest } from "./browser";
import { open, press, setSource, settled } from "./driver";

const LANGUAGES = ["bluecode", "evochora", "heromesh", "conch", "bluewizards"];

pageTest("every language is running on the first screen", async (page) => {
  await page.goto(PAGE);
  for (const language of LANGUAGES) {
    const poster = `.specimen[data-language=${language}] .poster[data-position]`;
    const position = await page.locator(poster).getAttribute("data-position");
    await page.locator(`${poster}:not([data-position="${position}"])`).waitFor();
  }
  await page.locator(".specimen").first().press("Enter");
  await settled(page);
  assert.equal(await page.title(), "Bluecode · Bestiary");
});

pageTest("every example loads without an error", async (page) => {
  for (const language of LANGUAGES) {
    await open(page, language);
    const projects = page.getByLabel("Project", { exact: true });
    const count = await projects.locator("option").count();
    assert(count > 1);
    for (let index = 0; index <= count; index += 1) {
      await (index < count ? projects.selectOption({ index }) : press(page, "New project"));
      await settled(page);
      assert.equal(await page.locator(".moment").count(), 1);
      assert.deepEqual(await page.locator(".problems .error").allInnerTexts(), []);
    }
  }
});

pageTest("markup in any language's source and file name stays text", async (page) => {
  const markup = "<img src=x onerror=alert(1)>";
  for (const language of LANGUAGES) {
    await open(page, language);
    await setSource(page, markup);
    await page.locator(".problems .error").first().waitFor();
    await press(page, "Rename the file");
    const name = page.getByLabel("File name");
    await name.fill(markup + (await name.inputValue()));
    await name.press("Enter");
    await page.locator(".files").getByText(markup).waitFor();
    assert.equal(await page.locator("main img").count(), 0, language);
  }
});

pageTest("a dialog gives the focus back to the button that opened it", async (page) => {
  await open(page, "bluewizards");
  await page.getByRole("button", { name: "Rename the file" }).press("Enter");
  await page.getByLabel("File name").press("Enter");
  await page.locator("dialog").waitFor({ state: "detached" });
  assert.equal(await page.locator(":focus").getAttribute("aria-label"), "Rename the file");
});

test("the page carries the licences of packages, fonts and crates", () => {
  const html = readFileSync(new URL(PAGE), "utf8");
  const notices = html.slice(html.lastIndexOf("<!--"));
  for (const words of ["@codemirror/view", "SIL OPEN FONT LICENSE", "encoding_rs", "WHATWG"]) {
    assert(notices.includes(words), words);
  }
});

pageTest(
  "no screen is wider than a phone",
  async (page) => {
    const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    await page.goto(PAGE);
    await page.locator(".specimen").first().waitFor();
    assert.equal(await overflow(), 0);
    for (const language of LANGUAGES) {
      await open(page, language);
      await page.locator('[aria-busy="true"]').waitFor({ state: "detached" });
      assert.equal(await overflow(), 0, language);
    }
  },
  { viewport: { width: 360, height: 740 } },
);

pageTest(
  "the colours follow the system until the user chooses",
  async (page) => {
    const scheme = () => page.evaluate(() => getComputedStyle(document.body).colorScheme);
    await open(page, "conch");
    assert.equal(await scheme(), "dark");
    await press(page, "Light colours");
    await page.reload();
    await settled(page);
    assert.equal(await scheme(), "light");
  },
  { colorScheme: "dark" },
);
