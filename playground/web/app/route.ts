import { signal } from "@preact/signals";

function read(): { language: string; link: string } {
  const [language = "", ...link] = location.hash.slice(1).split("/");
  return { language, link: link.join("/") };
}

/** The address, which is `#language` or `#language/link`. */
export const route = signal(read());
addEventListener("hashchange", () => {
  route.value = read();
});

/** Takes an opened link out of the address, so that a reload keeps the edits made since. */
export function forgetLink(link: string): void {
  const address = read();
  // The user may have gone on while the link was read.
  if (address.link !== link) return;
  history.replaceState(null, "", `#${address.language}`);
  route.value = read();
}

export function addressOf(language: string, link: string): string {
  return new URL(`#${language}/${link}`, location.href).href;
}
