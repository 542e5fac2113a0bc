import type { ConchView } from "#bindings";
import { localSession } from "../../engine/local";
import { counted } from "../../ui/words";
import { Lists } from "./Lists";
import { attempt, solution } from "./puzzles";

const [source = ""] = solution("evens");
export const posterProject = attempt("evens", "evens", [source]);

export function Poster({ view }: { view: ConchView }) {
  const [thread] = view.threads;
  return (
    <div class="conch-poster">
      <pre>
        {[...source.trimEnd().split("\n").entries()].map(([index, line]) => (
          <div key={index} aria-current={index + 1 === thread?.line}>
            {highlighted(line)}
          </div>
        ))}
      </pre>
      <b>{counted(thread?.cycles ?? 0, "cycle")}</b>
      <Lists lists={view.lists} />
    </div>
  );
}

function highlighted(line: string) {
  const tokens = localSession("conch").highlights("line", line);
  return tokens.map(({ kind, from, to }, index) => (
    <span key={from} class={`token-${kind}`}>
      {line.slice(tokens[index - 1]?.to ?? 0, to)}
    </span>
  ));
}
