import { initSync } from "#bindings";
import { Machine } from "./machine";
import type { FromWorker, ToWorker } from "./protocol";

const machines = new Map<string, Machine>();

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  try {
    if (!("order" in data)) {
      initSync({ module: data });
      return;
    }
    const machine = machines.get(data.language) ?? new Machine(data.language);
    machines.set(data.language, machine);
    const report = machine.obey(data);
    send({ report }, buffersOf(report.frame?.view));
  } catch (error) {
    send({ trap: error instanceof Error ? error.message : String(error) }, []);
  }
});

function send(message: FromWorker, transfer: Transferable[]): void {
  postMessage(message, { transfer });
}

/** A view's own byte arrays, which are moved to the page instead of being copied. */
function buffersOf(view: unknown): Transferable[] {
  const fields = typeof view === "object" && view ? Object.values(view) : [];
  return fields.filter((field) => field instanceof Uint8Array).map((field) => field.buffer);
}
