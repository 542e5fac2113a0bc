import type { BattleView } from "#bindings";
import { Canvas } from "../../ui/Canvas";
import { drawBattle, layout } from "./draw";

export function Poster({ view }: { view: BattleView }) {
  const world = layout(view);
  return (
    <Canvas
      draw={(context, { width, height }) => {
        const scale = Math.max(width / world.width, height / world.height);
        drawBattle(context, { x: 0, y: 0, scale }, view);
      }}
    />
  );
}
