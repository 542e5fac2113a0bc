import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import type { EditorState, Extension, StateField } from "@codemirror/state";
import { type DecorationSet, type EditorView, hoverTooltip, keymap } from "@codemirror/view";
import type { Instruction } from "#bindings";

type Tokens = StateField<DecorationSet>;

/** Completion and hover help from a language's instruction table. */
export function help(instructions: Instruction[], tokens: Tokens): Extension {
  const options: Completion[] = instructions.map((it) => ({
    label: it.name,
    detail: it.operands,
    info: () => card([it]),
  }));
  const named = (word: string) => {
    const exact = instructions.filter((it) => it.name === word);
    return exact.length ? exact : instructions.filter((it) => it.name === word.toUpperCase());
  };

  const complete = (context: CompletionContext) => {
    const word = context.matchBefore(/\.?[A-Za-z_]\w*/);
    if (!word && !context.explicit) return null;
    if (isProse(tokenAt(context.state, tokens, context.pos, -1)?.kind)) return null;
    return { from: word?.from ?? context.pos, options, validFor: /^\.?\w*$/ };
  };

  const hover = hoverTooltip(({ state }, position, side) => {
    const token = tokenAt(state, tokens, position, side);
    if (!token || isProse(token.kind) || ["label", "name"].includes(token.kind)) return null;
    // A token may carry a prefix or a modifier, so the word within it is tried too.
    const ranges = [token, state.wordAt(position) ?? token];
    const found = ranges
      .map(({ from, to }) => named(state.sliceDoc(from, to)))
      .find((it) => it.length);
    if (!found) return null;
    return { pos: token.from, end: token.to, above: true, create: () => ({ dom: card(found) }) };
  });

  return [
    // Nothing is selected at first, or Enter after the register X would make it XOR.
    // So no key takes a completion by accident, and a list that has just opened need not ignore Tab.
    autocompletion({
      override: [complete],
      icons: false,
      selectOnOpen: false,
      interactionDelay: 0,
    }),
    keymap.of([{ key: "Tab", run: acceptChosenOrFirst }]),
    hover,
  ];
}

function acceptChosenOrFirst(view: EditorView): boolean {
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

function isProse(kind: string | undefined): boolean {
  return kind === "comment" || kind === "text";
}

function tokenAt(state: EditorState, tokens: Tokens, position: number, side: number) {
  let found: { from: number; to: number; kind: string } | undefined;
  state.field(tokens).between(position, position, (from, to, { spec }) => {
    if (side < 0 ? from < position : to > position) found = { from, to, kind: spec.kind };
  });
  return found;
}

function card(instructions: Instruction[]): HTMLElement {
  const element = (tag: string, ...children: (string | Node)[]) => {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  };
  // Descriptions are Markdown whose only markup is `code`.
  const prose = (text: string) =>
    text.split("`").map((part, index) => (index % 2 ? element("code", part) : part));
  const parts = instructions.flatMap(({ name, operands, group, description }) => [
    element("h4", element("b", name), ` ${operands.replaceAll("`", "")}`),
    ...description.split("\n").map((line) => element("p", ...prose(line))),
    element("small", group),
  ]);
  return Object.assign(element("div", ...parts), { className: "help-card" });
}
