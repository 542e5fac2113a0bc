import type { Types } from "../engine/protocol";
import type { Bench } from "./bench";
import { SPEEDS, speedIndex } from "./speeds";

/** Gives the page the keys of the commands' viewers, until the result is called. */
export function listenForKeys<T extends Types>(bench: Bench<T>): () => void {
  const { run } = bench;
  const shiftSpeed = (by: number) => {
    run.speed.value = SPEEDS[speedIndex(run.speed.value) + by] ?? run.speed.value;
  };
  const commands: Record<string, () => unknown> = {
    " ": () => bench.toggle(),
    ".": () => bench.flush().then(() => run.step()),
    ",": () => run.stepBack(),
    r: () => bench.restart(),
    "+": () => shiftSpeed(1),
    "=": () => shiftSpeed(1),
    "-": () => shiftSpeed(-1),
  };
  const commandFor = ({ key, ctrlKey, metaKey, altKey, target }: KeyboardEvent) => {
    if (ctrlKey || metaKey) return commands[{ Enter: " ", ".": ".", ",": "," }[key] ?? ""];
    const isWithin = (selector: string) => target instanceof Element && target.closest(selector);
    if (altKey || isWithin("input, select, textarea, dialog, [contenteditable]")) return undefined;
    return key === " " && isWithin("button, summary") ? undefined : commands[key];
  };
  const listener = (event: KeyboardEvent) => {
    const command = event.defaultPrevented ? undefined : commandFor(event);
    if (!command) return;
    event.preventDefault();
    command();
  };
  addEventListener("keydown", listener);
  return () => removeEventListener("keydown", listener);
}
