import { CircleAlert, TriangleAlert } from "lucide-preact";
import type { Types } from "../engine/protocol";
import type { Bench } from "./bench";

export function Problems<T extends Types>({ bench }: { bench: Bench<T> }) {
  return (
    <ul class="problems" aria-label="Problems" aria-live="polite">
      {bench.problems.value.map(({ is_error, message, advice, place }) => (
        <li key={`${place?.file} ${place?.from} ${message}`} class={is_error ? "error" : "warning"}>
          {is_error ? <CircleAlert size={15} /> : <TriangleAlert size={15} />}
          <div>
            {place && (
              <button type="button" onClick={() => bench.reveal(place)}>
                {place.file}:{place.line}:{place.column}
              </button>
            )}
            {message}
            {advice.map((line) => (
              <small key={line}>{line}</small>
            ))}
          </div>
        </li>
      ))}
    </ul>
  );
}
