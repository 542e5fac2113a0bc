import type { Size } from "./Canvas";

export interface Point {
  x: number;
  y: number;
}

/** The point of the world at the canvas's top left, and the pixels to a unit of the world. */
export interface Camera extends Point {
  scale: number;
}

/** Centres a world, as large as fits within the limits. What does not fit starts at its corner. */
export function fitted(world: Size, canvas: Size, least: number, most: number): Camera {
  const margin = 12;
  const fit = (side: keyof Size) => (canvas[side] - 2 * margin) / world[side];
  const scale = Math.max(least, Math.min(most, fit("width"), fit("height")));
  const start = (side: keyof Size) =>
    Math.min((world[side] - canvas[side] / scale) / 2, -margin / scale);
  return { x: start("width"), y: start("height"), scale };
}

/** Looks at a cell, without showing much of what lies before the world's corner. */
export function centred({ x, y }: Point, canvas: Size, scale: number): Camera {
  const start = (at: number, pixels: number) => Math.max(at + 0.5 - pixels / scale / 2, -0.5);
  return { x: start(x, canvas.width), y: start(y, canvas.height), scale };
}

export function worldPoint({ x, y, scale }: Camera, pixel: Point): Point {
  return { x: x + pixel.x / scale, y: y + pixel.y / scale };
}

/** Changes the scale, and keeps what is under a pixel there. */
export function zoomed(camera: Camera, scale: number, pixel: Point): Camera {
  const { x, y } = worldPoint(camera, pixel);
  return { x: x - pixel.x / scale, y: y - pixel.y / scale, scale };
}

export function panned({ x, y, scale }: Camera, pixels: Point): Camera {
  return { x: x - pixels.x / scale, y: y - pixels.y / scale, scale };
}

/** Leaves the camera alone while a point is in view, and otherwise jumps to it. */
export function showing(camera: Camera, point: Point, canvas: Size): Camera {
  const shift = (from: number, at: number, pixels: number) => {
    const span = pixels / camera.scale;
    return at >= from && at + 1 <= from + span ? from : Math.max(at - span / 3, -0.5);
  };
  return {
    ...camera,
    x: shift(camera.x, point.x, canvas.width),
    y: shift(camera.y, point.y, canvas.height),
  };
}
