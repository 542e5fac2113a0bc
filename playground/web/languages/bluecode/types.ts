import type { BattleFocus, BattleOptions, BattleReply, BattleRequest, BattleView } from "#bindings";

export interface Bluecode {
  options: BattleOptions;
  focus: BattleFocus;
  view: BattleView;
  action: never;
  request: BattleRequest;
  reply: BattleReply;
}
