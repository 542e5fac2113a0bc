import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";

/** A sample of one of the page's formats. */
export function stored(name: string): string {
  return readFileSync(join(import.meta.dirname, "stored", name), "utf8").trim();
}

/** Puts texts into the page's database, as an earlier visit would have. */
export async function store(page: Page, texts: Record<string, string>): Promise<void> {
  await page.evaluate(
    (entries) =>
      new Promise((resolve) => {
        const opening = indexedDB.open("bestiary");
        opening.onsuccess = () => {
          const transaction = opening.result.transaction("projects", "readwrite");
          for (const [key, text] of entries) transaction.objectStore("projects").put(text, key);
          transaction.oncomplete = resolve;
        };
      }),
    Object.entries(texts),
  );
}
