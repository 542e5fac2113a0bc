import type { WorldView, WorldWindow } from "#bindings";
import { Canvas } from "../../ui/Canvas";
import { drawWorld } from "./draw";

/** The founder's neighbourhood, which fills first. */
export const POSTER_WINDOW: WorldWindow = {
  x: 150,
  y: 230,
  width: 240,
  height: 140,
  cells_per_pixel: 1,
  has_words: false,
};

export function Poster({ view }: { view: WorldView }) {
  const { x, y, width, height } = POSTER_WINDOW;
  return (
    <Canvas
      draw={(context, size) => {
        const scale = Math.ceil(Math.max(size.width / width, size.height / height));
        drawWorld(context, { x, y, scale }, view);
      }}
    />
  );
}
