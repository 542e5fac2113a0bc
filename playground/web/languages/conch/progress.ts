import { computed, signal } from "@preact/signals";
import { Shelf } from "../../work/shelf";
import { levels } from "./puzzles";

const KEY = "progress";
const shelf = new Shelf("conch");
const text = signal<string | undefined>(undefined);

/** The built-in puzzles, with the user's best solution to each. */
export const campaign = computed(() => levels(text.value) ?? levels() ?? []);

/** The text of the progress file. It is read afresh, since another tab may have added to it. */
export async function readProgress(): Promise<string | undefined> {
  text.value = (await shelf.get(KEY)) ?? text.value;
  return text.value;
}

export function writeProgress(progress: string): void {
  text.value = progress;
  shelf.write(KEY, progress);
}
