import "./view.css";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Point } from "../../ui/camera";
import { Viewport } from "../../ui/Viewport";
import type { ViewProps } from "../language";
import { drawKingdom } from "./draw";
import { Layers } from "./Layers";
import { Roster } from "./Roster";
import type { BlueWizards } from "./types";

export function View(props: ViewProps<BlueWizards>) {
  const { bench, view } = props;
  const { layer, square, wizard } = bench.run.focus.value;
  const chosen = view.wizards.find(({ id }) => id === view.chosen);
  const [, rows, columns] = view.shape;

  const pick = ({ x, y }: Point) => {
    if (x < 0 || y < 0 || x >= columns || y >= rows) return;
    const there = view.wizards.find(
      ({ position, fate }) => !fate && position.join() === [view.layer, y, x].join(),
    );
    void bench.run.look({ square: [y, x], wizard: there?.id ?? wizard });
  };

  return (
    <>
      <Viewport
        label={`Layer ${view.layer} of the grid`}
        world={{ width: view.extent[1], height: view.extent[0] }}
        scales={[32, 60]}
        follow={
          chosen && layer === undefined
            ? { x: chosen.position[2], y: chosen.position[1] }
            : undefined
        }
        onPan={() => layer === undefined && bench.run.look({ layer: view.layer })}
        cursor={square && { x: square[1], y: square[0] }}
        draw={(context, camera, size) => drawKingdom(context, camera, size, view, square)}
        onPick={pick}
      >
        <Layers {...props} />
      </Viewport>
      <div class="kingdom-panels">
        <Roster {...props} />
        <Output text={view.output} />
      </div>
    </>
  );
}

function Output({ text }: { text: string }) {
  const element = useRef<HTMLPreElement>(null);
  useLayoutEffect(() => {
    if (text) element.current?.scrollTo(0, element.current.scrollHeight);
  }, [text]);
  return (
    <section class="panel" aria-label="Output">
      <h3>Output</h3>
      <pre ref={element} class="kingdom-output">
        {text}
      </pre>
    </section>
  );
}
