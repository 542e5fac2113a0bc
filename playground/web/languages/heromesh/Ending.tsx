import { ArrowRight, Save, Undo2 } from "lucide-preact";
import { Button } from "../../ui/Button";
import { tell } from "../../ui/notices";
import { counted } from "../../ui/words";
import type { ViewProps } from "../language";
import { change, inTurn } from "./files";
import type { HeroMesh } from "./types";

/** How the game ended, and the ways on from there. */
export function Ending({ bench, view }: ViewProps<HeroMesh>) {
  const { moves, recorded, number, titles, is_won } = view;
  const record = () =>
    inTurn("Cannot record the solution", async () => {
      await change(bench, { kind: "record", moves });
      tell("The set now holds this solution.");
    });
  return (
    <div class="overlay ending">
      <b>{is_won ? `Won in ${counted(moves.length, "move")}` : bench.run.frame.value?.outcome}</b>
      {!is_won && moves.length > 0 && (
        <Button icon={Undo2} onClick={() => bench.run.stepBack()}>
          Take it back
        </Button>
      )}
      {is_won && moves.length > 0 && moves.length < (recorded ?? Number.POSITIVE_INFINITY) && (
        <Button icon={Save} onClick={record}>
          Record
        </Button>
      )}
      {is_won && number < titles.length && (
        <Button
          icon={ArrowRight}
          kind="primary"
          onClick={() => bench.work.setOptions({ level: number + 1 })}
        >
          Next level
        </Button>
      )}
    </div>
  );
}
