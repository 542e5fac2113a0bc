import assert from "node:assert/strict";
import { pageTest } from "./browser";
import {
  goTo,
  inspected,
  markLine,
  open,
  position,
  press,
  reaches,
  runToEnd,
  setSource,
  settled,
} from "./driver";

pageTest("a breakpoint moves with its line, and the keys step both ways from it", async (page) => {
  await open(page, "bluewizards", "hello");
  await setSource(page, "1 2\n3\n4 5");
  await markLine(page, 2);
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
  assert((await position(page)) > 3000);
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

pageTest("a jump back arrives at the same state, from near and from far", async (page) => {
  await open(page, "bluewizards", "hello");
  await setSource(page, "0 top: 1 ALCHEMY_ADD top RITUAL_WARP");
  await settled(page);
  await goTo(page, 50_000);
  const stack = await inspected(page, "Wizard 1", "stack");
  for (const from of [60_000, 400_000]) {
    await goTo(page, from);
    assert.notEqual(await inspected(page, "Wizard 1", "stack"), stack);
    await goTo(page, 50_000);
    assert.equal(await inspected(page, "Wizard 1", "stack"), stack);
  }
});

pageTest("a jump back outlasts the watchdog, and a restart gives it up", async (page) => {
  await page.clock.install();
  const started = page.waitForEvent("worker");
  await open(page, "bluewizards", "hello");
  await goTo(page, 2);
  // The worker now answers nothing, as if it were busy.
  await (await started).evaluate("postMessage = () => {}; 0");
  await press(page, "Step back");
  await page.clock.fastForward("05:00");
  assert.equal(await page.locator(".problems li").count(), 0);
  await press(page, "Restart");
  await reaches(page, 0);
  assert.equal(await runToEnd(page), "Finished");
});
