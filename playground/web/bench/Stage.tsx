import { CircleAlert } from "lucide-preact";
import type { Types } from "../engine/protocol";
import { Button } from "../ui/Button";
import type { BenchProps } from "./props";
import { Seed } from "./Seed";
import { Transport } from "./Transport";

/** The run: its controls, and the language's view. */
export function Stage<T extends Types>(props: BenchProps<T>) {
  const { bench, language } = props;
  const hasErrors = bench.run.errors.value.length > 0;
  return (
    <section class="stage" aria-label="Run">
      <Transport {...props} />
      <div class="options">
        {!language.isSeedless && <Seed work={bench.work} empty={language.emptySeed} />}
        {language.Options && <language.Options bench={bench} />}
      </div>
      {bench.awaitsRestart.value && !hasErrors && (
        <p class="banner">
          This run began before your edit.
          <Button kind="outlined" onClick={() => bench.restart()}>
            Restart with the edit
          </Button>
        </p>
      )}
      <Moment {...props} />
    </section>
  );
}

/** It is a component of its own so that a new frame renders nothing else. */
function Moment<T extends Types>({ bench, language }: BenchProps<T>) {
  const frame = bench.run.frame.value;
  const hasErrors = bench.run.errors.value.length > 0;
  if (!frame) {
    return (
      <p class="empty">
        {hasErrors && <CircleAlert size={28} />}
        {hasErrors ? "Nothing runs until the errors under the source are mended." : "Starting…"}
      </p>
    );
  }
  return (
    <div class={`moment ${hasErrors ? "is-stale" : ""}`}>
      <language.View key={bench.work.openings.value} bench={bench} view={frame.view} />
    </div>
  );
}
