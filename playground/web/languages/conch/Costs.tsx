import type { ConchCost } from "#bindings";
import type { Bench } from "../../bench/bench";
import { toned } from "../../ui/theme";
import { grouped } from "../../ui/words";
import type { Conch } from "./types";

const SHOWN_LINES = 200;

/** The lines, the dearest first. */
export function Costs({ bench, costs }: { bench: Bench<Conch>; costs: ConchCost[] }) {
  const dearest = costs.toSorted((a, b) => b.cycles - a.cycles).slice(0, SHOWN_LINES);
  const most = dearest[0]?.cycles || 1;
  return (
    <section class="panel conch-costs" aria-label="Costs">
      <table>
        <thead>
          <tr>
            <th>Where the cycles go</th>
            <th>Price</th>
            <th>Runs</th>
            <th>Cycles</th>
            <th />
          </tr>
        </thead>
        <tbody>
          {dearest.map(
            ({ place, thread, command, is_hidden, price, explanation, count, cycles }) => (
              <tr key={`${thread} ${place.from} ${is_hidden}`} style={toned(thread)}>
                <th>
                  <button type="button" onClick={() => bench.reveal(place)}>
                    <small>{place.line}</small> <code>{command}</code>
                  </button>
                </th>
                <td title={explanation}>{price}</td>
                <td>{grouped(count)}</td>
                <td>{grouped(cycles)}</td>
                <td>
                  <span class="meter">
                    <i style={{ width: `${(cycles / most) * 100}%` }} />
                  </span>
                </td>
              </tr>
            ),
          )}
        </tbody>
      </table>
    </section>
  );
}
