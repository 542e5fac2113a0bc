import { createStore, del, entries, get, set } from "idb-keyval";
import { messageOf, warn } from "../ui/notices";

const store = createStore("bestiary", "projects");
/** What the browser has not taken. It lasts as long as the page. */
const unstored = new Map<string, string>();
let hasWarned = false;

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
    const whole = this.#prefix + key;
    unstored.set(whole, text);
    void guarded(async () => {
      await set(whole, text, store);
      if (unstored.get(whole) === text) unstored.delete(whole);
    });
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
