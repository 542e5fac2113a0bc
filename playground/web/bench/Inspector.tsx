import type { Types } from "../engine/protocol";
import { toned } from "../ui/theme";
import type { Run } from "./run";

export function Inspector<T extends Types>({ run }: { run: Run<T> }) {
  const sections = run.frame.value?.inspector ?? [];
  return (
    <section class="inspector" aria-label="Inspector">
      {sections.map(({ title, tone, rows }) => (
        <div key={title}>
          <h3>
            {tone !== undefined && <i class="dot" style={toned(tone)} />}
            {title}
          </h3>
          <dl>
            {rows.flatMap(([name, value]) => [
              <dt key={`${name}:`}>{name}</dt>,
              <dd key={name}>{value}</dd>,
            ])}
          </dl>
        </div>
      ))}
    </section>
  );
}
