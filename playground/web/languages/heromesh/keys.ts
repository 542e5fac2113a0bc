import type { Point } from "../../ui/camera";

export const STEPS: Record<string, Point> = {
  LEFT: { x: -1, y: 0 },
  RIGHT: { x: 1, y: 0 },
  UP: { x: 0, y: -1 },
  DOWN: { x: 0, y: 1 },
};

const same = (names: string[]) => Object.fromEntries(names.map((name) => [name, name]));

/** The game's name for each of the browser's keys. Tab is left out, so that it can leave the board. */
const BY_KEY: Record<string, string> = {
  ArrowLeft: "LEFT",
  ArrowRight: "RIGHT",
  ArrowUp: "UP",
  ArrowDown: "DOWN",
  " ": "SPACE",
  Enter: "ENTER",
  Backspace: "BACK",
  Delete: "DELETE",
  Home: "HOME",
  End: "END",
  PageUp: "PGUP",
  PageDown: "PGDN",
  Clear: "CENTER",
  ...same([..."0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"]),
  "*": "MULTIPLY",
  ";": "SEMICOLON",
  "/": "SLASH",
  "`": "TILDE",
  "[": "OBRACKET",
  "\\": "BACKSLASH",
  "]": "CBRACKET",
  "'": "QUOTE",
};

/** Keys that the page or the browser keeps for itself, which the menu still offers. */
const KEPT = "TAB COMMA PERIOD MINUS EQUALS SHIFT CTRL F9 F10 F11 F12 DECIMAL DIVIDE".split(" ");
const NUMPAD = [..."0123456789"].map((digit) => `NUMPAD${digit}`);
export const KEY_NAMES = [...Object.values(BY_KEY), ...NUMPAD, ...KEPT];

/** The page has a use for these, and with Shift they go to the game. */
const COMMANDS = ["r", "u", "z", "y"];

export function gameKey({ key, code }: KeyboardEvent): string | undefined {
  if (/^\d$/.test(key) && code.startsWith("Numpad")) return `NUMPAD${key}`;
  if (COMMANDS.includes(key)) return undefined;
  return BY_KEY[key.length === 1 ? key.toUpperCase() : key];
}
