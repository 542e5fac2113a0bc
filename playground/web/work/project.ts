import * as v from "valibot";
import type { Project, ProjectFile } from "#bindings";
import { fromBase64, toBase64 } from "./bytes";

export interface Titled<Options> extends Project<Options> {
  title: string;
}

export type OptionsSchema<Options> = v.GenericSchema<unknown, Options>;

export const MAX_FILES = 256;
const VERSION = 1;

const name = v.pipe(v.string(), v.nonEmpty());
const storedFile = v.union([
  v.object({ name, text: v.string() }),
  v.object({ name, base64: v.string() }),
]);
const stored = v.object({
  version: v.literal(VERSION),
  title: v.string(),
  seed: v.pipe(v.string(), v.maxLength(40)),
  options: v.unknown(),
  files: v.pipe(
    v.array(storedFile),
    v.nonEmpty(),
    v.maxLength(MAX_FILES),
    v.check((files) => new Set(files.map((file) => file.name)).size === files.length),
  ),
});

/** A project as JSON, which is how both links and the browser's storage hold it. */
export function serialize({ title, seed, options, files }: Titled<unknown>): string {
  const store = ({ name, content }: ProjectFile) =>
    typeof content === "string" ? { name, text: content } : { name, base64: toBase64(content) };
  return JSON.stringify({ version: VERSION, title, seed, options, files: files.map(store) });
}

export function deserialize<Options>(
  json: string,
  schema: OptionsSchema<Options>,
): Titled<Options> {
  const { title, seed, options, files } = v.parse(stored, JSON.parse(json));
  return {
    title,
    seed,
    options: v.parse(schema, options),
    files: files.map((file) => ({
      name: file.name,
      content: "text" in file ? file.text.replace(/\r\n?/g, "\n") : fromBase64(file.base64),
    })),
  };
}

/** The files, with each of `added` in place of its namesake or else at the end. */
export function withFiles(files: ProjectFile[], added: ProjectFile[]): ProjectFile[] {
  return [...new Map([...files, ...added].map((file) => [file.name, file])).values()];
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function stem(path: string): string {
  return baseName(path).replace(/(?<=.)\.[^.]*$/, "");
}
