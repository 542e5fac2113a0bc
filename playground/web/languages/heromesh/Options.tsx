import { Brush, ChevronLeft, ChevronRight, FileInput, Package } from "lucide-preact";
import type { Bench } from "../../bench/bench";
import { Button } from "../../ui/Button";
import { exportSet, importLevels } from "./files";
import type { HeroMesh } from "./types";

export function Options({ bench }: { bench: Bench<HeroMesh> }) {
  const { work, run } = bench;
  const titles = run.frame.value?.view.titles ?? [];
  // The view shows a level only some time after it is chosen.
  const number = Math.min(work.project.value.options.level, titles.length);
  const { is_painting } = run.focus.value;
  const choose = (level: number) => {
    run.pause();
    work.setOptions({ level });
    void run.look({ cell: undefined });
  };
  return (
    <>
      <div class="levels">
        <Button
          icon={ChevronLeft}
          label="Previous level"
          disabled={number <= 1}
          onClick={() => choose(number - 1)}
        />
        <select
          aria-label="Level"
          value={number}
          onChange={(event) => choose(Number(event.currentTarget.value))}
        >
          {titles.map((title, index) => (
            <option key={index} value={index + 1}>
              {index + 1}. {title}
            </option>
          ))}
        </select>
        <Button
          icon={ChevronRight}
          label="Following level"
          disabled={number >= titles.length}
          onClick={() => choose(number + 1)}
        />
        <Button
          icon={Brush}
          pressed={is_painting}
          onClick={() => {
            run.pause();
            void run.look({ is_painting: !is_painting });
          }}
        >
          Paint
        </Button>
      </div>
      <div class="set-files">
        <Button icon={FileInput} onClick={() => importLevels(bench)}>
          Import levels
        </Button>
        <Button icon={Package} onClick={() => exportSet(bench)}>
          Export the set
        </Button>
      </div>
    </>
  );
}
