import type { Bench } from "../../bench/bench";
import { isWithin } from "../../bench/keys";
import { gameKey } from "./keys";
import type { HeroMesh } from "./types";

export async function play(bench: Bench<HeroMesh>, input: string): Promise<void> {
  bench.run.pause();
  await bench.run.act({ kind: "play", input });
}

/** Sends keys to the game from wherever nothing else needs them, until the result is called. */
export function listenForMoves(bench: Bench<HeroMesh>, hint: () => void): () => void {
  const { run } = bench;
  const commands: Record<string, () => unknown> = {
    u: () => run.stepBack(),
    z: () => run.stepBack(),
    y: () => run.step(),
    "!": hint,
  };
  const listener = (event: KeyboardEvent) => {
    const { key, ctrlKey, metaKey, altKey } = event;
    if (ctrlKey || metaKey || altKey || run.focus.value.is_painting) return;
    if (isWithin(event, "input, select, textarea, dialog, [contenteditable]")) return;
    // Off the board, these press buttons and start the run.
    if ((key === " " || key === "Enter") && !isWithin(event, ".board canvas")) return;
    const input = gameKey(event);
    const command = input ? () => play(bench, input) : commands[key];
    if (!command) return;
    event.preventDefault();
    command();
  };
  // It captures, so that it comes before the page's own keys.
  addEventListener("keydown", listener, true);
  return () => removeEventListener("keydown", listener, true);
}
