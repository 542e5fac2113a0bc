import { batch, computed, type Signal, signal } from "@preact/signals";
import type { ProjectFile } from "#bindings";
import { warn } from "../ui/notices";
import { deserializeMoves, serializeMoves } from "./moves";
import { deserialize, type OptionsSchema, serialize, type Titled, withFiles } from "./project";
import { Shelf } from "./shelf";

const LAST_OPENED = "last";
const MOVES = "moves";
const EXAMPLE = "example/";

export function exampleKey(example: Titled<unknown>): string {
  return EXAMPLE + example.title;
}

export function isExample(key: string): boolean {
  return key.startsWith(EXAMPLE);
}

/** What `Work` needs of a language. */
export interface Stock<Options> {
  id: string;
  options: OptionsSchema<Options>;
  examples: Titled<Options>[];
  blank: Titled<Options>;
}

/** A language's projects, and the one that is open. Every change is stored at once. */
export class Work<Options> {
  /** The user's own projects, and the examples that they have changed. */
  readonly kept = signal<ReadonlyMap<string, Titled<Options>>>(new Map());
  readonly key: Signal<string>;
  /** Counts the times that a project was opened, as opposed to edited. */
  readonly openings = signal(0);
  readonly project = computed(() => this.#find(this.key.value) ?? this.#stock.blank);
  readonly #chosenFile = signal("");
  /** The file in the editor. */
  readonly file = computed(() => {
    const { files } = this.project.value;
    return files.find((file) => file.name === this.#chosenFile.value) ?? files[0];
  });
  readonly #stock: Stock<Options>;
  readonly #shelf: Shelf;
  #storedMoves: string | undefined;

  private constructor(stock: Stock<Options>) {
    this.#stock = stock;
    this.#shelf = new Shelf(stock.id);
    this.key = signal(this.#firstKey());
  }

  static async restore<Options>(stock: Stock<Options>): Promise<Work<Options>> {
    const work = new Work(stock);
    const texts = await work.#shelf.read();
    const kept = new Map<string, Titled<Options>>();
    for (const [key, text] of texts) {
      if (!key.includes("/")) continue;
      try {
        kept.set(key, deserialize(text, stock.options));
      } catch {
        warn("A stored project is damaged or from a newer playground. It was left as it is.");
      }
    }
    work.kept.value = kept;
    const last = texts.get(LAST_OPENED);
    if (last && work.#find(last)) work.key.value = last;
    work.#storedMoves = texts.get(MOVES);
    return work;
  }

  open(key: string): void {
    if (this.#storedMoves) this.#shelf.remove(MOVES);
    this.#storedMoves = undefined;
    batch(() => {
      this.key.value = key;
      this.#chosenFile.value = "";
      this.openings.value += 1;
    });
    this.#shelf.write(LAST_OPENED, key);
  }

  /** Opens a project from elsewhere beside the others, unless one of them is the same. */
  adopt(project: Titled<Options>): void {
    const text = serialize(project);
    const keys = [...this.kept.value.keys(), ...this.#stock.examples.map(exampleKey)];
    const twin = keys.find((key) => serialize(this.#find(key) ?? this.#stock.blank) === text);
    const key = twin ?? `own/${Date.now()}-${Math.random().toString(36).slice(2)}`;
    batch(() => {
      if (!twin) this.#keep(key, project);
      this.open(key);
    });
  }

  /** Returns an example to how it was shipped, or deletes a project. The result undoes that. */
  discard(): () => void {
    const [key, project] = [this.key.value, this.project.value];
    this.#shelf.remove(key);
    batch(() => {
      this.kept.value = new Map([...this.kept.value].filter(([other]) => other !== key));
      this.open(this.#find(key) ? key : this.#firstKey());
    });
    return () =>
      batch(() => {
        this.#keep(key, project);
        this.open(key);
      });
  }

  change(changes: Partial<Titled<Options>>): void {
    this.#keep(this.key.value, { ...this.project.value, ...changes });
  }

  setOptions(changes: Partial<Options>): void {
    this.change({ options: { ...this.project.value.options, ...changes } });
  }

  /** Replaces the files of these names, or adds them. */
  write(...files: ProjectFile[]): void {
    this.change({ files: withFiles(this.project.value.files, files) });
  }

  /** The moves made in the open project's run. They are no part of the project, or of its link. */
  get moves(): string[] {
    return deserializeMoves(this.#storedMoves, this.key.value, this.project.value.options);
  }

  set moves(moves: string[]) {
    const text = serializeMoves(this.key.value, this.project.value.options, moves);
    if (text !== this.#storedMoves) this.#shelf.write(MOVES, text);
    this.#storedMoves = text;
  }

  show(name: string): void {
    this.#chosenFile.value = name;
  }

  #keep(key: string, project: Titled<Options>): void {
    this.kept.value = new Map(this.kept.value).set(key, project);
    this.#shelf.write(key, serialize(project));
  }

  #find(key: string): Titled<Options> | undefined {
    return this.kept.value.get(key) ?? this.#stock.examples.find((it) => exampleKey(it) === key);
  }

  #firstKey(): string {
    return exampleKey(this.#stock.examples[0] ?? this.#stock.blank);
  }
}
