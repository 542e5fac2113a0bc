import { Maximize, ZoomIn, ZoomOut } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useReducer, useRef } from "preact/hooks";
import { Button } from "./Button";
import { Canvas, type Size } from "./Canvas";
import { type Camera, fitted, type Point, panned, showing, worldPoint, zoomed } from "./camera";

const DRAG_PIXELS = 5;
const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

interface Props {
  label: string;
  /** The part of the world to show at first, in cells. */
  world: Size;
  /** The least and the most pixels to a cell at first. */
  scales: [number, number];
  /** A cell to keep in view as it moves. */
  follow?: Point;
  /** The chosen cell, which the arrow keys move. */
  cursor?: Point;
  draw(context: CanvasRenderingContext2D, camera: Camera, size: Size): void;
  /** A cell was clicked or moved to. It may lie outside the world. */
  onPick(cell: Point): void;
  /** The user has dragged the view. */
  onPan?(): void;
  /** Controls to lay over the canvas. */
  children?: ComponentChildren;
}

/** A grid that can be dragged, and zoomed with the wheel, a pinch or its buttons. */
export function Viewport({
  label,
  world,
  scales,
  follow,
  cursor,
  draw,
  onPick,
  onPan,
  children,
}: Props) {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const state = useRef({
    camera: { x: 0, y: 0, scale: 1 },
    size: { width: 0, height: 0 },
    /** Until the user moves it, the camera is fitted again whenever this changes. */
    fitting: "" as string | undefined,
    followed: "",
    pointers: new Map<number, Point>(),
    travel: 0,
  }).current;

  const move = (camera: Camera) => {
    Object.assign(state, { camera, fitting: undefined });
    redraw();
  };
  const whole = () => fitted(world, state.size, 0.01, scales[1]);
  const zoom = (factor: number, pixel = { x: state.size.width / 2, y: state.size.height / 2 }) => {
    const scale = Math.min(Math.max(state.camera.scale * factor, whole().scale / 4), scales[1] * 3);
    move(zoomed(state.camera, scale, pixel));
  };
  const pixelOf = (event: MouseEvent) => ({ x: event.offsetX, y: event.offsetY });

  const paint = (context: CanvasRenderingContext2D, size: Size) => {
    const [fitting, followed] = [JSON.stringify([world, size]), JSON.stringify(follow)];
    state.size = size;
    if (state.fitting !== undefined && state.fitting !== fitting) {
      Object.assign(state, { camera: fitted(world, size, ...scales), fitting, followed: "" });
    }
    if (follow && followed !== state.followed && state.pointers.size === 0) {
      state.camera = showing(state.camera, follow, size);
    }
    state.followed = followed;
    draw(context, state.camera, size);
  };

  const drag = (event: PointerEvent) => {
    const [from, to] = [state.pointers.get(event.pointerId), pixelOf(event)];
    if (!from) return;
    state.pointers.set(event.pointerId, to);
    state.travel += Math.hypot(to.x - from.x, to.y - from.y);
    const other = [...state.pointers.values()].find((pointer) => pointer !== to);
    if (other) {
      const reach = ({ x, y }: Point) => Math.hypot(x - other.x, y - other.y) || 1;
      zoom(reach(to) / reach(from), other);
    } else if (state.travel > DRAG_PIXELS) {
      move(panned(state.camera, { x: to.x - from.x, y: to.y - from.y }));
      onPan?.();
    }
  };

  const pick = ({ x, y }: Point) => onPick({ x: Math.floor(x), y: Math.floor(y) });

  return (
    <div class="viewport">
      <Canvas
        draw={paint}
        tabIndex={0}
        aria-label={`${label}. The arrow keys choose a cell.`}
        onWheel={(event) => {
          event.preventDefault();
          zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), pixelOf(event));
        }}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          if (state.pointers.size === 0) state.travel = 0;
          state.pointers.set(event.pointerId, pixelOf(event));
        }}
        onPointerMove={drag}
        onPointerUp={(event) =>
          state.travel <= DRAG_PIXELS && pick(worldPoint(state.camera, pixelOf(event)))
        }
        onLostPointerCapture={(event) => state.pointers.delete(event.pointerId)}
        onKeyDown={(event) => {
          const arrow = ARROWS[event.key];
          if (!arrow) return;
          event.preventDefault();
          const [from, stride] = [cursor ?? follow ?? { x: 0, y: 0 }, event.shiftKey ? 10 : 1];
          const to = { x: from.x + arrow.x * stride, y: from.y + arrow.y * stride };
          state.camera = showing(state.camera, to, state.size);
          pick(to);
        }}
      />
      {children && <div class="overlay">{children}</div>}
      <div class="overlay zoom">
        <Button icon={ZoomOut} label="Zoom out" onClick={() => zoom(1 / 1.5)} />
        <Button icon={ZoomIn} label="Zoom in" onClick={() => zoom(1.5)} />
        <Button icon={Maximize} label="Show it all" onClick={() => move(whole())} />
      </div>
    </div>
  );
}
