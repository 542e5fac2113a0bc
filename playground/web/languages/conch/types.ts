import type {
  ConchAction,
  ConchFocus,
  ConchOptions,
  ConchReply,
  ConchRequest,
  ConchView,
} from "#bindings";

export interface Conch {
  options: ConchOptions;
  focus: ConchFocus;
  view: ConchView;
  action: ConchAction;
  request: ConchRequest;
  reply: ConchReply;
}
