import {
  type EditorState,
  type Extension,
  RangeSet,
  StateEffect,
  StateField,
} from "@codemirror/state";
import {
  type EditorView,
  GutterMarker,
  keymap,
  lineNumberMarkers,
  lineNumbers,
} from "@codemirror/view";

const marker = new (class extends GutterMarker {
  override elementClass = "has-breakpoint";
})();

const toggleAt = StateEffect.define<number>();

const field = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(before, { changes, effects, newDoc }) {
    if (changes.empty && !effects.some((effect) => effect.is(toggleAt))) return before;
    // An edit can move a mark off the start of its line, where the gutter looks for it.
    const starts = new Set(
      positions(before).map((at) => newDoc.lineAt(changes.mapPos(at, 1)).from),
    );
    for (const effect of effects) {
      if (effect.is(toggleAt) && !starts.delete(effect.value)) starts.add(effect.value);
    }
    return RangeSet.of(
      [...starts].map((start) => marker.range(start)),
      true,
    );
  },
  provide: (self) => lineNumberMarkers.from(self),
});

function positions(markers: RangeSet<GutterMarker>): number[] {
  const found = [];
  for (const cursor = markers.iter(); cursor.value; cursor.next()) found.push(cursor.from);
  return found;
}

function toggle(view: EditorView, position: number): boolean {
  view.dispatch({ effects: toggleAt.of(view.state.doc.lineAt(position).from) });
  return true;
}

/** Line numbers, on which a click or F9 sets a breakpoint. */
export const breakpoints: Extension = [
  field,
  lineNumbers({ domEventHandlers: { click: (view, line) => toggle(view, line.from) } }),
  keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main.head) }]),
];

export function breakpointLines(state: EditorState): number[] {
  return positions(state.field(field)).map((position) => state.doc.lineAt(position).number);
}
