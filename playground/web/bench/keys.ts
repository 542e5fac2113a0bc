import type { Types } from "../engine/protocol";
import type { Bench } from "./bench";
import { SPEEDS, speedIndex } from "./speeds";

export function isWithin({ target }: Event, selector: string): boolean {
  return target instanceof Element && target.closest(selector) !== null;
}

/** Whether a key belongs to a field or a dialog, and so is no shortcut. */
export function isTyping(event: KeyboardEvent): boolean {
  return isWithin(
    event,
    "input:not([type=range], [type=checkbox]), select, textarea, dialog, [contenteditable]",
  );
}

/** Gives the page the keys of the commands' viewers, until the result is called. */
export function listenForKeys<T extends Types>(bench: Bench<T>): () => void {
  const { run } = bench;
  const shiftSpeed = (by: number) => {
    run.speed.value = SPEEDS[speedIndex(run.speed.value) + by] ?? run.speed.value;
  };
  const commands: Record<string, () => unknown> = {
    " ": () => bench.toggle(),
    ".": () => bench.step(),
    ",": () => run.stepBack(),
    r: () => bench.restart(),
    "+": () => shiftSpeed(1),
    "=": () => shiftSpeed(1),
    "-": () => shiftSpeed(-1),
  };
  const commandFor = (event: KeyboardEvent) => {
    const { key, ctrlKey, metaKey, altKey } = event;
    if (ctrlKey || metaKey) return commands[{ Enter: " ", ".": ".", ",": "," }[key] ?? ""];
    if (altKey || isTyping(event)) return undefined;
    return key === " " && isWithin(event, "button, summary, [type=checkbox]")
      ? undefined
      : commands[key];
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
