import "./view.css";
import type { ConchThread } from "#bindings";
import { toned } from "../../ui/theme";
import { counted } from "../../ui/words";
import type { ViewProps } from "../language";
import { Costs } from "./Costs";
import { Lists } from "./Lists";
import { Tests } from "./Tests";
import type { Conch } from "./types";
import { useScore } from "./useScore";

export function View(props: ViewProps<Conch>) {
  const { bench, view } = props;
  const scoring = useScore(bench);
  return (
    <>
      <Tests {...props} {...scoring} />
      <section class="panel conch-machine" aria-label="Machine">
        <div class="conch-threads">
          {view.threads.map((thread, number) => (
            <Thread key={thread.file} thread={thread} number={number} />
          ))}
        </div>
        {view.lists.length > 0 && <Lists lists={view.lists} />}
      </section>
      <Costs bench={bench} costs={scoring.score?.costs ?? []} />
    </>
  );
}

function Thread({
  thread: { state, cycles, variables, args },
  number,
}: {
  thread: ConchThread;
  number: number;
}) {
  return (
    <div style={toned(number)}>
      <h3>
        <i class="dot" />
        Thread {number}
        <span>
          {state}, {counted(cycles, "cycle")}
        </span>
      </h3>
      <div class="conch-registers">
        {variables.map(([name, value, cache]) => (
          <div key={name}>
            <small>{name}</small>
            <b>{value}</b>
            <small>
              {name}C {cache}
            </small>
          </div>
        ))}
        {args.map(([index, value]) => (
          <div key={index}>
            <small>ARG{index}</small>
            <b>{value}</b>
          </div>
        ))}
      </div>
    </div>
  );
}
