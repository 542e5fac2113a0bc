import type { WorldChoice, WorldFocus, WorldOptions, WorldView } from "#bindings";

export interface Evochora {
  options: WorldOptions;
  focus: WorldFocus;
  view: WorldView;
  action: WorldChoice;
  request: never;
  reply: never;
}

export function isConfig(name: string): boolean {
  return /\.conf$/i.test(name);
}
