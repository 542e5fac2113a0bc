// The licences of the packages, fonts and crates that the page holds.

import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import lock from "./package-lock.json" with { type: "json" };

const HERE = import.meta.dirname;
const STANDARD_LIBRARY =
  "Rust's standard library\n\nCopyright The Rust Project Developers, under the MIT licence as above.";

/** Each licence once, after the names of all that come under it. */
export function notices(): string {
  const names = new Map<string, string[]>();
  for (const [name, folder] of [
    ["Bestiary", join(HERE, "..")] as const,
    ...packages(),
    ...crates(),
  ]) {
    const text = licenceIn(folder);
    names.set(text, [...(names.get(text) ?? []), name]);
  }
  const listed = [...names].map(([text, holders]) => `${holders.join(", ")}\n\n${text}`);
  return [...listed, STANDARD_LIBRARY].join("\n\n\n");
}

function packages(): [name: string, folder: string][] {
  const isTool = (entry: object) => "dev" in entry || "devOptional" in entry || "optional" in entry;
  return Object.entries<object>(lock.packages)
    .filter(([path, entry]) => path && !isTool(entry))
    .map(([path]) => [path.replace("node_modules/", ""), join(HERE, path)]);
}

/** `cargo xtask playground` lists the folders of those that it compiled into the module. */
function crates(): [name: string, folder: string][] {
  const folders: string[] = JSON.parse(readFileSync(join(HERE, "bindings/crates.json"), "utf8"));
  return folders.map((folder) => [basename(folder), folder]);
}

function licenceIn(folder: string): string {
  const files = readdirSync(folder).filter((name) => /^(licen[cs]e|copyright|notice)/i.test(name));
  if (files.length === 0) throw new Error(`${folder} has no licence file`);
  // A crate that has both offers the choice, and MIT's is far the shorter.
  const hasMit = files.some((name) => /mit/i.test(name));
  return files
    .filter((name) => !(hasMit && /apache/i.test(name)))
    .map((name) => readFileSync(join(folder, name), "utf8").trim())
    .join("\n\n");
}
