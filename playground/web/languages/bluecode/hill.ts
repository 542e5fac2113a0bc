import type { ProjectFile } from "#bindings";
import { baseName } from "../../work/project";

const sources = import.meta.glob<string>("../../../../bluecode/examples/*.blue", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** The shipped warriors. */
export const hill: ProjectFile[] = Object.entries(sources).map(([path, content]) => ({
  name: baseName(path),
  content,
}));

export function isSame(one: ProjectFile, other: ProjectFile): boolean {
  return baseName(one.name) === baseName(other.name) && one.content === other.content;
}

/** The files with one more warrior, which goes in a folder if its name is taken. */
export function joinedBy(files: ProjectFile[], rival: ProjectFile): ProjectFile[] {
  const isTaken = files.some(({ name }) => name === rival.name);
  return isTaken ? joinedBy(files, { ...rival, name: `hill/${rival.name}` }) : [...files, rival];
}

/** The files with a new rival in place of the shipped ones. What the user has written stays. */
export function facing(files: ProjectFile[], own: ProjectFile, rival: ProjectFile): ProjectFile[] {
  const kept = files.filter((file) => file === own || !hill.some((it) => isSame(it, file)));
  return joinedBy(kept, rival);
}
