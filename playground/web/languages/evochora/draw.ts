import type { WorldOrganism, WorldView } from "#bindings";
import type { Camera } from "../../ui/camera";
import { drawPixels } from "../../ui/pixels";
import { colour, isDark } from "../../ui/theme";
import { LEGIBLE } from "./window";

type Context = CanvasRenderingContext2D;

export function drawWorld(context: Context, camera: Camera, view: WorldView): void {
  const { scale } = camera;
  const [columns, rows] = view.plane;
  context.translate(-camera.x * scale, -camera.y * scale);
  context.beginPath();
  context.rect(0, 0, columns * scale, rows * scale);
  context.fillStyle = colour("surface");
  context.fill();
  if (!view.picture || !view.pixels) return;

  const { window, size, words } = view.picture;
  const step = window.cells_per_pixel * scale;
  const [left, top] = [window.x * scale, window.y * scale];
  const pixels = isDark.peek() ? view.pixels : onPaper(view.pixels);
  drawPixels(context, pixels, size[0], { x: left, y: top, scale: step });
  if (scale < 8) return;

  context.fillStyle = colour("surface");
  for (let x = 0; x <= size[0]; x += 1)
    context.fillRect(left + x * step - 0.5, top, 1, size[1] * step);
  for (let y = 0; y <= size[1]; y += 1)
    context.fillRect(left, top + y * step - 0.5, size[0] * step, 1);
  if (scale < LEGIBLE) return;

  context.font = `600 ${scale * 0.34}px "JetBrains Mono Variable", monospace`;
  Object.assign(context, { textAlign: "center", textBaseline: "middle" });
  for (const [x, y, word] of words) {
    const [red = 0, green = 0, blue = 0] = pixels.subarray((y * size[0] + x) * 4);
    context.fillStyle = red * 0.3 + green * 0.6 + blue * 0.1 > 130 ? "#000" : "#fff";
    context.fillText(word, left + (x + 0.5) * scale, top + (y + 0.53) * scale);
  }
}

/** The palette is made for a dark ground. This mirrors each colour's lightness and keeps its hue. */
function onPaper(pixels: Uint8Array): Uint8Array {
  const mirrored = pixels.slice();
  for (let at = 0; at < pixels.length; at += 4) {
    if (pixels[at + 3] === 0) continue;
    const [red, green, blue] = [pixels[at] ?? 0, pixels[at + 1] ?? 0, pixels[at + 2] ?? 0];
    const shift = 255 - Math.max(red, green, blue) - Math.min(red, green, blue);
    mirrored.set([red + shift, green + shift, blue + shift], at);
  }
  return mirrored;
}

/** Outlines an organism's body and rings its pointers. It draws over `drawWorld`. */
export function drawWatched(
  context: Context,
  scale: number,
  { ip, dps, body }: WorldOrganism,
): void {
  const owned = new Set(body.map((cell) => cell.join()));
  context.beginPath();
  for (const [x, y] of body) {
    const [left, top] = [x * scale, y * scale];
    const [right, bottom] = [left + scale, top + scale];
    const edge = (beyond: number[], ...[a, b, c, d]: [number, number, number, number]) => {
      if (owned.has(beyond.join())) return;
      context.moveTo(a, b);
      context.lineTo(c, d);
    };
    edge([x, y - 1], left, top, right, top);
    edge([x, y + 1], left, bottom, right, bottom);
    edge([x - 1, y], left, top, left, bottom);
    edge([x + 1, y], right, top, right, bottom);
  }
  Object.assign(context, { strokeStyle: colour("ink"), lineWidth: Math.min(scale / 2, 1.5) });
  context.stroke();

  const ring = ([x, y]: [number, number], paint: string) => {
    context.beginPath();
    context.arc((x + 0.5) * scale, (y + 0.5) * scale, Math.max(5, scale * 0.72), 0, 2 * Math.PI);
    Object.assign(context, { strokeStyle: colour(paint), lineWidth: 2 });
    context.stroke();
  };
  for (const pointer of dps) ring(pointer, "tone-0");
  if (ip) ring(ip, "evochora");
}

export function drawCursor(context: Context, scale: number, [x, y]: [number, number]): void {
  const side = Math.max(scale, 6);
  Object.assign(context, { strokeStyle: colour("ink"), lineWidth: 2 });
  context.strokeRect((x + 0.5) * scale - side / 2, (y + 0.5) * scale - side / 2, side, side);
}
