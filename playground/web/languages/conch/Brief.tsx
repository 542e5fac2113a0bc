import "./brief.css";
import type { ConchLevel } from "#bindings";
import type { Bench } from "../../bench/bench";
import { Button } from "../../ui/Button";
import { counted } from "../../ui/words";
import { exampleKey } from "../../work/work";
import { campaign } from "./progress";
import { attempt, solution, starter, taskOf } from "./puzzles";
import type { Conch } from "./types";

/** What the puzzle asks, and a way to each of the others. */
export function Brief({ bench: { work } }: { bench: Bench<Conch> }) {
  const project = work.project.value;
  const task = taskOf(project);
  const isBuiltIn = !project.files.some(({ name }) => name.endsWith(".json"));
  const level = campaign.value.find(({ name }) => isBuiltIn && name === project.options.puzzle);
  const best = level?.best;
  const show = (whose: string, sources: string[]) =>
    level && work.adopt(attempt(level.name, `${level.task.title}, ${whose}`, sources));

  return (
    <div class="conch-brief">
      <nav aria-label="Puzzles">
        {campaign.value.map((other, index) => (
          <button
            key={other.name}
            type="button"
            title={`${other.task.title}: ${standing(other)}`}
            aria-label={`${other.task.title}: ${standing(other)}`}
            aria-current={other === level}
            data-standing={standing(other)}
            onClick={() => work.open(exampleKey(starter(other)))}
          >
            {index + 1}
          </button>
        ))}
      </nav>
      {task && <p>{task.description}</p>}
      {task && (
        <div class="row">
          <small class="gap">
            {task.threads > 1 ? `Up to ${task.threads} threads, a file each` : "One thread"}
            {task.par !== undefined && ` · par ${counted(task.par, "cycle")}`}
          </small>
          {best && (
            <Button onClick={() => show("your best", best.sources)}>
              Your best: {counted(best.cycles, "cycle")}
            </Button>
          )}
          {level && (
            <Button onClick={() => show("at par", solution(level.name))}>Show a solution</Button>
          )}
        </div>
      )}
    </div>
  );
}

function standing({ best, task }: ConchLevel): string {
  if (!best) return "unsolved";
  return best.cycles <= (task.par ?? 0) ? "at par" : "solved";
}
