// Each figure is drawn in a square of side 100.

import type { KingdomWizard } from "#bindings";
import { colour } from "../../ui/theme";

const TERRAINS: Record<string, [paint: string, figure: string]> = {
  water: ["#3b8fd9", "M18 38q11-12 22 0t21 0 21 0M18 64q11-12 22 0t21 0 21 0"],
  tree: ["#2f9256", "M50 16 30 46h10L24 70h52L60 46h10zM50 70v14"],
  grass: ["#6fae3f", "M28 62l-5-16M36 62V40M44 62l5-16M62 78l-4-12M70 78V60M78 78l4-12"],
  farmland: ["#a97c34", "M20 30h60M20 50h60M20 70h60"],
  stone: ["#858b94", "M22 72l8-30 22-14 22 16 6 28z"],
  ore: ["#d19a1c", "M50 22l26 24-26 34-26-34zM24 46h52"],
  wall: ["#6f6a66", "M8 35h84M8 65h84M50 8v27M30 35v30M70 35v30M50 65v27"],
  door: ["#b2652c", "M28 82V42a22 22 0 0 1 44 0v40zM60 56h1"],
  shop: ["#b550a8", "M18 42l8-20h48l8 20zM26 42v38h48V42M44 80V60h12v20"],
  heap: ["#d6453d", "M50 38c-30-14-34 42-6 40h12c28 2 24-54-6-40zq0-12 8-16"],
};
const figures = new Map(
  Object.entries(TERRAINS).map(([name, [, path]]) => [name, new Path2D(path)]),
);

/** Code is read over the tile, so under code only its colour shows. */
export function drawTerrain(
  context: CanvasRenderingContext2D,
  terrain: string,
  isUnderCode: boolean,
): void {
  const paint = TERRAINS[terrain]?.[0] ?? colour("muted");
  Object.assign(context, { fillStyle: paint, strokeStyle: paint, globalAlpha: 0.3 });
  context.beginPath();
  context.roundRect(1, 1, 98, 98, 10);
  context.fill();
  Object.assign(context, { lineWidth: 6, lineCap: "round", lineJoin: "round" });
  context.globalAlpha = isUnderCode ? 0.22 : 1;
  const figure = figures.get(terrain);
  if (figure) context.stroke(figure);
}

const HAT = new Path2D("M56 14 33 62q-13 3-13 8c0 11 60 11 60 0q0-5-13-8L57 32z");
const ARROW = new Path2D("M52 -13 68 0 52 13z");
const SNORE = new Path2D("M70 16h15L70 33h15");

export function drawWizard(
  context: CanvasRenderingContext2D,
  paint: string,
  wizard: KingdomWizard,
): void {
  context.fillStyle = paint;
  context.beginPath();
  context.roundRect(2, 2, 96, 96, 26);
  context.fill();
  context.fillStyle = colour("surface");
  context.fill(HAT);
  const [rows, columns] = wizard.heading;
  if (wizard.is_asleep) {
    Object.assign(context, { strokeStyle: colour("surface"), lineWidth: 5, lineJoin: "round" });
    context.stroke(SNORE);
  } else if (rows || columns) {
    context.translate(50, 50);
    context.rotate(Math.atan2(rows, columns));
    context.fillStyle = paint;
    context.fill(ARROW);
  }
}

const OWL = new Path2D("M22 18l15 10h26l15-10v40a28 26 0 0 1-56 0z");
const EYES = new Path2D(
  "M27 46a10 10 0 1 0 20 0 10 10 0 1 0-20 0M53 46a10 10 0 1 0 20 0 10 10 0 1 0-20 0M45 59h10l-5 9z",
);

export function drawOwl(context: CanvasRenderingContext2D, paint: string): void {
  context.fillStyle = paint;
  context.fill(OWL);
  context.fillStyle = colour("surface");
  context.fill(EYES);
}
