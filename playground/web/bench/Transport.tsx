import { Pause, Play, RotateCcw, StepBack, StepForward } from "lucide-preact";
import type { Types } from "../engine/protocol";
import { Button } from "../ui/Button";
import { NumberField } from "../ui/fields";
import { shortened } from "../ui/words";
import type { BenchProps } from "./props";
import { SPEEDS, speedIndex } from "./speeds";

export function Transport<T extends Types>({ bench, language }: BenchProps<T>) {
  const { run } = bench;
  const { position = 0, outcome } = run.frame.value ?? {};
  const isPlaying = run.isPlaying.value;
  const isBroken = !run.loaded.value || run.errors.value.length > 0;
  const speed = run.speed.value;
  const pace = Number.isFinite(speed) ? `${shortened(speed)}/s` : "full";
  return (
    <div class="bar transport" data-position={position}>
      <Button
        icon={isPlaying ? Pause : Play}
        kind="primary"
        shortcut="Space, or Ctrl+Enter while typing"
        disabled={isBroken && !isPlaying}
        onClick={() => bench.toggle()}
      >
        {isPlaying ? "Pause" : "Run"}
      </Button>
      <Button
        icon={StepBack}
        label="Step back"
        shortcut="comma"
        disabled={isBroken}
        onClick={() => run.stepBack()}
      />
      <Button
        icon={StepForward}
        label="Step"
        shortcut="full stop"
        disabled={isBroken}
        onClick={() => bench.step()}
      />
      <Button icon={RotateCcw} label="Restart" shortcut="R" onClick={() => bench.restart()} />
      <label class="field speed">
        <input
          type="range"
          aria-label="Speed"
          aria-valuetext={pace}
          max={SPEEDS.length - 1}
          value={speedIndex(speed)}
          onInput={(event) => {
            run.speed.value = SPEEDS[event.currentTarget.valueAsNumber] ?? speed;
          }}
        />
        <span>{pace}</span>
      </label>
      <span class="gap" />
      <output class="outcome" aria-busy={bench.isBusy.value}>
        {outcome ?? (run.isAtBreakpoint.value ? "At a breakpoint" : "")}
      </output>
      <div
        class="position"
        title={`Type a ${language.unit} to go to it`}
        onFocusIn={() => run.pause()}
      >
        <NumberField
          label={language.unit}
          value={position}
          min={0}
          max={Number.MAX_SAFE_INTEGER}
          onChange={(goal) => bench.goTo(goal ?? 0)}
        />
      </div>
    </div>
  );
}
