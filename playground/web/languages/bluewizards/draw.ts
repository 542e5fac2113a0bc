import type { KingdomView, KingdomWizard } from "#bindings";
import type { Size } from "../../ui/Canvas";
import type { Camera } from "../../ui/camera";
import { colour, toneName } from "../../ui/theme";
import { drawOwl, drawTerrain, drawWizard } from "./figures";

/** The pixels to a cell below which glyphs cannot be read. */
const LEGIBLE = 22;

export function drawKingdom(
  context: CanvasRenderingContext2D,
  { x, y, scale }: Camera,
  size: Size,
  view: KingdomView,
  cursor?: [number, number],
): void {
  const [, rows, columns] = view.shape;
  const [right, bottom] = [x + size.width / scale, y + size.height / scale];
  /** Draws in a square of side 100, if the cell is in view. */
  const within = (row: number, column: number, draw: () => void) => {
    if (column + 1 < x || column > right || row + 1 < y || row > bottom) return;
    context.save();
    context.translate((column - x) * scale, (row - y) * scale);
    context.scale(scale / 100, scale / 100);
    draw();
    context.restore();
  };

  context.fillStyle = colour("surface");
  context.fillRect(-x * scale, -y * scale, columns * scale, rows * scale);
  if (scale >= 10) {
    context.fillStyle = colour("line");
    for (let row = Math.max(0, Math.floor(y)); row < Math.min(rows, bottom); row += 1) {
      for (
        let column = Math.max(0, Math.floor(x));
        column < Math.min(columns, right);
        column += 1
      ) {
        context.fillRect((column + 0.5 - x) * scale - 1, (row + 0.5 - y) * scale - 1, 2, 2);
      }
    }
  }

  const key = (row: number, column: number) => row * columns + column;
  const coded = new Set(
    view.cells.filter((it) => it.glyph !== "·").map((it) => key(it.row, it.column)),
  );
  const grounded = new Set(view.tiles.map((tile) => key(tile.row, tile.column)));
  for (const { row, column, terrain } of view.tiles) {
    within(row, column, () => drawTerrain(context, terrain, coded.has(key(row, column))));
  }

  context.font = '600 31px "JetBrains Mono Variable", monospace';
  context.textAlign = "center";
  context.textBaseline = "middle";
  for (const { row, column, glyph, is_opcode } of view.cells) {
    within(row, column, () => {
      const ink = colour(is_opcode ? "code-instruction" : glyph === "·" ? "muted" : "code-number");
      context.fillStyle = ink;
      if (!grounded.has(key(row, column))) {
        context.globalAlpha = scale < LEGIBLE ? 0.45 : 0.11;
        square(context);
        context.fill();
        context.globalAlpha = 1;
      }
      if (scale >= LEGIBLE) context.fillText(glyph, 50, 53, 86);
    });
  }

  if (view.is_night) {
    context.fillStyle = "rgb(30 30 110 / 0.14)";
    context.fillRect(-x * scale, -y * scale, columns * scale, rows * scale);
  }

  // Those on other layers show faintly, and under the rest.
  const isHere = ({ position }: { position: number[] }) => position[0] === view.layer;
  const rank = (wizard: KingdomWizard) =>
    Number(isHere(wizard)) + Number(wizard.id === view.chosen);
  const living = view.wizards.filter((wizard) => !wizard.fate).sort((a, b) => rank(a) - rank(b));
  for (const wizard of living) {
    within(wizard.position[1], wizard.position[2], () => {
      context.globalAlpha = isHere(wizard) ? 1 : 0.35;
      drawWizard(context, colour(toneName(wizard.tone)), wizard);
    });
  }
  for (const owl of view.owls) {
    within(owl.position[1], owl.position[2], () => {
      context.globalAlpha = isHere(owl) ? 1 : 0.35;
      drawOwl(context, colour(owl.is_hostile ? "error" : "muted"));
    });
  }

  if (cursor) {
    within(...cursor, () => {
      context.strokeStyle = colour("ink");
      context.lineWidth = 200 / scale;
      square(context);
      context.stroke();
    });
  }
}

function square(context: CanvasRenderingContext2D): void {
  context.beginPath();
  context.roundRect(3, 3, 94, 94, 14);
}
