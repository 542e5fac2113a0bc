import { unzipSync, zipSync } from "fflate";
import { decode, type ProjectFile } from "#bindings";
import { bytesOf } from "./bytes";
import { baseName, MAX_FILES } from "./project";

const MAX_BYTES = 16 * 1024 * 1024;

/** Asks the user for files. The promise stays open if they choose none. */
export function pickFiles(): Promise<File[]> {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  return new Promise((resolve) => {
    input.onchange = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

/** Reads the files, and those within ZIP archives. */
export async function readFiles(
  picked: File[],
  isBinary: (name: string) => boolean,
): Promise<ProjectFile[]> {
  let [count, total] = [0, 0];
  const admit = (name: string, size: number) => {
    count += 1;
    total += size;
    if (total > MAX_BYTES) throw new Error(`${name} takes the files over 16 MiB.`);
    if (count > MAX_FILES) throw new Error(`a project holds at most ${MAX_FILES} files.`);
    return true;
  };
  const found = new Map<string, Uint8Array>();
  for (const file of picked) {
    admit(file.name, file.size);
    const bytes = new Uint8Array(await file.arrayBuffer());
    const members = /\.zip$/i.test(file.name)
      ? unzipSync(bytes, {
          filter: (it) => !it.name.endsWith("/") && admit(it.name, it.originalSize),
        })
      : { [file.name]: bytes };
    for (const [name, member] of Object.entries(members)) found.set(name, member);
  }
  return [...found].map(([name, bytes]) => ({
    name,
    content: isBinary(name) ? bytes : decode(name, bytes),
  }));
}

export function saveFile({ name, content }: ProjectFile): void {
  const href = URL.createObjectURL(
    new Blob([bytesOf(content)], { type: "application/octet-stream" }),
  );
  Object.assign(document.createElement("a"), { href, download: baseName(name) }).click();
  // The browser may not begin to read at once.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveArchive(title: string, files: ProjectFile[]): void {
  const members = files.map(({ name, content }) => [enclosed(name), bytesOf(content)]);
  saveFile({ name: `${title}.zip`, content: zipSync(Object.fromEntries(members)) });
}

/** A link can give a file any name, but none may lead out of the folder that it is unpacked in. */
function enclosed(path: string): string {
  const leadsOut = /^(|\.\.|[a-z]:.*)$/i;
  return path
    .split(/[/\\]/)
    .map((part) => (leadsOut.test(part) ? `_${part.replace(":", "")}` : part))
    .join("/");
}
