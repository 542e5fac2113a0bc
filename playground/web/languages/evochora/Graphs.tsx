import { useState } from "preact/hooks";
import type { WorldSample } from "#bindings";
import { toned } from "../../ui/theme";
import { grouped, shortened } from "../../ui/words";
import type { ViewProps } from "../language";
import type { Evochora } from "./types";

const MEASURES = [
  { key: "population", title: "Population", tone: 2 },
  { key: "genomes", title: "Genomes", tone: 3 },
  { key: "mean_generation", title: "Mean generation", tone: 0 },
  { key: "mean_energy", title: "Mean energy", tone: 4 },
] as const;

/** The run so far, each measure from 0 to its peak. Pointing at one graph reads them all. */
export function Graphs({ view: { samples } }: ViewProps<Evochora>) {
  const [share, setShare] = useState<number>();
  const end = samples.at(-1)?.tick || 1;
  const read = samples.findLast(({ tick }) => tick <= (share ?? 1) * end);
  const across = ({ tick }: WorldSample) => (tick / end) * 100;

  return (
    <section class="graphs" aria-label="Graphs">
      {MEASURES.map(({ key, title, tone }) => {
        const known = samples.filter((sample) => sample[key] !== undefined);
        const peak = Math.max(0, ...known.map((sample) => sample[key] ?? 0));
        const points = known.map(
          (it) => `${across(it)},${100 - ((it[key] ?? 0) / (peak || 1)) * 100}`,
        );
        const [value, last] = [read?.[key], known.at(-1)];
        return (
          <figure key={key} class="panel" style={toned(tone)} data-measure={key}>
            <h3>{title}</h3>
            <p>
              <b>{value === undefined ? "–" : rounded(value)}</b>
              <small>
                {share === undefined
                  ? `peak ${shortened(peak)}`
                  : `tick ${grouped(read?.tick ?? 0)}`}
              </small>
            </p>
            <svg
              viewBox="0 0 100 100"
              preserveAspectRatio="none"
              role="img"
              aria-label={`${title} from tick 0 to ${grouped(end)}`}
              onPointerMove={({ clientX, currentTarget }) => {
                const { left, width } = currentTarget.getBoundingClientRect();
                setShare(Math.max(0, (clientX - left) / width));
              }}
              onPointerLeave={() => setShare(undefined)}
            >
              <polygon points={`0,100 ${points.join(" ")} ${last ? across(last) : 0},100`} />
              <polyline points={points.join(" ")} />
              <path
                d={`M0 100H100${share !== undefined && read ? `M${across(read)} 0V100` : ""}`}
              />
            </svg>
          </figure>
        );
      })}
    </section>
  );
}

function rounded(value: number): string {
  return grouped(value < 100 ? Math.round(value * 10) / 10 : Math.round(value));
}
