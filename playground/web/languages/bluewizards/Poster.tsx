import type { KingdomView } from "#bindings";
import { Canvas } from "../../ui/Canvas";
import { drawKingdom } from "./draw";

export function Poster({ view }: { view: KingdomView }) {
  return (
    <Canvas
      draw={(context, size) => {
        const scale = Math.max(size.width / 13.6, 24);
        drawKingdom(context, { x: -0.2, y: -0.2, scale }, size, view);
      }}
    />
  );
}
