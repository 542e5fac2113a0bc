import { Puzzle } from "lucide-preact";
import * as v from "valibot";
import type { Language } from "../language";
import { blank, examples, frostkeep } from "./examples";
import { isBinary, openSet } from "./files";
import { Options } from "./Options";
import { Poster } from "./Poster";
import type { HeroMesh } from "./types";
import { View } from "./View";

const focus = { cell: undefined, is_painting: false };
const isGrid = (name: string) => /\.grid$/i.test(name);

export const heromesh: Language<HeroMesh> = {
  id: "heromesh",
  name: "Hero Mesh",
  icon: Puzzle,
  summary: "Write the rules of a puzzle game, paint its levels, and play as you type.",
  unit: "move",
  comment: ";",
  keys: [
    ["Arrows", "and other keys play"],
    ["Z", "undo"],
    ["Y", "redo"],
    ["!", "hint"],
    ["Shift", "with R, U, Y or Z sends the letter"],
  ],
  isSeedless: true,
  newFileExtension: ".grid",
  isCode: (name) => !isGrid(name),
  isDrawn: isGrid,
  isBinary,
  options: v.object({ level: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(65_535)) }),
  examples,
  blank,
  open: openSet,
  focus,
  speed: 3,
  moves: { madeIn: (view) => view.moves, queue: (moves) => ({ kind: "queue", moves }) },
  Options,
  View,
  poster: { project: { ...frostkeep, options: { level: 9 } }, focus, speed: 4, View: Poster },
};
