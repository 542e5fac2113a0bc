import { createStore, del, entries, get, set } from "idb-keyval";
import { messageOf, warn } from "../ui/notices";

const store = createStore("bestiary", "projects");
/** A key and its new text, which is null if it is removed. */
type Change = [key: string, text: string | null];
/** The last change to each key, if the database has not yet taken it or has refused it. */
const unstored = new Map<string, Change>();
let hasWarned = false;

// The database drops unfinished writes when the page closes. Local storage is small but immediate,
// so it carries those over to the next visit.
const JOURNAL = "bestiary/unstored-1";
addEventListener("pagehide", () => {
  if (unstored.size === 0) return;
  void guarded(async () => localStorage.setItem(JOURNAL, JSON.stringify([...unstored.values()])));
});
// A page that the Back button revives must not leave its journal to undo later work.
addEventListener("pageshow", ({ persisted }) => persisted && guarded(recover));
void guarded(recover);

async function recover(): Promise<void> {
  const journal: Change[] = JSON.parse(localStorage.getItem(JOURNAL) ?? "[]");
  for (const change of journal) apply(change);
  localStorage.removeItem(JOURNAL);
}

function apply(change: Change): void {
  const [key, text] = change;
  unstored.set(key, change);
  void guarded(async () => {
    await (text === null ? del(key, store) : set(key, text, store));
    if (unstored.get(key) === change) unstored.delete(key);
  });
}

/** What the browser keeps for one language: text by key. */
export class Shelf {
  readonly #prefix: string;

  constructor(language: string) {
    this.#prefix = `${language}/`;
  }

  async read(): Promise<Map<string, string>> {
    const stored = (await guarded(() => entries<string, string>(store))) ?? [];
    const own = new Map<string, string>();
    for (const [key, text] of new Map([...stored, ...unstored.values()])) {
      if (key.startsWith(this.#prefix) && text !== null)
        own.set(key.slice(this.#prefix.length), text);
    }
    return own;
  }

  async get(key: string): Promise<string | undefined> {
    const whole = this.#prefix + key;
    const stored = await guarded(() => get<string>(whole, store));
    // A change that was made during the read is the newer.
    const [, text] = unstored.get(whole) ?? [whole, stored];
    return text ?? undefined;
  }

  write(key: string, text: string): void {
    apply([this.#prefix + key, text]);
  }

  remove(key: string): void {
    apply([this.#prefix + key, null]);
  }
}

/** The page works without storage, but the user must know. */
async function guarded<T>(use: () => Promise<T>): Promise<T | undefined> {
  try {
    return await use();
  } catch (error) {
    if (!hasWarned) {
      warn(`This browser cannot keep your work (${messageOf(error)}). Save your files.`);
    }
    hasWarned = true;
    return undefined;
  }
}
