import { useLayoutEffect, useState } from "preact/hooks";
import type { ConchCost, ConchScore } from "#bindings";
import type { Bench } from "../../bench/bench";
import type { LineNote } from "../../editor/dialect";
import { Cancelled } from "../../engine/engine";
import { messageOf } from "../../ui/notices";
import { counted } from "../../ui/words";
import { isExample } from "../../work/work";
import { readProgress, writeProgress } from "./progress";
import type { Conch } from "./types";

export interface Scoring {
  /** The latest score, which is of an earlier source while `isBusy`. */
  score?: ConchScore;
  failure?: string;
  isBusy: boolean;
}

/** Runs every test whenever the solution compiles, and puts each line's price beside it. */
export function useScore(bench: Bench<Conch>): Scoring {
  const [scoring, setScoring] = useState<Scoring>({ isBusy: true });
  const project = bench.run.loaded.value;
  useLayoutEffect(() => {
    let isWanted = true;
    const { key, kept } = bench.work;
    // Only the user's own work on a puzzle counts: not its starter, a link or the shipped solution.
    const records = isExample(key.value) && kept.value.get(key.value) === project;
    const score = async () => {
      const progress = await readProgress();
      const reply = isWanted && (await bench.ask({ score: { progress, records } }, project));
      if (!reply || !("score" in reply)) return;
      if (reply.score.progress) writeProgress(reply.score.progress);
      if (!isWanted) return;
      bench.lineNotes.value = notes(reply.score.costs);
      setScoring({ score: reply.score, isBusy: false });
    };
    setScoring((before) => ({ score: before.score, isBusy: true }));
    score().catch((error) => {
      if (isWanted && !(error instanceof Cancelled))
        setScoring({ failure: messageOf(error), isBusy: false });
    });
    return () => {
      isWanted = false;
    };
  }, [bench, project]);
  return scoring;
}

function notes(costs: ConchCost[]): LineNote[] {
  const most = costs.reduce((most, { cycles }) => Math.max(most, cycles), 1);
  return costs
    .filter((cost) => !cost.is_hidden)
    .map(({ place: { file, line }, price, explanation, count, cycles }) => ({
      file,
      line,
      text: String(price),
      heat: cycles / most,
      title: `Its price is ${explanation}. It ran ${counted(count, "time")}, for ${counted(cycles, "cycle")}.`,
    }));
}
