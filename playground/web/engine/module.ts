import { default as instantiate } from "#bindings";
import packedModule from "../../bindings/playground_bg.wasm?packed";
import { unpack } from "../work/bytes";

let compiled: WebAssembly.Module | undefined;

/** Compiles the module once for every worker. The page's own instance only serves the editor. */
export async function startModule(): Promise<void> {
  compiled = await WebAssembly.compile(unpack(packedModule));
  await instantiate({ module_or_path: compiled });
}

export function compiledModule(): WebAssembly.Module {
  if (!compiled) throw new Error("the module has not been started");
  return compiled;
}
