import type { KingdomView } from "#bindings";
import { Canvas } from "../../ui/Canvas";
import { drawKingdom } from "./draw";

export function Poster({ view }: { view: KingdomView }) {
  return (
    <Canvas
      draw={(context, size) => {
        const scale = Math.max(size.height / 6.6, 28);
        drawKingdom(context, { x: -0.3, y: -0.3, scale }, size, view);
      }}
    />
  );
}
