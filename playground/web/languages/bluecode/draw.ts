import type { BattleView } from "#bindings";
import type { Size } from "../../ui/Canvas";
import type { Camera } from "../../ui/camera";
import { colour, toneName } from "../../ui/theme";

const [DATA, CODE, WALL, BACKWARD, FORWARD] = [1, 2, 3, 4, 5];
const NOBODY = 255;

/** Memory is laid out in rows, about half as wide again as it is high: 125 by 80 for the standard size. */
export function layout({ kinds }: BattleView): Size {
  const width = Math.ceil(Math.sqrt(kinds.length) * 1.25);
  return { width, height: Math.ceil(kinds.length / width) };
}

function paintOf(owner: number): string {
  return colour(owner === NOBODY ? "muted" : toneName(owner));
}

export function drawBattle(
  context: CanvasRenderingContext2D,
  camera: Camera,
  view: BattleView,
  cursor?: number,
): void {
  const { width } = layout(view);
  context.scale(camera.scale, camera.scale);
  context.translate(-camera.x, -camera.y);
  context.fillStyle = colour("surface");
  fillRun(context, width, 0, view.kinds.length, 1);
  drawCells(context, view, width, camera.scale < 3 ? 0 : 0.08);
  drawBeams(context, view, width);
  drawProcesses(context, view, width);
  if (cursor === undefined) return;
  Object.assign(context, { strokeStyle: colour("ink"), lineWidth: 1.5 / camera.scale });
  context.strokeRect((cursor % width) - 0.4, Math.floor(cursor / width) - 0.4, 1.8, 1.8);
}

/** Fills a band through consecutive spots, which may go on in the next rows. */
function fillRun(
  context: CanvasRenderingContext2D,
  width: number,
  from: number,
  to: number,
  thickness: number,
): void {
  context.beginPath();
  for (let spot = from; spot < to; spot += width - (spot % width)) {
    const length = Math.min(to - spot, width - (spot % width));
    context.rect(spot % width, Math.floor(spot / width) + (1 - thickness) / 2, length, thickness);
  }
  context.fill();
}

function drawCells(
  context: CanvasRenderingContext2D,
  { kinds, owners }: BattleView,
  width: number,
  gap: number,
): void {
  let style = -1;
  kinds.forEach((kind, spot) => {
    if (kind < DATA) return;
    const owner = owners[spot] ?? NOBODY;
    if (style !== owner * 8 + kind) {
      style = owner * 8 + kind;
      context.fillStyle = paintOf(owner);
      context.globalAlpha = kind === DATA ? 0.3 : 1;
    }
    const [x, y] = [spot % width, Math.floor(spot / width)];
    // A wall stands taller than its row.
    if (kind === WALL) context.fillRect(x + 0.2, y - 0.35, 0.6, 1.7);
    else if (kind <= CODE) context.fillRect(x + gap, y + gap, 1 - 2 * gap, 1 - 2 * gap);
  });
}

function drawBeams(context: CanvasRenderingContext2D, view: BattleView, width: number): void {
  const spots = view.kinds.length;
  // A salvo is many beams on one path, which would add up to a solid block.
  const paths = new Map(
    view.beams.map((beam) => [`${beam.warrior} ${beam.hit ?? beam.first}`, beam]),
  );
  for (const { warrior, first, length, hit, strength } of paths.values()) {
    const from = Math.floor(first / view.cells_per_spot);
    const to = from + Math.ceil(length / view.cells_per_spot);
    context.fillStyle = paintOf(warrior);
    for (const [thickness, alpha] of [
      [0.9, 0.12],
      [0.25, 0.6],
    ] as const) {
      context.globalAlpha = alpha * strength;
      fillRun(context, width, from, Math.min(to, spots), thickness);
      fillRun(context, width, 0, to - spots, thickness);
    }
    if (hit === undefined) continue;
    const spot = Math.floor(hit / view.cells_per_spot);
    Object.assign(context, {
      strokeStyle: paintOf(warrior),
      lineWidth: 0.35,
      globalAlpha: strength,
    });
    context.beginPath();
    context.arc(
      (spot % width) + 0.5,
      Math.floor(spot / width) + 0.5,
      3.2 - 2 * strength,
      0,
      2 * Math.PI,
    );
    context.stroke();
  }
}

function drawProcesses(
  context: CanvasRenderingContext2D,
  { kinds, owners }: BattleView,
  width: number,
): void {
  Object.assign(context, {
    globalAlpha: 1,
    lineWidth: 0.4,
    lineJoin: "round",
    fillStyle: colour("ink"),
  });
  kinds.forEach((kind, spot) => {
    if (kind !== FORWARD && kind !== BACKWARD) return;
    const [x, y, way] = [
      (spot % width) + 0.5,
      Math.floor(spot / width) + 0.5,
      kind === FORWARD ? 1 : -1,
    ];
    context.strokeStyle = paintOf(owners[spot] ?? NOBODY);
    context.beginPath();
    context.moveTo(x + 0.8 * way, y);
    context.lineTo(x - 0.5 * way, y - 0.75);
    context.lineTo(x - 0.5 * way, y + 0.75);
    context.closePath();
    context.stroke();
    context.fill();
  });
}
