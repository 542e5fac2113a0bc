import { Check, X } from "lucide-preact";
import { useLayoutEffect } from "preact/hooks";
import { counted, grouped } from "../../ui/words";
import type { ViewProps } from "../language";
import type { Conch } from "./types";
import type { Scoring } from "./useScore";

/** The score and the verdicts. The chosen test is the one that the controls step through. */
export function Tests({ bench, view, score, failure, isBusy }: ViewProps<Conch> & Scoring) {
  const verdicts = score?.verdicts ?? [];
  const failed = verdicts.filter((verdict) => !verdict.passed).length;
  const chosen = verdicts.find(({ test }) => test === view.test);
  // A seeded test is listed only while it fails.
  const isGone = !isBusy && !chosen && verdicts.length > 0;
  useLayoutEffect(() => {
    if (isGone) void bench.run.act({ test: 0 });
  }, [bench, isGone]);
  const passed = `All tests pass${score?.seeded ? `, and ${score.seeded} seeded ones` : ""}`;
  const verdict = failed ? `${counted(failed, "test fails", "tests fail")}` : passed;
  return (
    <section class="panel conch-tests" aria-label="Tests" aria-busy={isBusy}>
      <header>
        <strong>{score ? grouped(score.cycles) : "…"}</strong>
        <span class="gap">
          {score && `${score.cycles === 1 ? "cycle" : "cycles"} in ${counted(score.lines, "line")}`}
        </span>
        <span role="status" class={failed || failure ? "is-bad" : "is-good"}>
          {failure ?? (verdicts.length > 0 && verdict)}
        </span>
      </header>
      <div class="row">
        {verdicts.map(({ test, name, passed, cycles }) => (
          <button
            key={test}
            type="button"
            class="button outlined"
            aria-pressed={test === view.test}
            onClick={() => bench.run.act({ test })}
          >
            {passed ? (
              <Check size={15} class="is-good" aria-label="passes" />
            ) : (
              <X size={15} class="is-bad" aria-label="fails" />
            )}
            {name}
            <small>{grouped(cycles)}</small>
          </button>
        ))}
      </div>
      {chosen && (
        <dl>
          <dt>Given</dt>
          <dd>{chosen.given.join("   ") || "nothing"}</dd>
          <dt>Expected</dt>
          <dd>{chosen.expected.join("   ") || "nothing"}</dd>
          {!chosen.passed && <dt>Failure</dt>}
          {!chosen.passed && <dd class="is-bad">{chosen.failures.join("\n")}</dd>}
        </dl>
      )}
    </section>
  );
}
