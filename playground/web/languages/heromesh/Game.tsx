import { Eye, FastForward, Lightbulb } from "lucide-preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { Button } from "../../ui/Button";
import { counted } from "../../ui/words";
import type { ViewProps } from "../language";
import { Board } from "./Board";
import { listenForMoves } from "./controls";
import { type Hint, Hinter } from "./hint";
import { Pad } from "./Pad";
import { Picture } from "./Picture";
import type { HeroMesh } from "./types";

export function Game(props: ViewProps<HeroMesh>) {
  const { bench, view } = props;
  const { run } = bench;
  const hinter = useMemo(() => new Hinter(bench), [bench]);
  const hint = hinter.hint.value;
  useLayoutEffect(() => listenForMoves(bench, () => hinter.ask()), [bench, hinter]);
  const replay = (action: () => HeroMesh["action"]) =>
    run.begin(() => {
      void run.act(action());
      return run.play();
    });

  return (
    <>
      <Board {...props} hinted={hint.moves[0]} />
      <div class="panel game-bar">
        <Pad bench={bench} />
        <ul class="inventory" aria-label="Inventory">
          {view.inventory.map(({ class: name, value, picture }, index) => (
            <li key={index} title={name}>
              <Picture picture={picture} />
              <span class="unseen">{name}</span>
              {value}
            </li>
          ))}
        </ul>
        <output class="advice">{advice(hint)}</output>
        <div class="row">
          <Button
            icon={Lightbulb}
            kind="outlined"
            shortcut="!"
            disabled={Boolean(run.frame.value?.outcome)}
            onClick={() => hinter.ask()}
          >
            {hint.isSearching ? "Stop" : hint.moves[0] ? "Play it" : "Hint"}
          </Button>
          {hint.moves[0] ? (
            <Button
              icon={FastForward}
              onClick={() => replay(() => ({ kind: "queue", moves: hinter.hint.value.moves }))}
            >
              Play all
            </Button>
          ) : (
            <Button
              icon={Eye}
              disabled={!view.recorded}
              onClick={() => replay(() => ({ kind: "rewind" }))}
            >
              Solution
            </Button>
          )}
        </div>
      </div>
    </>
  );
}

function advice({ isSearching, moves, refusal }: Hint): string {
  if (isSearching) return "Searching…";
  if (!moves[0]) return refusal ?? "";
  const verb = moves[0].includes(",") ? "Click" : "Press";
  return `${verb} ${moves[0]}. A win is ${counted(moves.length, "move")} away.`;
}
