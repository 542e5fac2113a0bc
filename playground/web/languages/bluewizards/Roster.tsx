import { Apple } from "lucide-preact";
import { toned } from "../../ui/theme";
import type { ViewProps } from "../language";
import type { BlueWizards } from "./types";

/** Every wizard, with the top of its stack on the right. */
export function Roster({ bench, view }: ViewProps<BlueWizards>) {
  return (
    <section class="panel" aria-label="Wizards">
      <h3>Wizards and their stacks</h3>
      <div class="roster">
        {view.wizards.map(({ id, tone, role, fate, is_asleep, apples, stack, depth }) => (
          <button
            key={id}
            type="button"
            class={fate ? "is-gone" : undefined}
            style={toned(tone)}
            aria-pressed={id === view.chosen}
            onClick={() => bench.run.look({ wizard: id, layer: undefined })}
          >
            <i class="dot" />
            <b>
              {id} {role}
            </b>
            <small>
              {fate ??
                (is_asleep
                  ? "asleep"
                  : apples && [<Apple key="icon" size={12} aria-label="apples" />, apples])}
            </small>
            <span class="values">
              {depth > stack.length && <span>+{depth - stack.length}</span>}
              {stack.map((value, index) => (
                <span key={depth - stack.length + index}>{value}</span>
              ))}
            </span>
          </button>
        ))}
      </div>
    </section>
  );
}
