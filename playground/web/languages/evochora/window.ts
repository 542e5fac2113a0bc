import type { WorldWindow } from "#bindings";
import type { Size } from "../../ui/Canvas";
import type { Camera } from "../../ui/camera";

/** The pixels to a cell below which words cannot be read. */
export const LEGIBLE = 24;

/**
 * The part of the world to ask for. It is snapped outwards to a coarse grid, so that a small drag
 * uncovers nothing blank and needs no new picture.
 */
export function windowFor(camera: Camera, size: Size, plane: [number, number]): WorldWindow {
  const { scale } = camera;
  const snap = 2 ** Math.ceil(Math.log2(Math.max(size.width, size.height) / scale / 8));
  const span = (from: number, pixels: number, extent: number) => {
    const within = (at: number) => Math.min(Math.max(Math.round(at * snap), 0), extent);
    const start = Math.min(within(Math.floor(from / snap) - 1), extent - 1);
    const end = within(Math.ceil((from + pixels / scale) / snap) + 1);
    return [start, Math.max(end - start, 1)] as const;
  };
  const [x, width] = span(camera.x, size.width, plane[0]);
  const [y, height] = span(camera.y, size.height, plane[1]);
  const cells_per_pixel = Math.max(1, Math.floor(1 / scale));
  return { x, y, width, height, cells_per_pixel, has_words: scale >= LEGIBLE };
}
