import type { Breakpoint, Frame, Problem, Project, Stop } from "#bindings";

/** A language's associated types, as its Rust module declares them. */
export interface Types {
  options: object;
  focus: object;
  view: unknown;
  action: unknown;
  request: unknown;
  reply: unknown;
}

export type Order<T extends Types> =
  | { kind: "load"; project: Project<T["options"]>; isEdit: boolean }
  | { kind: "check"; project: Project<T["options"]> }
  | { kind: "advance"; steps: number; milliseconds: number; breakpoints: Breakpoint[] }
  | { kind: "seek"; position: number }
  | { kind: "back" }
  | { kind: "act"; action: T["action"] }
  | { kind: "look" }
  | { kind: "answer"; project: Project<T["options"]>; request: T["request"] };

export interface Report<T extends Types> {
  /** Why the order failed, if it did. */
  problems?: Problem[];
  stop?: Stop;
  reply?: T["reply"];
  /** The moment after the order, if a focus came with it. */
  frame?: Frame<T["view"]>;
}

export interface Letter<T extends Types> {
  language: string;
  order: Order<T>;
  focus: T["focus"] | undefined;
}

/** The worker is sent the module and then letters, and answers each letter in turn. */
export type ToWorker = WebAssembly.Module | Letter<Types>;
export type FromWorker = { report: Report<Types> } | { trap: string };
