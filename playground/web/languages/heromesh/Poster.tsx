import type { PuzzleView } from "#bindings";
import { Canvas } from "../../ui/Canvas";
import { drawBoard, placed } from "./draw";

export function Poster({ view }: { view: PuzzleView }) {
  return <Canvas draw={(context, size) => drawBoard(context, placed(view, size), view)} />;
}
