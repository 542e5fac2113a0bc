import "./help.css";
import { BookOpen } from "lucide-preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Types } from "../engine/protocol";
import type { Language } from "../languages/language";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { isTyping } from "./keys";
import { Reference } from "./Reference";

const manuals = import.meta.glob<string>("../../../*/docs/{guide,language}.md", {
  query: "?html",
  import: "default",
  eager: true,
});
const PAGES = ["Instructions", "Guide", "Language"] as const;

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

interface Props {
  language: Pick<Language<Types>, "id" | "name" | "keys">;
}

/** A button, and the dialog that it opens: the keys, the instructions and the manual. */
export function Help({ language: { id, name, keys = [] } }: Props) {
  const [isOpen, setOpen] = useState(false);
  const [page, setPage] = useState<(typeof PAGES)[number]>("Instructions");
  const manual = manuals[`../../../${id}/docs/${page.toLowerCase()}.md`];
  useLayoutEffect(() => {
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
      <Button icon={BookOpen} label="Help" shortcut="?" onClick={() => setOpen(true)} />
      {isOpen && (
        <Dialog title={`${name} at a glance`} onClose={() => setOpen(false)}>
          <p class="keys">
            {[...keys, ...KEYS].map(([key, effect]) => (
              <span key={key}>
                <kbd>{key}</kbd> {effect}
              </span>
            ))}
          </p>
          <div class="tabs">
            {PAGES.map((title) => (
              <button
                key={title}
                type="button"
                aria-pressed={title === page}
                onClick={() => setPage(title)}
              >
                {title}
              </button>
            ))}
          </div>
          {manual === undefined ? (
            <Reference language={id} />
          ) : (
            <article key={page} class="manual" dangerouslySetInnerHTML={{ __html: manual }} />
          )}
        </Dialog>
      )}
    </>
  );
}
