import type { LucideIcon } from "lucide-preact";
import type { ComponentType } from "preact";
import type { ProjectFile } from "#bindings";
import type { Bench, Habits } from "../bench/bench";
import type { Dialect } from "../editor/dialect";
import type { Types } from "../engine/protocol";
import type { Titled } from "../work/project";
import type { Stock } from "../work/work";

export interface ViewProps<T extends Types> {
  bench: Bench<T>;
  view: T["view"];
}

/** All that the page knows of a language. Its `id` is its crate's name. */
export interface Language<T extends Types> extends Habits<T>, Stock<T["options"]>, Dialect {
  name: string;
  icon: LucideIcon;
  /** One sentence, for the first screen. */
  summary: string;
  /** What a step is called: "tick". */
  unit: string;
  /** Its runs draw no random numbers, so the seed is not shown. */
  isSeedless?: boolean;
  /** Its view's own keys, each with what it does. */
  keys?: [string, string][];
  /** What an empty seed means, if it may be empty. */
  emptySeed?: string;
  /** The extension of a new file, if a project can have several. */
  newFileExtension?: string;
  isBinary?(name: string): boolean;
  /** Makes a project of the files that the user opened. Without it, they get the blank's options. */
  open?(
    files: ProjectFile[],
    bench: Bench<T>,
  ): Titled<T["options"]> | Promise<Titled<T["options"]>>;
  /** Controls for the options, which stand beside the seed. */
  Options?: ComponentType<{ bench: Bench<T> }>;
  /** What stands above the editor, also when the project does not load. */
  Brief?: ComponentType<{ bench: Bench<T> }>;
  View: ComponentType<ViewProps<T>>;
  /** What runs on the first screen, again and again. */
  poster: {
    project: Titled<T["options"]>;
    focus: T["focus"];
    speed: number;
    /** The position to begin at. */
    start?: number;
    /** The position to stop at, if the run goes on for longer. */
    end?: number;
    View: ComponentType<{ view: T["view"] }>;
  };
}
