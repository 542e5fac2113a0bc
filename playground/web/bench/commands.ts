import type { ProjectFile } from "#bindings";
import { addressOf } from "../app/route";
import type { Types } from "../engine/protocol";
import { tell } from "../ui/notices";
import { readFiles, saveArchive, saveFile } from "../work/files";
import { toLink } from "../work/link";
import { MAX_FILES, stem, withFiles } from "../work/project";
import { isExample } from "../work/work";
import { attempt } from "./attempt";
import type { BenchProps } from "./props";

/** Opens the files as a project of their own, or a project each if the language takes one file. */
export function openFiles<T extends Types>({ bench, language }: BenchProps<T>, picked: File[]) {
  const plain = (files: ProjectFile[]) => ({
    ...language.blank,
    title: stem(files[0]?.name ?? ""),
    files,
  });
  return attempt("Cannot open the files", async () => {
    const files = await readFiles(picked, (name) => language.isBinary?.(name) ?? false);
    if (files.length === 0) throw new Error("there are none.");
    if (language.open) bench.work.adopt(await language.open(files, bench));
    else if (language.newFileExtension) bench.work.adopt(plain(files));
    else for (const file of files) bench.work.adopt(plain([file]));
  });
}

/** Adds files to the open project. Any that they replace can be brought back. */
export function addFiles<T extends Types>(
  { bench: { work }, language }: BenchProps<T>,
  picked: File[],
) {
  return attempt("Cannot add the files", async () => {
    const added = await readFiles(picked, (name) => language.isBinary?.(name) ?? false);
    const [key, { files }] = [work.key.value, work.project.value];
    if (withFiles(files, added).length > MAX_FILES)
      throw new Error(`a project holds at most ${MAX_FILES}.`);
    const replaced = files.filter((file) => added.some(({ name }) => name === file.name));
    work.write(...added);
    work.show(added[0]?.name ?? "");
    if (replaced.length === 0) return;
    tell(`Replaced ${replaced.map(({ name }) => name).join(", ")}.`, () => {
      work.open(key);
      work.write(...replaced);
    });
  });
}

export function save<T extends Types>({ bench }: BenchProps<T>): void {
  const { title, files } = bench.work.project.value;
  const [only, ...others] = files;
  if (only && others.length === 0) saveFile(only);
  else saveArchive(title, files);
}

/** Gives the project's link, or tells the user why there can be none. */
export function linkOf<T extends Types>({ bench, language }: BenchProps<T>) {
  const make = async () => addressOf(language.id, await toLink(bench.work.project.value));
  return attempt("Cannot make a link", make);
}

export function discard<T extends Types>({ bench: { work } }: BenchProps<T>): void {
  const verb = isExample(work.key.value) ? "Reverted" : "Deleted";
  tell(`${verb} ${work.project.value.title}.`, work.discard());
}
