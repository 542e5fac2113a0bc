import type {
  PuzzleAction,
  PuzzleFocus,
  PuzzleJob,
  PuzzleOptions,
  PuzzleReply,
  PuzzleView,
} from "#bindings";

export interface HeroMesh {
  options: PuzzleOptions;
  focus: PuzzleFocus;
  view: PuzzleView;
  action: PuzzleAction;
  request: PuzzleJob;
  reply: PuzzleReply;
}
