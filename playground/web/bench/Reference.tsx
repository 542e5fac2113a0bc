import { useMemo, useState } from "preact/hooks";
import type { Instruction } from "#bindings";
import { localSession } from "../engine/local";

/** A language's instruction table, with a search. */
export function Reference({ language }: { language: string }) {
  const all = useMemo(() => localSession(language).instructions(), [language]);
  const [sought, setSought] = useState("");
  const matches = (it: Instruction) =>
    Object.values(it).join(" ").toLowerCase().includes(sought.toLowerCase());
  const groups = [...Map.groupBy(all.filter(matches), ({ group }) => group)];
  return (
    <>
      <input
        type="search"
        aria-label="Find an instruction"
        placeholder="Find an instruction"
        onInput={(event) => setSought(event.currentTarget.value)}
      />
      <div class="reference">
        {groups.map(([group, instructions]) => (
          <section key={group}>
            <h3>{group}</h3>
            <dl>
              {instructions.flatMap(({ name, operands, description }) => [
                <dt key={`${name} ${operands}`}>
                  <b class="token-instruction">{name}</b>{" "}
                  <span>{operands.replaceAll("`", "")}</span>
                </dt>,
                <dd key={`${name} ${description}`}>{description.replaceAll("`", "")}</dd>,
              ])}
            </dl>
          </section>
        ))}
        {groups.length === 0 && <p class="empty">No instruction matches.</p>}
      </div>
    </>
  );
}
