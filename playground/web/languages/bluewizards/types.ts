import type { KingdomFocus, KingdomOptions, KingdomView } from "#bindings";

export interface BlueWizards {
  options: KingdomOptions;
  focus: KingdomFocus;
  view: KingdomView;
  action: never;
  request: never;
  reply: never;
}
