import { signal } from "@preact/signals";
import type { BattleOptions, BattleScore, Project, ProjectFile } from "#bindings";
import { attempt } from "../../bench/attempt";
import type { Bench } from "../../bench/bench";
import { hill, isSame } from "./hill";
import type { Bluecode } from "./types";

/** One warrior against each of the hill's in turn. The scores come in as they are played. */
export class Match {
  readonly warrior: ProjectFile;
  readonly project: Project<BattleOptions>;
  readonly rivals: ProjectFile[];
  readonly scores = signal<BattleScore[]>([]);
  readonly isPlaying = signal(true);

  constructor(bench: Bench<Bluecode>, warrior: ProjectFile, rounds: number) {
    this.warrior = warrior;
    this.project = bench.work.project.value;
    this.rivals = hill.filter((rival) => !isSame(rival, warrior));
    void this.#play(bench, rounds);
  }

  async #play(bench: Bench<Bluecode>, rounds: number): Promise<void> {
    await attempt("The match stopped", async () => {
      for (const rival of this.rivals) {
        const score = await bench.ask(
          { duel: { warriors: [this.warrior, rival], rounds } },
          this.project,
        );
        if (typeof score !== "string") this.scores.value = [...this.scores.value, score];
      }
    });
    this.isPlaying.value = false;
  }
}

export function total(scores: BattleScore[]): BattleScore {
  const sum = (key: keyof BattleScore) => scores.reduce((sum, score) => sum + score[key], 0);
  return { wins: sum("wins"), draws: sum("draws"), losses: sum("losses"), points: sum("points") };
}
