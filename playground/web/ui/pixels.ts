import type { Camera } from "./camera";

const sheet = document.createElement("canvas");

/** Draws rows of red, green, blue and alpha with their corner at `x` and `y`, `scale` times as large. */
export function drawPixels(
  context: CanvasRenderingContext2D,
  rgba: Uint8Array,
  width: number,
  { x, y, scale }: Camera,
): void {
  const bytes = new Uint8ClampedArray(rgba.buffer as ArrayBuffer, rgba.byteOffset, rgba.length);
  const image = new ImageData(bytes, width);
  if (sheet.width !== width || sheet.height !== image.height) {
    Object.assign(sheet, { width, height: image.height });
  }
  sheet.getContext("2d")?.putImageData(image, 0, 0);
  // Without smoothing, a picture that is made smaller would lose whole rows.
  context.imageSmoothingEnabled = scale * devicePixelRatio < 1;
  context.drawImage(sheet, x, y, width * scale, image.height * scale);
}
