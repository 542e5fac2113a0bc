import { type EditorState, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Session } from "#bindings";

/** The whole file is read again at each key, which is too slow beyond this. */
const MAX_CHARACTERS = 200_000;

/** The language's own tokens, as decorations whose `spec.kind` is their kind. */
export function tokenField(session: Session, name: string): StateField<DecorationSet> {
  const read = ({ doc }: EditorState) => {
    const tokens = doc.length > MAX_CHARACTERS ? [] : session.highlights(name, doc.toString());
    const marks = tokens
      .filter(({ from, to }) => from < to)
      .map(({ kind, from, to }) =>
        Decoration.mark({ class: `token-${kind}`, kind }).range(from, to),
      );
    return Decoration.set(marks, true);
  };
  return StateField.define({
    create: read,
    update: (tokens, transaction) => (transaction.docChanged ? read(transaction.state) : tokens),
    provide: (field) => EditorView.decorations.from(field),
  });
}
