import {
  type EditorState,
  type Extension,
  RangeSet,
  StateEffect,
  StateField,
} from "@codemirror/state";
import { Decoration, EditorView, GutterMarker, gutter } from "@codemirror/view";
import type { Mark } from "#bindings";
import { toned } from "../ui/theme";
import type { LineNote } from "./dialect";

/** Replaces the lines that run next, and the notes beside the lines. */
export const setMarks = StateEffect.define<{ marks: Mark[]; notes: LineNote[] }>();

class NoteMarker extends GutterMarker {
  readonly note: LineNote;

  constructor(note: LineNote) {
    super();
    this.note = note;
  }

  override eq(other: NoteMarker): boolean {
    return this.note.title === other.note.title && this.note.heat === other.note.heat;
  }

  override toDOM(): Node {
    const { text, title, heat } = this.note;
    const element = Object.assign(document.createElement("div"), { textContent: text, title });
    element.style.setProperty("--heat", String(heat));
    return element;
  }
}

function decorate({ doc }: EditorState, marks: Mark[]) {
  const lines = new Set<number>();
  const ranges = marks.flatMap(({ place: { from, to }, tone }) => {
    if (to > doc.length) return [];
    const attributes = { style: toned(tone) };
    const line = doc.lineAt(from);
    const isNew = !lines.has(line.from);
    lines.add(line.from);
    return [
      ...(isNew ? [Decoration.line({ class: "current-line", attributes }).range(line.from)] : []),
      ...(from < to
        ? [Decoration.mark({ class: "current-code", attributes }).range(from, to)]
        : []),
    ];
  });
  return Decoration.set(ranges, true);
}

function annotate({ doc }: EditorState, notes: LineNote[]) {
  const within = notes.filter((note) => note.line <= doc.lines);
  return RangeSet.of(
    within.map((note) => new NoteMarker(note).range(doc.line(note.line).from)),
    true,
  );
}

const field = StateField.define({
  create: (state) => ({ marks: decorate(state, []), notes: annotate(state, []) }),
  update(value, { changes, effects, state }) {
    const set = effects.find((effect) => effect.is(setMarks))?.value;
    if (set) return { marks: decorate(state, set.marks), notes: annotate(state, set.notes) };
    return { marks: value.marks.map(changes), notes: value.notes.map(changes) };
  },
  provide: (self) => EditorView.decorations.from(self, (value) => value.marks),
});

export const marks: Extension = [
  field,
  gutter({ class: "line-notes", markers: (view) => view.state.field(field).notes }),
];
