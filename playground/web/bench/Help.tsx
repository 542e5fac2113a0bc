import "./help.css";
import { BookOpen } from "lucide-preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Instruction } from "#bindings";
import { localSession } from "../engine/local";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { isTyping } from "./keys";

const KEYS = [
  ["Space", "run or pause"],
  [".", "step"],
  [",", "step back"],
  ["R", "restart"],
  ["+ −", "speed"],
  ["Ctrl Enter", "run, while typing"],
  ["Ctrl .", "step, while typing"],
  ["Ctrl Space", "complete"],
  ["F9", "breakpoint, or click a line's number"],
] as const;

/** A button, and the dialog that it opens: the keys and the language's instructions. */
export function Help({ language: { id, name } }: { language: { id: string; name: string } }) {
  const [isOpen, setOpen] = useState(false);
  useEffect(() => {
    const listener = (event: KeyboardEvent) => {
      if (event.key !== "?" || isTyping(event) || event.defaultPrevented) return;
      event.preventDefault();
      setOpen(true);
    };
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, []);
  return (
    <>
      <Button
        icon={BookOpen}
        label="Instructions and keys"
        shortcut="?"
        onClick={() => setOpen(true)}
      />
      {isOpen && (
        <Dialog title={`${name} at a glance`} onClose={() => setOpen(false)}>
          <p class="keys">
            {KEYS.map(([key, effect]) => (
              <span key={key}>
                <kbd>{key}</kbd> {effect}
              </span>
            ))}
          </p>
          <Reference language={id} />
        </Dialog>
      )}
    </>
  );
}

function Reference({ language }: { language: string }) {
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
                  <b class="token-instruction">{name}</b> {operands.replaceAll("`", "")}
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
