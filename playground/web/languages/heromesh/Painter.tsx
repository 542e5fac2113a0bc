import { Plus, Undo2 } from "lucide-preact";
import { useState } from "preact/hooks";
import type { ProjectFile, PuzzleEdit } from "#bindings";
import { Button } from "../../ui/Button";
import { NumberField } from "../../ui/fields";
import type { ViewProps } from "../language";
import { Easel } from "./Easel";
import { change, inTurn } from "./files";
import { Picture } from "./Picture";
import type { HeroMesh } from "./types";

const MAX_SIDE = 64;

/** Paints the level. Each edit is a change to the text of its grid file. */
export function Painter({ bench, view }: ViewProps<HeroMesh>) {
  const { work } = bench;
  const [chosen, setChosen] = useState<string>();
  const [past, setPast] = useState<{ before: ProjectFile[]; after: ProjectFile[] }[]>([]);
  // A class's own brush gives way to the symbol that painting with it has made.
  const brush =
    view.brushes.find(({ name }) => name === chosen) ??
    view.brushes.find(({ objects }) => chosen && objects.endsWith(chosen)) ??
    view.brushes.find(({ objects }) => objects);
  const last = past.at(-1);

  // Each edit starts from the text and the size that the one before it left.
  const edit = (make: (size: [number, number]) => PuzzleEdit) => {
    const apply = async () => {
      const edit = make(bench.run.frame.value?.view.size ?? view.size);
      const before = work.project.value.files;
      const { files } = await change(bench, { kind: "edit", edit });
      const after = work.project.value.files;
      setPast((past) => [...past, { before, after }]);
      work.show(files[0]?.name ?? "");
    };
    return inTurn("Cannot change the level", apply);
  };
  const undo = () => {
    if (last) work.change({ files: last.before });
    setPast(past.slice(0, -1));
    void bench.flush();
  };
  const side = (label: "Width" | "Height", value: number) => (
    <NumberField
      label={label}
      value={value}
      min={1}
      max={MAX_SIDE}
      onChange={(side = value) =>
        edit(([width, height]) => ({
          kind: "resize",
          size: label === "Width" ? [side, height] : [width, side],
        }))
      }
    />
  );

  return (
    <>
      <Easel
        view={view}
        brush={brush}
        onStroke={(brush, cells) => edit(() => ({ kind: "stroke", brush, cells }))}
      />
      <section class="panel palette" aria-label="Brushes">
        <div class="brushes">
          {view.brushes.map(({ name, objects, picture }) => (
            <button
              key={name}
              type="button"
              aria-label={objects || "Nothing"}
              title={objects || "Nothing"}
              aria-pressed={name === brush?.name}
              onClick={() => setChosen(name)}
            >
              <Picture picture={picture} />
            </button>
          ))}
        </div>
        <div class="row">
          <code>
            {brush &&
              (brush.name === brush.objects
                ? `${brush.name}, on top`
                : `${brush.name} = ${brush.objects}`)}
          </code>
          {side("Width", view.size[0])}
          {side("Height", view.size[1])}
          <Button
            icon={Undo2}
            label="Undo the edit"
            disabled={last?.after !== work.project.value.files}
            onClick={undo}
          />
          <Button icon={Plus} kind="outlined" onClick={() => edit(() => ({ kind: "new_level" }))}>
            New level
          </Button>
        </div>
      </section>
    </>
  );
}
