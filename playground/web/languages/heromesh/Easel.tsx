import { useReducer, useRef, useState } from "preact/hooks";
import type { PuzzleBrush } from "#bindings";
import { Canvas } from "../../ui/Canvas";
import type { Point } from "../../ui/camera";
import type { ViewProps } from "../language";
import { cellAt, drawBoard, drawCell, drawCursor, placed } from "./draw";
import { gameKey, STEPS } from "./keys";
import type { HeroMesh } from "./types";

interface Stroke {
  brush: PuzzleBrush;
  cells: Point[];
}

interface Props extends Pick<ViewProps<HeroMesh>, "view"> {
  brush: PuzzleBrush | undefined;
  /** The stroke is drawn over the level until this is done. */
  onStroke(brush: string, cells: [number, number][]): Promise<void>;
}

/** The level as it is drawn. Dragging paints it, and so does Space at the arrow keys' cursor. */
export function Easel({ view, brush, onStroke }: Props) {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const [cursor, setCursor] = useState<Point>();
  const state = useRef({
    placing: { x: 0, y: 0, scale: 1 },
    wet: new Set<Stroke>(),
    open: undefined as Stroke | undefined,
    pixel: { x: 0, y: 0 },
  }).current;

  const begin = (cells: Point[]) => {
    state.open = brush && { brush, cells };
    if (state.open) state.wet.add(state.open);
  };
  const finish = async () => {
    const stroke = state.open;
    state.open = undefined;
    if (!stroke) return;
    if (stroke.cells.length > 0)
      await onStroke(
        stroke.brush.name,
        stroke.cells.map(({ x, y }) => [x, y]),
      );
    state.wet.delete(stroke);
    redraw();
  };
  // A quick drag skips cells between two events, so the line between them is walked.
  const drag = ({ offsetX, offsetY }: PointerEvent) => {
    const [from, cells] = [state.pixel, state.open?.cells];
    state.pixel = { x: offsetX, y: offsetY };
    const parts =
      Math.ceil((Math.hypot(offsetX - from.x, offsetY - from.y) * 2) / state.placing.scale) || 1;
    for (let part = 1; cells && part <= parts; part += 1) {
      const along = (start: number, end: number) => start + ((end - start) * part) / parts;
      const cell = cellAt(state.placing, view, {
        x: along(from.x, offsetX),
        y: along(from.y, offsetY),
      });
      if (cell && !cells.some(({ x, y }) => x === cell.x && y === cell.y)) cells.push(cell);
    }
    setCursor(cellAt(state.placing, view, state.pixel));
  };
  const press = (event: KeyboardEvent) => {
    const [key = "", { x, y }] = [gameKey(event), cursor ?? { x: 0, y: 0 }];
    const step = STEPS[key];
    const within = (at: number, cells: number) => Math.min(Math.max(at, 0), cells - 1);
    if (step) {
      setCursor({ x: within(x + step.x, view.size[0]), y: within(y + step.y, view.size[1]) });
    } else if (key === "SPACE" || key === "ENTER") {
      begin([{ x, y }]);
      void finish();
    } else return;
    event.preventDefault();
  };

  return (
    <div class="well board easel">
      <Canvas
        tabIndex={0}
        aria-label="The level. The arrow keys choose a cell, and Space paints it."
        draw={(context, size) => {
          state.placing = placed(view, size);
          drawBoard(context, state.placing, view);
          for (const { brush, cells } of state.wet) {
            for (const cell of cells) drawCell(context, state.placing, cell, brush.picture);
          }
          if (cursor) drawCursor(context, state.placing, cursor);
        }}
        onPointerDown={(event) => {
          if (event.button !== 0 || state.open) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          state.pixel = { x: event.offsetX, y: event.offsetY };
          begin([]);
          drag(event);
        }}
        onPointerMove={(event) => event.isPrimary && drag(event)}
        onLostPointerCapture={finish}
        onPointerLeave={() => setCursor(undefined)}
        onKeyDown={press}
      />
    </div>
  );
}
