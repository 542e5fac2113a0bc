import { createStore, del, entries, get, set } from "idb-keyval";
import { messageOf, warn } from "../ui/notices";

const store = createStore("bestiary", "projects");
/** What the database has not yet taken, or has refused. */
const unstored = new Map<string, string>();
let hasWarned = false;

// The database drops unfinished writes when the page closes. Local storage is small but immediate,
// so it carries those over to the next visit.
const JOURNAL = "bestiary/unstored-1";
addEventListener("pagehide", () => {
  if (unstored.size === 0) return;
  void guarded(async () => localStorage.setItem(JOURNAL, JSON.stringify([...unstored])));
});
void guarded(async () => {
  const journal: [string, string][] = JSON.parse(localStorage.getItem(JOURNAL) ?? "[]");
  for (const [key, text] of journal) put(key, text);
  localStorage.removeItem(JOURNAL);
});

function put(key: string, text: string): void {
  unstored.set(key, text);
  void guarded(async () => {
    await set(key, text, store);
    if (unstored.get(key) === text) unstored.delete(key);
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
    const own = [...stored, ...unstored].filter(([key]) => key.startsWith(this.#prefix));
    return new Map(own.map(([key, text]) => [key.slice(this.#prefix.length), text]));
  }

  async get(key: string): Promise<string | undefined> {
    const whole = this.#prefix + key;
    return unstored.get(whole) ?? guarded(() => get<string>(whole, store));
  }

  write(key: string, text: string): void {
    put(this.#prefix + key, text);
  }

  remove(key: string): void {
    unstored.delete(this.#prefix + key);
    void guarded(() => del(this.#prefix + key, store));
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
