import type { PuzzlePicture } from "#bindings";
import { Canvas } from "../../ui/Canvas";
import { drawCell } from "./draw";

/** A square picture, as large as the style sheet makes it. */
export function Picture({ picture }: { picture: PuzzlePicture }) {
  const corner = { x: 0, y: 0 };
  return (
    <span class="picture">
      <Canvas
        draw={(context, { width }) =>
          drawCell(context, { ...corner, scale: width }, corner, picture)
        }
      />
    </span>
  );
}
