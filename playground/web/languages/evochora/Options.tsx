import type { Bench } from "../../bench/bench";
import type { Evochora } from "./types";

const DIALECTS = [1, 2] as const;

export function Options({ bench: { work, run } }: { bench: Bench<Evochora> }) {
  const { dialect } = work.project.value.options;
  const view = run.frame.value?.view;
  return (
    <>
      <label class="field">
        Dialect
        <select
          value={dialect ?? ""}
          onChange={({ currentTarget: { value } }) =>
            work.setOptions({ dialect: DIALECTS.find((it) => String(it) === value) })
          }
        >
          <option value="">auto</option>
          {DIALECTS.map((it) => (
            <option key={it} value={it}>
              {it}
            </option>
          ))}
        </select>
      </label>
      {view && (
        <small class="world-facts">
          {view.shape.join(" × ")} cells, dialect {view.dialect}, seed {view.seed}
        </small>
      )}
    </>
  );
}
