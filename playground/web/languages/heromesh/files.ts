// A set's files, in and out.

import { decode, type ProjectFile, type PuzzleOptions, type PuzzleReply } from "#bindings";
import { attempt } from "../../bench/attempt";
import type { Bench } from "../../bench/bench";
import { tell } from "../../ui/notices";
import { bytesOf } from "../../work/bytes";
import { pickFiles, readFiles, saveArchive } from "../../work/files";
import { stem, type Titled, withFiles } from "../../work/project";
import { project, sokobanAs } from "./examples";
import type { HeroMesh } from "./types";

let lastJob: Promise<unknown> = Promise.resolve();

/** Attempts a job on the set once those before it are done, since a request cancels any other. */
export async function inTurn(failure: string, job: () => Promise<void>): Promise<void> {
  lastJob = lastJob.then(() => attempt(failure, job));
  await lastJob;
}

export function isBinary(name: string): boolean {
  return /\.(level|solution|xclass|fhm|png|resume)$/i.test(name);
}

/** A set, or else files of levels, which get Sokoban's rules. */
export async function openSet(
  files: ProjectFile[],
  bench: Bench<HeroMesh>,
): Promise<Titled<PuzzleOptions>> {
  const archive = files.find(({ name }) => /\.fhm$/i.test(name));
  if (archive) {
    const reply = await bench.ask({ kind: "unpack" }, project("", [archive]));
    const members = reply.files.map(({ name, content }) => ({
      name,
      content: isBinary(name) ? content : decode(name, bytesOf(content)),
    }));
    return openSet(
      withFiles(
        files.filter((file) => file !== archive),
        members,
      ),
      bench,
    );
  }
  const rules = files.find(({ name }) => /\.class$/i.test(name));
  if (rules) return project(stem(rules.name), [...new Set([rules, ...files])]);

  const set = sokobanAs(stem(files[0]?.name ?? ""));
  for (const { name, content } of files) {
    const reply = await bench.ask({ kind: "import", name, bytes: bytesOf(content) }, set);
    set.files = withFiles(set.files, reply.files);
  }
  return set;
}

/** Adds the levels of the files that the user picks to the open set. */
export async function importLevels(bench: Bench<HeroMesh>): Promise<void> {
  const picked = await pickFiles();
  await inTurn("Cannot import the levels", async () => {
    for (const { name, content } of await readFiles(picked, () => true)) {
      const reply = await change(bench, { kind: "import", name, bytes: bytesOf(content) });
      tell(`The levels of ${name} are in ${reply.files[0]?.name}.`);
    }
  });
}

/** Saves the project with the stored files that the command and Free Hero Mesh read. */
export function exportSet(bench: Bench<HeroMesh>): Promise<void> {
  return inTurn("Cannot export the set", async () => {
    const { title, files } = bench.work.project.value;
    saveArchive(title, withFiles(files, (await bench.ask({ kind: "store" })).files));
  });
}

/** Does a job, and takes the files that it gives into the project, unless that has changed since. */
export async function change(
  bench: Bench<HeroMesh>,
  job: HeroMesh["request"],
): Promise<PuzzleReply> {
  const { work } = bench;
  const before = work.project.value;
  const reply = await bench.ask(job);
  if (work.project.value !== before) throw new Error("the project changed meanwhile. Try again.");
  const level = reply.level ?? before.options.level;
  work.change({ files: withFiles(before.files, reply.files), options: { level } });
  await bench.flush();
  return reply;
}
