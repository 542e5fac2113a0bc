import { Swords } from "lucide-preact";
import * as v from "valibot";
import type { ProjectFile } from "#bindings";
import { stem } from "../../work/project";
import type { Language } from "../language";
import { hill } from "./hill";
import { Options } from "./Options";
import { Poster } from "./Poster";
import type { Bluecode } from "./types";
import { View } from "./View";

function duel(warrior: ProjectFile, rival: string) {
  const files = [warrior, ...hill.filter(({ name }) => stem(name) === rival)];
  return {
    title: stem(warrior.name),
    files,
    seed: "0",
    options: { round: 0, shares_steps: false },
  };
}

const blank = duel(
  { name: "mine.blue", content: "fire:   BEAM -21\n        JUMP fire\n" },
  "bomber",
);
const examples = hill.map((file) =>
  duel(file, stem(file.name) === "replicator" ? "carpet" : "replicator"),
);
const first = examples.find(({ title }) => title === "replicator") ?? blank;
const focus = { address: undefined };

export const bluecode: Language<Bluecode> = {
  id: "bluecode",
  name: "Bluecode",
  icon: Swords,
  summary: "Warriors fight for a ring of memory with bombs, beams and walls.",
  unit: "step",
  comment: ";",
  newFileExtension: ".blue",
  isCode: (name) => !name.endsWith(".params"),
  options: v.object({
    round: v.pipe(v.number(), v.safeInteger(), v.minValue(0)),
    shares_steps: v.boolean(),
  }),
  examples: [...new Set([first, ...examples])],
  blank,
  focus,
  speed: 300,
  Options,
  View,
  poster: { project: first, focus, speed: 400, start: 500, View: Poster },
};
