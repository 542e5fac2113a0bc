import { Maximize, ZoomIn, ZoomOut } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useReducer, useRef } from "preact/hooks";
import { Button } from "./Button";
import { Canvas, type Size } from "./Canvas";
import {
  type Camera,
  centred,
  fitted,
  type Point,
  panned,
  showing,
  worldPoint,
  zoomed,
} from "./camera";

const DRAG_PIXELS = 5;
const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
const ZOOMS: Record<string, number> = { PageUp: 1.5, PageDown: 1 / 1.5 };

interface Props {
  label: string;
  /** The part of the world to show at first, in cells. */
  world: Size;
  /** The least and the most pixels to a cell at first. */
  scales: [number, number];
  /** A cell to keep in view as it moves. */
  follow?: Point;
  /** When this is first given, the camera goes to the followed cell at so many pixels to a cell. */
  closeUp?: number;
  /** The chosen cell, which the arrow keys move. */
  cursor?: Point;
  draw(context: CanvasRenderingContext2D, camera: Camera, size: Size): void;
  /** A cell was clicked or moved to. It may lie outside the world. */
  onPick(cell: Point, scale: number): void;
  /** The user has dragged the view. */
  onPan?(): void;
  /** Controls to lay over the canvas. */
  children?: ComponentChildren;
}

/** A grid that can be dragged, and zoomed with the wheel, a pinch or its buttons. */
export function Viewport(props: Props) {
  const { label, world, scales, follow, closeUp, cursor, draw, onPick, onPan, children } = props;
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const state = useRef({
    camera: { x: 0, y: 0, scale: 1 },
    size: { width: 0, height: 0 },
    /** Until the user moves it, the camera is fitted again whenever this changes. */
    fitting: "" as string | undefined,
    followed: "",
    closeUp: undefined as number | undefined,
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
  const pixelOfCell = (cell: Point) => {
    const { x, y, scale } = state.camera;
    return { x: (cell.x + 0.5 - x) * scale, y: (cell.y + 0.5 - y) * scale };
  };

  const paint = (context: CanvasRenderingContext2D, size: Size) => {
    const [fitting, followed] = [JSON.stringify([world, size]), JSON.stringify(follow)];
    state.size = size;
    if (state.fitting !== undefined && state.fitting !== fitting) {
      Object.assign(state, { camera: fitted(world, size, ...scales), fitting, followed: "" });
    }
    if (follow && closeUp && closeUp !== state.closeUp) {
      Object.assign(state, { camera: centred(follow, size, closeUp), fitting: undefined });
    }
    state.closeUp = closeUp;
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

  const pick = ({ x, y }: Point) =>
    onPick({ x: Math.floor(x), y: Math.floor(y) }, state.camera.scale);

  return (
    <div class="well viewport">
      <Canvas
        draw={paint}
        tabIndex={0}
        aria-label={`${label}. The arrow keys choose a cell, and Page Up and Page Down zoom.`}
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
          const factor = ZOOMS[event.key];
          if (arrow || factor) event.preventDefault();
          if (factor) zoom(factor, cursor && pixelOfCell(cursor));
          if (!arrow) return;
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
