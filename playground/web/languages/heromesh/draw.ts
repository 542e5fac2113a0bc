import type { PuzzlePicture, PuzzleView } from "#bindings";
import type { Size } from "../../ui/Canvas";
import type { Camera, Point } from "../../ui/camera";
import { drawPixels } from "../../ui/pixels";

type Context = CanvasRenderingContext2D;

const MARGIN = 12;
const LARGEST = 72;

/** The board's corner on the canvas, and the pixels to a cell. */
export type Placing = Camera;

/** Fits the board, unless its cells would be smaller than `least`. Then it follows the player. */
export function placed(
  { size: [columns, rows], player }: PuzzleView,
  canvas: Size,
  least = 1,
): Placing {
  const fit = Math.min((canvas.width - 2 * MARGIN) / columns, (canvas.height - 2 * MARGIN) / rows);
  const scale = Math.max(player ? least : 1, Math.min(Math.floor(fit), LARGEST));
  const start = (pixels: number, cells: number, at = 1) => {
    const spare = pixels - cells * scale;
    const centred = pixels / 2 - (at - 0.5) * scale;
    return Math.round(spare >= 0 ? spare / 2 : Math.min(0, Math.max(spare, centred)));
  };
  return {
    x: start(canvas.width, columns, player?.[0]),
    y: start(canvas.height, rows, player?.[1]),
    scale,
  };
}

export function drawBoard(context: Context, placing: Placing, { board, size }: PuzzleView): void {
  drawPixels(context, board.rgba, board.width, {
    ...placing,
    scale: (placing.scale * size[0]) / board.width,
  });
}

/** Cells count from 0. */
export function drawCell(
  context: Context,
  { x, y, scale }: Placing,
  cell: Point,
  picture: PuzzlePicture,
): void {
  const corner = { x: x + cell.x * scale, y: y + cell.y * scale };
  drawPixels(context, picture.rgba, picture.width, { ...corner, scale: scale / picture.width });
}

export function drawCursor(context: Context, { x, y, scale }: Placing, cell: Point): void {
  for (const [strokeStyle, lineWidth] of [
    ["#000", 4],
    ["#fff", 2],
  ]) {
    Object.assign(context, { strokeStyle, lineWidth });
    context.strokeRect(x + cell.x * scale, y + cell.y * scale, scale, scale);
  }
}

const ARROW = new Path2D("M-22 -24 6 0 -22 24z");

/** An arrow on the side of a cell that a step leaves it by. */
export function drawArrow(
  context: Context,
  { x, y, scale }: Placing,
  cell: Point,
  step: Point,
): void {
  context.save();
  context.translate(x + (cell.x + 0.5 + step.x) * scale, y + (cell.y + 0.5 + step.y) * scale);
  context.rotate(Math.atan2(step.y, step.x));
  context.scale(scale / 100, scale / 100);
  Object.assign(context, {
    fillStyle: "#ffd54a",
    strokeStyle: "#000",
    lineWidth: 12,
    lineJoin: "round",
  });
  context.stroke(ARROW);
  context.fill(ARROW);
  context.restore();
}

/** The cell under a pixel, if there is one. */
export function cellAt(
  { x, y, scale }: Placing,
  { size }: PuzzleView,
  pixel: Point,
): Point | undefined {
  const cell = { x: Math.floor((pixel.x - x) / scale), y: Math.floor((pixel.y - y) / scale) };
  return cell.x >= 0 && cell.y >= 0 && cell.x < size[0] && cell.y < size[1] ? cell : undefined;
}
