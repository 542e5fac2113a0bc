import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { command, pageTest } from "./browser";
import {
  goTo,
  inspected,
  markLine,
  open,
  position,
  press,
  reaches,
  runToEnd,
  saved,
  setSeed,
  setSource,
  settled,
  touch,
} from "./driver";

interface Run {
  tick: number;
  steps: number;
  organisms: { id: number; alive: boolean; energy: number; ip: number[] }[];
}

const graphed = (page: Page, measure: string) =>
  page.locator(`[data-measure="${measure}"] b`).innerText();
const picture = (page: Page) =>
  page.locator(".viewport canvas").evaluate((it: HTMLCanvasElement) => it.toDataURL());

async function watch(page: Page, id: number): Promise<void> {
  await page.getByLabel("Organism", { exact: true }).fill(String(id));
  await page.keyboard.press("Enter");
}

for (const dialect of [1, 2]) {
  pageTest(
    `a seeded world of dialect ${dialect} is the command's, also going back`,
    async (page) => {
      const config = `evochora/examples/dialect-${dialect}/evochora.conf`;
      await open(page, "evochora", `evolution, dialect ${dialect}`);
      await setSeed(page, "7");
      await press(page, "Code");
      for (const ticks of [15_000, 9_001]) {
        const args = ["run", "--config", config, "--seed", "7", "--ticks", String(ticks)];
        const expected = command<Run>("evochora", ...args);
        const living = expected.organisms.filter(({ alive }) => alive);
        const youngest = living.at(-1);
        assert(youngest && living.length > 3);
        await goTo(page, ticks);
        assert.equal(await graphed(page, "population"), String(living.length));
        assert.equal(await inspected(page, "World", "steps"), String(expected.steps));
        await watch(page, youngest.id);
        assert.equal(
          await inspected(page, `Organism ${youngest.id}`, "energy"),
          String(youngest.energy),
        );
        assert.match(
          await inspected(page, "Registers", "IP"),
          new RegExp(`^${youngest.ip.join("\\|")},`),
        );
      }
    },
  );
}

pageTest("a run ends in the very tick of its extinction", async (page) => {
  const expected = command<Run>(
    "evochora",
    "run",
    "evochora/examples/first.evo",
    "--ticks",
    "999999",
  );
  await open(page, "evochora", "first");
  assert.equal(await runToEnd(page), "Extinct");
  assert.equal(await position(page), expected.steps);
  await press(page, "Step back");
  await reaches(page, expected.steps - 1);
  assert.equal(await graphed(page, "population"), "1");
});

pageTest("a breakpoint stops a descendant, whose code can be kept and run", async (page) => {
  await open(page, "evochora");
  await goTo(page, 3000);
  await press(page, "Code");
  await press(page, "Younger");
  await page.locator('.inspector h3:text-is("Organism 2")').waitFor();
  await markLine(page, 25);
  assert.equal(await runToEnd(page), "At a breakpoint");
  assert.match(await page.locator(".current-line").innerText(), /B2VR/);
  const listing = page.locator(".organism-source");
  const line = Number(await listing.getAttribute("data-line"));
  const [, code] = await saved(page, "Save its code");
  assert.match(code.toString().split("\n")[line - 1] ?? "", /B2VR/);

  await setSource(page, code.toString());
  await press(page, "Restart with the edit");
  await reaches(page, 0);
  await goTo(page, 3000);
  assert(Number(await graphed(page, "population")) > 1);
});

pageTest("the mouse and the keys pan, zoom and choose", async (page) => {
  await open(page, "evochora");
  const canvas = page.locator(".viewport canvas");
  const box = await canvas.boundingBox();
  assert(box);
  const click = async () => {
    await page.mouse.click(box.x + 100, box.y + 100);
    await settled(page);
    const heading = await page.locator(".inspector h3", { hasText: "Cell" }).textContent();
    return (heading ?? "").match(/\d+/g)?.map(Number) ?? [];
  };
  await press(page, "Zoom in");
  const [x = 0, y = 0] = await click();
  await page.keyboard.press("Shift+ArrowRight");
  assert.equal(await inspected(page, `Cell ${x + 10}|${y}`, "owner"), "nobody");

  const before = await picture(page);
  await page.keyboard.press("PageUp");
  await page.mouse.move(box.x + 300, box.y + 200);
  await page.mouse.down();
  await page.mouse.move(box.x + 100, box.y + 100, { steps: 4 });
  await page.mouse.up();
  const [farX = 0, farY = 0] = await click();
  assert(farX > x + 50 && farY > y + 25);
  assert.notEqual(await picture(page), before);
});

pageTest(
  "a tap on a body shows its code, and a pinch zooms without choosing a cell",
  async (page) => {
    await open(page, "evochora", "first");
    await page.locator(".viewport canvas").tap({ position: { x: 32, y: 32 } });
    assert.equal(await inspected(page, "Cell 0|0", "owner"), "1");
    assert.match(await page.locator(".organism-source").innerText(), /POKI %DR0 0\|1/);

    const canvas = page.locator(".viewport canvas");
    const chosen = async () => {
      await settled(page);
      const heading = await page.locator(".inspector h3", { hasText: "Cell" }).textContent();
      return Number(heading?.match(/\d+/)?.[0]);
    };
    const columnAt = async (x: number) => {
      await canvas.tap({ position: { x, y: 100 } });
      return chosen();
    };
    const span = async () => (await columnAt(288)) - (await columnAt(32));
    // Following would move the camera with each organism that a tap chooses.
    await press(page, "Follow the organism closely");
    assert.equal(await span(), 8);
    const column = await chosen();
    await touch(
      canvas,
      [
        [32, 100],
        [232, 100],
      ],
      [
        [32, 100],
        [132, 100],
      ],
    );
    assert.equal(await chosen(), column);
    assert.equal(await span(), 16);
    await touch(
      canvas,
      [
        [32, 100],
        [92, 100],
      ],
      [
        [32, 100],
        [272, 100],
      ],
    );
    assert.equal(await span(), 4);
    assert.equal(await columnAt(32), column);
  },
  { hasTouch: true, viewport: { width: 390, height: 800 } },
);

pageTest("a configuration's mistakes are named, and its seed counts", async (page) => {
  await open(page, "evochora", "forager");
  await press(page, "evochora.conf");
  const organisms = "organisms = [{ program = forager.evo }]";
  await setSource(page, `${organisms}\nenvironment.shape = [30000, 30000]`);
  await page.getByText("too large for the page").waitFor();
  await setSource(page, `${organisms}\nseed = 5\nenvironment.shape = [90, 70]`);
  await settled(page);
  assert.equal(await page.locator(".world-facts").innerText(), "90 × 70 cells, dialect 1, seed 5");
});
