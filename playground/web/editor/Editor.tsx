import "./editor.css";
import { EditorView } from "@codemirror/view";
import { effect } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Bench } from "../bench/bench";
import type { Types } from "../engine/protocol";
import type { Dialect } from "./dialect";
import { keepCursorInView, showFiles, showProblems, showRun } from "./sync";

interface Props<T extends Types> {
  bench: Bench<T>;
  dialect: Dialect;
}

/** Edits the project's chosen file. It must be made anew when another project is opened. */
export function Editor<T extends Types>({ bench, dialect }: Props<T>) {
  const parent = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const view = new EditorView({ parent: parent.current ?? undefined });
    const disposers = [
      showFiles(view, bench, dialect),
      showProblems(view, bench),
      keepCursorInView(view),
      showRun(view, bench),
      effect(() => {
        const from = Math.min(bench.sought.value?.from ?? -1, view.state.doc.length);
        if (from < 0) return;
        bench.sought.value = undefined;
        view.dispatch({ selection: { anchor: from }, scrollIntoView: true });
        view.focus();
      }),
    ];
    return () => {
      for (const dispose of disposers) dispose();
      view.destroy();
    };
  }, [bench, dialect]);
  return (
    <div class="editor" ref={parent} hidden={typeof bench.work.file.value?.content !== "string"} />
  );
}
