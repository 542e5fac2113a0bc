import type { ProjectFile, PuzzleOptions } from "#bindings";
import { unpack } from "../../work/bytes";
import { baseName, type Titled } from "../../work/project";

const texts = import.meta.glob<string>("../../../../heromesh/examples/*.{class,grid}", {
  query: "?raw",
  import: "default",
  eager: true,
});
// The grids give the levels and the pictures, and the stored files give the solutions.
const stored = import.meta.glob<string>("../../../../heromesh/examples/*.{level,solution}", {
  query: "?packed",
  import: "default",
  eager: true,
});
const shipped = new Map<string, string | Uint8Array>([
  ...Object.entries(texts).map(([path, text]) => [baseName(path), text] as const),
  ...Object.entries(stored).map(([path, packed]) => [baseName(path), unpack(packed)] as const),
]);

export function project(title: string, files: ProjectFile[], level = 1): Titled<PuzzleOptions> {
  return { title, files, seed: "0", options: { level } };
}

/** Some of an example's files, by their endings, under another name. */
function copied(example: string, title: string, endings: string[]): ProjectFile[] {
  return endings.map((ending) => {
    const content = shipped.get(example + ending);
    if (content === undefined) throw new Error(`Hero Mesh has no example ${example}${ending}`);
    return { name: title + ending, content };
  });
}

function example(title: string): Titled<PuzzleOptions> {
  const endings = [".class", "-levels.grid", "-pictures.grid", ".level", ".solution"];
  return project(title, copied(title, title, endings));
}

/** Sokoban's rules and pictures, without a level. */
export function sokobanAs(title: string): Titled<PuzzleOptions> {
  return project(title, copied("sokoban", title, [".class", "-pictures.grid"]));
}

export const frostkeep = example("frostkeep");
export const examples = [frostkeep, example("sokoban")];

const firstLevel = (grid: ProjectFile["content"]) =>
  typeof grid === "string" ? grid.split(/(?=\nlevel )/, 2).join("") : grid;

export const blank = project(
  "game",
  copied("sokoban", "game", [".class", "-levels.grid", "-pictures.grid"]).map((file) => ({
    ...file,
    content: firstLevel(file.content),
  })),
);
