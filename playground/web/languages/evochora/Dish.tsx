import { CodeXml, LocateFixed } from "lucide-preact";
import { useState } from "preact/hooks";
import { Button } from "../../ui/Button";
import type { Size } from "../../ui/Canvas";
import type { Camera, Point } from "../../ui/camera";
import { NumberField } from "../../ui/fields";
import { Viewport } from "../../ui/Viewport";
import type { ViewProps } from "../language";
import { drawCursor, drawWatched, drawWorld } from "./draw";
import { type Evochora, isConfig } from "./types";
import { windowFor } from "./window";

const CLOSE_UP = 32;
/** How far from a body a click may land, in pixels. */
const REACH = 9;

/** The world, in which a click chooses a cell and the organism nearest to it. */
export function Dish({ bench: { run, work }, view }: ViewProps<Evochora>) {
  const { cell, shows_code } = run.focus.value;
  const [width, height] = view.plane;
  // A program without a configuration is a speck in the standard world.
  const [isFollowing, setFollowing] = useState(
    () => !work.project.value.files.some(({ name }) => isConfig(name)),
  );
  const ip = view.watched?.ip;

  const draw = (context: CanvasRenderingContext2D, camera: Camera, size: Size) => {
    const window = windowFor(camera, size, view.plane);
    if (JSON.stringify(window) !== JSON.stringify(run.focus.peek().window))
      void run.look({ window });
    drawWorld(context, camera, view);
    if (view.watched) drawWatched(context, camera.scale, view.watched);
    if (cell) drawCursor(context, camera.scale, cell);
  };

  const pick = ({ x, y }: Point, scale: number) => {
    if (x < 0 || y < 0 || x >= width || y >= height) return;
    const at = [x, y, ...view.slice].slice(0, view.shape.length);
    void run.look({ cell: [x, y], shows_code: true });
    void run.act({ kind: "near", at, reach: Math.floor(REACH / scale) });
  };

  return (
    <Viewport
      label="The world"
      world={{ width, height }}
      scales={[0.01, 20]}
      follow={isFollowing && ip ? { x: ip[0], y: ip[1] } : undefined}
      closeUp={isFollowing ? CLOSE_UP : undefined}
      cursor={cell && { x: cell[0], y: cell[1] }}
      draw={draw}
      onPick={pick}
      onPan={() => setFollowing(false)}
    >
      <Button
        icon={LocateFixed}
        label="Follow the organism closely"
        pressed={isFollowing}
        onClick={() => {
          setFollowing(!isFollowing);
          void run.look({ slice: undefined });
        }}
      />
      <Button
        icon={CodeXml}
        pressed={shows_code}
        onClick={() => run.look({ shows_code: !shows_code })}
      >
        Code
      </Button>
      {view.shape.slice(2).map((extent, index) => (
        <NumberField
          key={`axis ${index + 2}`}
          label={`Axis ${index + 2}`}
          value={view.slice[index]}
          min={0}
          max={extent - 1}
          onChange={(at) => run.look({ slice: view.slice.with(index, at ?? 0) })}
        />
      ))}
    </Viewport>
  );
}
