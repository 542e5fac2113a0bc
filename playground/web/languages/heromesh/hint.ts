import { computed, signal } from "@preact/signals";
import type { Bench } from "../../bench/bench";
import { Cancelled } from "../../engine/engine";
import { messageOf } from "../../ui/notices";
import type { HeroMesh } from "./types";

export interface Hint {
  isSearching: boolean;
  /** The moves that win from here, for as long as the game follows them. */
  moves: string[];
  /** Why there are none. */
  refusal: string | undefined;
}

interface Answer {
  project: unknown;
  after: string[];
  moves?: string[];
  refusal?: string;
}

/** Searches for a win, and follows the game along it. */
export class Hinter {
  readonly #bench: Bench<HeroMesh>;
  readonly #answer = signal<Answer | undefined>(undefined);
  readonly hint = computed((): Hint => {
    const [answer, made] = [this.#answer.value, this.#movesMade()];
    const valid = answer?.project === this.#bench.work.project.value ? answer : undefined;
    const isHere = valid?.after.join(" ") === made.join(" ");
    const solution = valid?.moves ? [...valid.after, ...valid.moves] : [];
    const isOnTrack =
      made.length >= (valid?.after.length ?? 0) &&
      made.every((move, index) => move === solution[index]);
    return {
      isSearching: isHere && !valid.moves && !valid.refusal,
      moves: isOnTrack ? solution.slice(made.length) : [],
      refusal: isHere ? valid.refusal : undefined,
    };
  });

  constructor(bench: Bench<HeroMesh>) {
    this.#bench = bench;
  }

  /** Starts a search or stops it. If the next move is known, it is played. */
  ask(): Promise<void> {
    const { run } = this.#bench;
    run.pause();
    return run.whenCaughtUp(() => {
      const { isSearching, moves } = this.hint.value;
      if (isSearching) return this.#bench.cancel();
      return moves[0] ? run.act({ kind: "play", input: moves[0] }) : this.#search();
    });
  }

  #movesMade(): string[] {
    return this.#bench.run.frame.value?.view.moves ?? [];
  }

  async #search(): Promise<void> {
    const question = { project: this.#bench.work.project.value, after: this.#movesMade() };
    this.#answer.value = question;
    try {
      const { moves } = await this.#bench.ask({ kind: "hint", moves: question.after });
      this.#answer.value = { ...question, moves };
    } catch (error) {
      if (!(error instanceof Cancelled)) {
        this.#answer.value = { ...question, refusal: messageOf(error) };
      } else if (this.#answer.value === question) this.#answer.value = undefined;
    }
  }
}
