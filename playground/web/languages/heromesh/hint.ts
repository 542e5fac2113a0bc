import { useState } from "preact/hooks";
import type { PuzzleView } from "#bindings";
import type { Bench } from "../../bench/bench";
import { Cancelled } from "../../engine/engine";
import { messageOf } from "../../ui/notices";
import { play } from "./controls";
import type { HeroMesh } from "./types";

export interface Hint {
  isSearching: boolean;
  /** The moves that win from here, for as long as the game follows them. */
  moves: string[];
  /** Why there are none. */
  refusal: string | undefined;
  /** Starts a search or stops it. If the next move is known, it is played. */
  ask(): void;
}

interface Answer {
  project: unknown;
  after: string[];
  moves?: string[];
  refusal?: string;
}

export function useHint(bench: Bench<HeroMesh>, view: PuzzleView): Hint {
  const [answer, setAnswer] = useState<Answer>();
  const project = bench.work.project.value;
  const valid = answer?.project === project ? answer : undefined;
  const isHere = valid?.after.join(" ") === view.moves.join(" ");
  const solution = valid?.moves ? [...valid.after, ...valid.moves] : [];
  const isOnTrack =
    view.moves.length >= (valid?.after.length ?? 0) &&
    view.moves.every((move, index) => move === solution[index]);
  const moves = isOnTrack ? solution.slice(view.moves.length) : [];
  const isSearching = isHere && !valid.moves && !valid.refusal;

  const search = async () => {
    const question = { project, after: view.moves };
    setAnswer(question);
    try {
      const { moves } = await bench.ask({ kind: "hint", moves: view.moves });
      setAnswer({ ...question, moves });
    } catch (error) {
      if (error instanceof Cancelled) setAnswer((now) => (now === question ? undefined : now));
      else setAnswer({ ...question, refusal: messageOf(error) });
    }
  };
  const ask = () => {
    if (isSearching) bench.cancel();
    else if (moves[0]) void play(bench, moves[0]);
    else void search();
  };
  return { isSearching, moves, refusal: isHere ? valid.refusal : undefined, ask };
}
