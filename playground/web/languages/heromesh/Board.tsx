import { useRef, useState } from "preact/hooks";
import { Canvas } from "../../ui/Canvas";
import type { Point } from "../../ui/camera";
import type { ViewProps } from "../language";
import { play } from "./controls";
import { cellAt, drawArrow, drawBoard, drawCursor, type Placing, placed } from "./draw";
import { Ending } from "./Ending";
import { STEPS } from "./keys";
import { Popup } from "./Popup";
import type { HeroMesh } from "./types";

const SWIPE_PIXELS = 24;
const SMALLEST_CELL = 16;

/** The game. A swipe is an arrow key, and a tap is a click or else inspects a cell. */
export function Board({ hinted, ...props }: ViewProps<HeroMesh> & { hinted: string | undefined }) {
  const { bench, view } = props;
  const { run } = bench;
  const state = useRef<{ placing: Placing; down?: Point }>({
    placing: { x: 0, y: 0, scale: 1 },
  }).current;
  const [hidden, setHidden] = useState<unknown>();
  const { cell } = run.focus.value;
  const text = view.popup ?? view.help;

  const release = ({ offsetX, offsetY, button }: PointerEvent) => {
    const { down } = state;
    state.down = undefined;
    if (!down) return;
    const [across, along] = [offsetX - down.x, offsetY - down.y];
    if (Math.hypot(across, along) >= SWIPE_PIXELS) {
      const sideways = across < 0 ? "LEFT" : "RIGHT";
      const upright = along < 0 ? "UP" : "DOWN";
      return play(bench, Math.abs(across) > Math.abs(along) ? sideways : upright);
    }
    const at = cellAt(state.placing, view, down);
    const chosen: [number, number] | undefined = at && [at.x + 1, at.y + 1];
    if (chosen && view.takes_clicks && button === 0) return play(bench, chosen.join());
    return run.look({ cell: chosen?.join() === cell?.join() ? undefined : chosen });
  };

  return (
    <div class="well board">
      <Canvas
        tabIndex={0}
        aria-label="The game. The arrow keys move."
        draw={(context, size) => {
          state.placing = placed(view, size, SMALLEST_CELL);
          const from = ([x = 0, y = 0]: number[]) => ({ x: x - 1, y: y - 1 });
          const step = STEPS[hinted ?? ""];
          drawBoard(context, state.placing, view);
          if (cell) drawCursor(context, state.placing, from(cell));
          if (step && view.player) drawArrow(context, state.placing, from(view.player), step);
          if (hinted?.includes(","))
            drawCursor(context, state.placing, from(hinted.split(",").map(Number)));
        }}
        onPointerDown={({ offsetX: x, offsetY: y, currentTarget, pointerId }) => {
          currentTarget.setPointerCapture(pointerId);
          state.down = { x, y };
        }}
        onPointerUp={release}
        onContextMenu={(event) => event.preventDefault()}
      />
      {run.frame.value?.outcome && <Ending {...props} />}
      {text && text !== hidden && (
        <Popup
          text={text}
          onPress={(input) => play(bench, input)}
          onClose={() => (view.popup ? setHidden(text) : run.look({ cell: undefined }))}
        />
      )}
    </div>
  );
}
