import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { drawSelection, EditorView, highlightSpecialChars, keymap } from "@codemirror/view";
import { localSession } from "../engine/local";
import { breakpoints } from "./breakpoints";
import type { Dialect } from "./dialect";
import { help } from "./help";
import { tokenField } from "./highlight";
import { marks } from "./marks";

/** A file, ready to edit. Tab does not indent, so that it can always leave the editor. */
export function fileState(
  dialect: Dialect,
  name: string,
  text: string,
  listener: Extension,
): EditorState {
  const session = localSession(dialect.id);
  const tokens = tokenField(session, name);
  // Ctrl-Enter runs the program.
  const editing = defaultKeymap.filter(({ key }) => key !== "Mod-Enter");
  return EditorState.create({
    doc: text,
    extensions: [
      breakpoints,
      marks,
      tokens,
      (dialect.isCode?.(name) ?? true) ? help(session.instructions(), tokens) : [],
      history(),
      drawSelection(),
      dialect.isDrawn?.(name) ? [] : EditorView.lineWrapping,
      highlightSpecialChars(),
      keymap.of([...editing, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      EditorState.languageData.of(() => [{ commentTokens: { line: dialect.comment } }]),
      EditorView.contentAttributes.of({ "aria-label": `Source of ${name}` }),
      listener,
    ],
  });
}
