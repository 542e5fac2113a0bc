import { type Bytes, bytesOf, fromBase64, toBase64 } from "./bytes";
import { deserialize, type OptionsSchema, serialize, type Titled } from "./project";

const VERSION = "1";
const MAX_LINK_CHARACTERS = 256 * 1024;
const MAX_PROJECT_BYTES = 4 * 1024 * 1024;

/** The part of a link after `#language/`: a version, a slash, and the project in zlib and base64. */
export async function toLink(project: Titled<unknown>): Promise<string> {
  const json = bytesOf(serialize(project));
  const tooLarge = new Error("the project is too large. Save its files instead.");
  if (json.length > MAX_PROJECT_BYTES) throw tooLarge;
  const payload = toBase64(await pipe(json, new CompressionStream("deflate")));
  if (payload.length > MAX_LINK_CHARACTERS) throw tooLarge;
  return `${VERSION}/${payload}`;
}

class Oversize extends Error {
  constructor() {
    super("This link is too large to open. Ask its sender for the files.");
  }
}

export async function fromLink<Options>(
  link: string,
  schema: OptionsSchema<Options>,
): Promise<Titled<Options>> {
  const [version = "", payload = ""] = link.split("/");
  if (/^\d+$/.test(version) && Number(version) > Number(VERSION)) {
    throw new Error("This link was made by a newer playground, and this one cannot read it.");
  }
  if (payload.length > MAX_LINK_CHARACTERS) throw new Oversize();
  try {
    const json = await pipe(fromBase64(payload), new DecompressionStream("deflate"));
    return deserialize(new TextDecoder("utf-8", { fatal: true }).decode(json), schema);
  } catch (cause) {
    if (cause instanceof Oversize) throw cause;
    throw new Error("This link is damaged. It may have been cut short when it was copied.", {
      cause,
    });
  }
}

/** Stops at the limit, since a short link can inflate a thousandfold. */
async function pipe(bytes: Bytes, through: CompressionStream): Promise<Bytes> {
  const reader = new Blob([bytes]).stream().pipeThrough(through).getReader();
  const chunks: Bytes[] = [];
  let length = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    length += read.value.length;
    if (length > MAX_PROJECT_BYTES) throw new Oversize();
    chunks.push(read.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
