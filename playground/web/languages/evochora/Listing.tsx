import type { ComponentChild } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { WorldListing } from "#bindings";
import { localSession } from "../../engine/local";

/** It must agree with the style sheet. */
const LINE_PIXELS = 18;
const MAX_COLOURED = 40_000;

/** Highlighted source, which keeps its marked line in view. */
export function Listing({ source, line }: WorldListing) {
  const pane = useRef<HTMLPreElement>(null);
  const code = useMemo(() => <code>{coloured(source)}</code>, [source]);
  const top = line && (line - 1) * LINE_PIXELS;
  useLayoutEffect(() => {
    const element = pane.current;
    if (!element || top === undefined) return;
    const { scrollTop, clientHeight } = element;
    if (top < scrollTop || top + LINE_PIXELS > scrollTop + clientHeight) {
      element.scrollTop = top - clientHeight / 3;
    }
  }, [top]);
  return (
    <pre ref={pane} class="organism-source" data-line={line}>
      <i hidden={top === undefined} style={{ top: `${top}px` }} />
      {code}
    </pre>
  );
}

function coloured(source: string): ComponentChild[] {
  if (source.length > MAX_COLOURED) return [source];
  let end = 0;
  const parts = localSession("evochora")
    .highlights("organism.evo", source)
    .flatMap(({ kind, from, to }) => {
      const before = source.slice(end, from);
      end = to;
      return [
        before,
        <span key={from} class={`token-${kind}`}>
          {source.slice(from, to)}
        </span>,
      ];
    });
  return [...parts, source.slice(end)];
}
