import { Dna } from "lucide-preact";
import * as v from "valibot";
import { stem } from "../../work/project";
import type { Language } from "../language";
import { blank, evolution, examples, project } from "./examples";
import { Options } from "./Options";
import { POSTER_WINDOW, Poster } from "./Poster";
import { type Evochora, isConfig } from "./types";
import { View } from "./View";

const focus = { window: undefined, slice: undefined, cell: undefined, shows_code: false };

export const evochora: Language<Evochora> = {
  id: "evochora",
  name: "Evochora",
  icon: Dna,
  summary: "Organisms made of code feed, copy themselves and evolve in a grid.",
  unit: "tick",
  comment: "#",
  newFileExtension: ".evo",
  keys: [
    ["Arrows", "in the world, choose a cell"],
    ["PgUp PgDn", "zoom"],
  ],
  keepsRun: true,
  emptySeed: "auto",
  isCode: (name) => !isConfig(name),
  options: v.object({ dialect: v.optional(v.picklist([1, 2])) }),
  examples,
  blank,
  open(files) {
    // Without a configuration the first file runs, and libraries tend to lie in folders.
    const depth = ({ name }: { name: string }) => name.split("/").length;
    const sorted = files.toSorted((a, b) => depth(a) - depth(b));
    return project(stem(sorted[0]?.name ?? ""), sorted);
  },
  focus,
  speed: 3000,
  Options,
  View,
  poster: {
    project: evolution,
    focus: { ...focus, window: POSTER_WINDOW },
    speed: 600,
    start: 45_000,
    View: Poster,
  },
};
