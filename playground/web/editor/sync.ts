// Each of these keeps a part of the editor in step with the bench, until its result is called.

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import type { EditorState } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import { effect, untracked } from "@preact/signals";
import type { Problem } from "#bindings";
import type { Bench } from "../bench/bench";
import type { Types } from "../engine/protocol";
import { breakpointLines } from "./breakpoints";
import type { Dialect } from "./dialect";
import { setMarks } from "./marks";
import { fileState } from "./state";

/** Each file keeps its own selection, undo history and breakpoints while another is shown. */
export function showFiles<T extends Types>(view: EditorView, bench: Bench<T>, dialect: Dialect) {
  const { work, run } = bench;
  const states = new Map<string, EditorState>();
  let shown: string | undefined;

  const listen = (name: string) => (update: ViewUpdate) =>
    untracked(() => {
      states.set(name, update.state);
      const lines = breakpointLines(update.state);
      if (lines.join() !== breakpointLines(update.startState).join()) {
        const others = run.breakpoints.value.filter(({ file }) => file !== name);
        run.breakpoints.value = [...others, ...lines.map((line) => ({ file: name, line }))];
      }
      const content = update.docChanged ? update.state.doc.toString() : undefined;
      if (content !== undefined && content !== work.file.value?.content)
        work.write({ name, content });
    });

  return effect(() => {
    const { name = "", content = "" } = work.file.value ?? {};
    const text = typeof content === "string" ? content : "";
    if (name !== shown) {
      shown = name;
      const listener = EditorView.updateListener.of(listen(name));
      view.setState(states.get(name) ?? fileState(dialect, name, text, listener));
    }
    if (typeof content === "string") replaceText(view, text);
  });
}

/** Takes in a change made elsewhere, touching as little as it can so that the cursor stays. */
function replaceText(view: EditorView, text: string): void {
  const old = view.state.doc.toString();
  if (old === text) return;
  const shorter = Math.min(old.length, text.length);
  let [from, tail] = [0, 0];
  while (from < shorter && old[from] === text[from]) from += 1;
  while (tail < shorter - from && old.at(-1 - tail) === text.at(-1 - tail)) tail += 1;
  view.dispatch({
    changes: { from, to: old.length - tail, insert: text.slice(from, text.length - tail) },
  });
}

export function showProblems<T extends Types>(view: EditorView, bench: Bench<T>) {
  let shown = "";
  return effect(() => {
    const name = bench.work.file.value?.name;
    const problems = bench.problems.value.filter(({ place }) => place?.file === name);
    // The editor moves underlines along with the text, so the same ones are not set again.
    const key = JSON.stringify([name, problems]);
    if (key === shown) return;
    shown = key;
    const length = view.state.doc.length;
    const diagnostic = ({ is_error, message, advice, place }: Problem): Diagnostic => ({
      from: Math.min(place?.from ?? 0, length),
      to: Math.min(place?.to ?? 0, length),
      severity: is_error ? "error" : "warning",
      message: [message, ...advice].join("\n"),
    });
    view.dispatch(setDiagnostics(view.state, problems.map(diagnostic)));
  });
}

export function showRun<T extends Types>(view: EditorView, bench: Bench<T>) {
  let position: number | undefined;
  return effect(() => {
    const name = bench.work.file.value?.name;
    const frame = bench.run.frame.value;
    const isCurrent = bench.isCurrent.value;
    const marks = frame && isCurrent ? frame.marks.filter(({ place }) => place.file === name) : [];
    const notes = bench.lineNotes.value;
    view.dispatch({
      effects: setMarks.of({ marks, notes: notes.filter(({ file }) => file === name) }),
    });

    if (bench.run.isPlaying.value || position === frame?.position) return;
    position = frame?.position;
    const isMarked = (line: number) => breakpointLines(view.state).includes(line);
    const mark = marks.find(({ place }) => isMarked(place.line)) ?? marks[0];
    // One who plays while editing keeps their place.
    if (position && mark && !bench.run.isActed) scrollTo(view, mark.place.from);
  });
}

/** The list of problems takes its room from the editor, and could cover the line being typed. */
export function keepCursorInView(view: EditorView) {
  const observer = new ResizeObserver(() => {
    if (view.hasFocus) scrollTo(view, view.state.selection.main.head);
  });
  observer.observe(view.scrollDOM);
  return () => observer.disconnect();
}

/** Scrolls the editor alone, where CodeMirror's own way would scroll the page too. */
function scrollTo(view: EditorView, position: number): void {
  const { top, bottom } = view.lineBlockAt(Math.min(position, view.state.doc.length));
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || bottom + 32 > scrollTop + clientHeight) {
    view.scrollDOM.scrollTop = top - clientHeight / 3;
  }
}
