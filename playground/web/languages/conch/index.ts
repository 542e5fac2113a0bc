import { Shell } from "lucide-preact";
import * as v from "valibot";
import type { ConchOptions, ProjectFile } from "#bindings";
import { stem, type Titled } from "../../work/project";
import type { Language } from "../language";
import { Brief } from "./Brief";
import { Poster, posterProject } from "./Poster";
import { blank, levels, starter, taskOf } from "./puzzles";
import type { Conch } from "./types";
import { View } from "./View";

let starters: Titled<ConchOptions>[] | undefined;

/** A puzzle's file brings its starter. Sources alone answer the built-in puzzle that they are named for. */
function open(opened: ProjectFile[]): Titled<ConchOptions> {
  const isPuzzle = ({ name }: ProjectFile) => name.endsWith(".json");
  // `total.conch` is thread 0, and `total.1.conch` thread 1.
  const sources = opened.filter((file) => !isPuzzle(file));
  sources.sort((a, b) => stem(a.name).localeCompare(stem(b.name), "en", { numeric: true }));
  const name = stem(sources[0]?.name ?? "puzzle");
  const puzzle = levels()?.find((level) => level.name === name)?.name;
  const task = taskOf({ ...blank, files: opened });
  if (task && sources.length === 0) sources.push({ name: "solution.conch", content: task.starter });
  const title = task?.title || name;
  return { ...blank, title, files: [...sources, ...opened.filter(isPuzzle)], options: { puzzle } };
}

export const conch: Language<Conch> = {
  id: "conch",
  name: "Conch",
  icon: Shell,
  summary: "Solve a puzzle, and then solve it in fewer cycles. Every line has its price.",
  unit: "step",
  comment: "//",
  isSeedless: true,
  newFileExtension: ".conch",
  isCode: (name) => !name.endsWith(".json"),
  options: v.object({ puzzle: v.optional(v.string()) }),
  // The module lists the puzzles, and it starts after this file is read.
  get examples() {
    starters ??= (levels() ?? []).map(starter);
    return starters;
  },
  blank,
  focus: {},
  speed: 3,
  open,
  Brief,
  View,
  poster: { project: posterProject, focus: {}, speed: 4, View: Poster },
};
