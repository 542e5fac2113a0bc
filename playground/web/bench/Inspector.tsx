import type { Section } from "#bindings";
import { toned } from "../ui/theme";

export function Inspector({ sections }: { sections: Section[] }) {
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
