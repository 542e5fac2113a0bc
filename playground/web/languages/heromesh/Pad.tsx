import { ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Undo2 } from "lucide-preact";
import type { Bench } from "../../bench/bench";
import { Button } from "../../ui/Button";
import { play } from "./controls";
import { KEY_NAMES, STEPS } from "./keys";
import type { HeroMesh } from "./types";

const ARROWS = [
  ["LEFT", ArrowLeft],
  ["UP", ArrowUp],
  ["DOWN", ArrowDown],
  ["RIGHT", ArrowRight],
] as const;

/** Every key of the game, for those who have no keyboard. */
export function Pad({ bench }: { bench: Bench<HeroMesh> }) {
  return (
    <div class="pad">
      {ARROWS.map(([name, icon]) => (
        <Button
          key={name}
          icon={icon}
          kind="outlined"
          label={name}
          onClick={() => play(bench, name)}
        />
      ))}
      <Button icon={Undo2} label="Undo" shortcut="Z" onClick={() => bench.run.stepBack()} />
      <select
        aria-label="Press another key"
        onChange={({ currentTarget: menu }) => {
          void play(bench, menu.value);
          menu.value = "";
        }}
      >
        <option value="" hidden>
          Key
        </option>
        {KEY_NAMES.filter((name) => !STEPS[name]).map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
    </div>
  );
}
