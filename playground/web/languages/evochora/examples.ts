import type { ProjectFile, WorldOptions } from "#bindings";
import type { Titled } from "../../work/project";

const FOLDER = "../../../../evochora/examples/";
const sources = import.meta.glob<string>("../../../../evochora/examples/**/*.{evo,conf}", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** With no seed of its own, a project takes its configuration's. */
export function project(title: string, files: ProjectFile[]): Titled<WorldOptions> {
  return { title, files, seed: "", options: {} };
}

function shipped(folder: string, ...names: string[]): ProjectFile[] {
  return names.map((name) => {
    const content = sources[FOLDER + folder + name];
    if (content === undefined) throw new Error(`Evochora has no example ${folder}${name}`);
    return { name, content };
  });
}

function fed(program: string, shape: string): ProjectFile {
  const content = `environment.shape = ${shape}
organisms = [{ program = "${program}", initialEnergy = 100000, placement.positions = [10, 10] }]

sources { seed {}, geyser {}, solar {} }
`;
  return { name: "evochora.conf", content };
}

export const evolution = project(
  "evolution, dialect 1",
  shipped("dialect-1/", "ancestor.evo", "evochora.conf"),
);

export const examples = [
  evolution,
  project("evolution, dialect 2", shipped("dialect-2/", "ancestor.evo", "evochora.conf")),
  project("ancestor", shipped("", "ancestor.evo", "evochora.conf")),
  project("first", shipped("", "first.evo")),
  project("forager", [...shipped("", "forager.evo"), fed("forager.evo", "[160, 120]")]),
  project("modular", shipped("modular/", "main.evo", "lib/divisors.evo", "lib/multiples.evo")),
];

export const blank = project("untitled", [
  { name: "untitled.evo", content: "WALK:\n  SEKI 0|1\n  JMPI WALK\n" },
  fed("untitled.evo", "[80, 60]"),
]);
