import { effect, signal } from "@preact/signals";

const KEY = "bestiary/theme";
const system = matchMedia("(prefers-color-scheme: dark)");

function chosen(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

export const isDark = signal(chosen() ? chosen() === "dark" : system.matches);
system.addEventListener("change", () => {
  if (!chosen()) isDark.value = system.matches;
});
effect(() => {
  document.documentElement.dataset.theme = isDark.value ? "dark" : "light";
});

export function setDark(dark: boolean): void {
  isDark.value = dark;
  try {
    localStorage.setItem(KEY, dark ? "dark" : "light");
  } catch {
    // Without storage, the choice lasts until the page is closed.
  }
}

const TONES = 8;

/** The name of the colour of the creature with this number. */
export function toneName(tone: number): string {
  return `tone-${tone % TONES}`;
}

/** A style that sets `--tone` for an element and what it holds. */
export function toned(tone: number): string {
  return `--tone: var(--${toneName(tone)})`;
}

const colours = new Map<string, string>();

/** The present value of one of the style sheet's colours, such as `ink`, for a canvas. */
export function colour(name: string): string {
  const key = `${isDark.peek()} ${name}`;
  const value =
    colours.get(key) ?? getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
  colours.set(key, value);
  return value;
}
