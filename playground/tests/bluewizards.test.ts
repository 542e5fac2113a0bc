import assert from "node:assert/strict";
import { command, pageTest } from "./browser";
import { goTo, inspected, open, position, press, runToEnd, setSeed } from "./driver";

interface Run {
  tick: number;
  output: string;
  wizards: { stack: number[] }[];
}

pageTest("a seeded duel ends as the command's does", async (page) => {
  await open(page, "bluewizards", "duel");
  const outputs = new Set();
  for (const seed of ["7", "18446744073709551615"]) {
    const expected = command<Run>(
      "bluewizards",
      "run",
      "bluewizards/examples/duel.bw",
      "--seed",
      seed,
    );
    await setSeed(page, seed);
    assert.equal(await runToEnd(page), "Finished");
    assert.equal(await page.locator(".kingdom-output").textContent(), expected.output);
    assert.equal(await position(page), expected.tick);
    outputs.add(expected.output);
  }
  assert.equal(outputs.size, 2);
});

pageTest("choosing a wizard shows its layer and its stack", async (page) => {
  const expected = command<Run>(
    "bluewizards",
    "run",
    "bluewizards/examples/kingdom.bw",
    "--max-ticks",
    "6",
  );
  await open(page, "bluewizards", "kingdom");
  await goTo(page, 6);
  await page.getByRole("button", { name: "3 merchant" }).click();
  assert.equal(
    await inspected(page, "Wizard 3", "stack"),
    `[${expected.wizards[2]?.stack.join(" ")}]`,
  );
  await page.getByText("Layer 1", { exact: true }).waitFor();
  await press(page, "Layer below");
  await page.getByText("Layer 0", { exact: true }).waitFor();
});
