import { createStore, del, entries, set } from "idb-keyval";
import { messageOf, warn } from "../ui/notices";

const store = createStore("bestiary", "projects");
let hasWarned = false;

/** What the browser keeps for one language: text by key. */
export class Shelf {
  readonly #prefix: string;

  constructor(language: string) {
    this.#prefix = `${language}/`;
  }

  async read(): Promise<Map<string, string>> {
    const all = (await guarded(() => entries<string, string>(store))) ?? [];
    const own = all.filter(([key]) => key.startsWith(this.#prefix));
    return new Map(own.map(([key, text]) => [key.slice(this.#prefix.length), text]));
  }

  write(key: string, text: string): void {
    void guarded(() => set(this.#prefix + key, text, store));
  }

  remove(key: string): void {
    void guarded(() => del(this.#prefix + key, store));
  }
}

/** The page works without storage, but the user must know. */
async function guarded<T>(use: () => Promise<T>): Promise<T | undefined> {
  try {
    return await use();
  } catch (error) {
    if (!hasWarned)
      warn(`This browser cannot keep your work (${messageOf(error)}). Save your files.`);
    hasWarned = true;
    return undefined;
  }
}
