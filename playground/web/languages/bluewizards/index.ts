import { WandSparkles } from "lucide-preact";
import * as v from "valibot";
import { baseName, stem } from "../../work/project";
import type { Language } from "../language";
import { Options } from "./Options";
import { Poster } from "./Poster";
import type { BlueWizards } from "./types";
import { View } from "./View";

const sources = import.meta.glob<string>("../../../../bluewizards/examples/*.bw", {
  query: "?raw",
  import: "default",
  eager: true,
});

function project(path: string, content: string) {
  const files = [{ name: baseName(path), content }];
  return { title: stem(path), files, seed: "0", options: { random_omens: true } };
}

const blank = project("untitled.bw", '"Hello!\\n" PROPHECY_STR\n');
const examples = Object.entries(sources).map(([path, text]) => project(path, text));
const named = (title: string) => examples.find((example) => example.title === title) ?? blank;
const focus = { layer: undefined, wizard: undefined, square: undefined };

export const bluewizards: Language<BlueWizards> = {
  id: "bluewizards",
  name: "Blue Wizards",
  icon: WandSparkles,
  summary: "Wizards walk a grid of code, and farm, trade and duel on the ground beneath it.",
  unit: "tick",
  comment: "NB",
  options: v.object({
    apples: v.optional(v.pipe(v.number(), v.safeInteger(), v.minValue(1))),
    random_omens: v.boolean(),
  }),
  examples: [...new Set([named("kingdom"), ...examples])],
  blank,
  focus,
  speed: 10,
  Options,
  View,
  poster: {
    project: named("kingdom"),
    focus: { ...focus, layer: 0 },
    speed: 2,
    end: 12,
    View: Poster,
  },
};
