import { Eye, Square, Trophy } from "lucide-preact";
import { useState } from "preact/hooks";
import type { BattleScore, ProjectFile } from "#bindings";
import { Button } from "../../ui/Button";
import { NumberField } from "../../ui/fields";
import { stem } from "../../work/project";
import type { ViewProps } from "../language";
import { facing, hill } from "./hill";
import { Match, total } from "./match";
import type { Bluecode } from "./types";

interface Props extends ViewProps<Bluecode> {
  isShown: boolean;
  onWatch(): void;
}

/** The warrior in the editor, against every shipped one. */
export function HillMatch({ bench, view, isShown, onWatch }: Props) {
  const [rounds, setRounds] = useState(20);
  const [match, setMatch] = useState<Match>();
  const { files } = bench.work.project.value;
  const warriors = files.filter(({ name }) => view.warriors.some(({ file }) => file === name));
  const warrior = warriors.find((file) => file === bench.work.file.value) ?? warriors[0];
  if (!isShown || !warrior) return null;

  const scored = files.find(({ name }) => name === match?.warrior.name);
  const watch = (rival: ProjectFile) => {
    bench.work.change({ files: facing(files, scored ?? warrior, rival) });
    onWatch();
    void bench.flush();
    void bench.run.play();
  };
  const scores = match?.scores.value ?? [];

  return (
    <section class="panel hill" aria-label="Hill">
      <div class="row">
        {match?.isPlaying.value ? (
          <Button icon={Square} kind="outlined" onClick={() => bench.cancel()}>
            Stop
          </Button>
        ) : (
          <Button
            icon={Trophy}
            kind="primary"
            onClick={() => setMatch(new Match(bench, warrior, rounds))}
          >
            Fight with {stem(warrior.name)}
          </Button>
        )}
        <NumberField
          label="Rounds each"
          value={rounds}
          min={1}
          max={10_000}
          onChange={(count = 1) => setRounds(count)}
        />
        {match && scored?.content !== match.warrior.content && (
          <small>The warrior has changed since this match.</small>
        )}
      </div>
      <table>
        <thead>
          <tr>
            <th>Rival</th>
            <th />
            <th>Won</th>
            <th>Drawn</th>
            <th>Lost</th>
            <th>Points</th>
            <th />
          </tr>
        </thead>
        <tbody>
          {(match?.rivals ?? hill).map((rival, index) => (
            <tr key={rival.name}>
              <th>{stem(rival.name)}</th>
              <Figures score={scores[index]} />
              <td>
                <Button
                  icon={Eye}
                  label={`Watch ${stem(rival.name)}`}
                  onClick={() => watch(rival)}
                />
              </td>
            </tr>
          ))}
        </tbody>
        {match && (
          <tfoot>
            <tr>
              <th>{stem(match.warrior.name)} in all</th>
              <Figures score={total(scores)} />
              <td />
            </tr>
          </tfoot>
        )}
      </table>
    </section>
  );
}

function Figures({ score }: { score: BattleScore | undefined }) {
  return (
    <>
      <td>
        <span class="meter">
          <i style={{ flex: score?.wins ?? 0, background: "var(--good)" }} />
          <i style={{ flex: score?.draws ?? 0, background: "var(--line)" }} />
          <i style={{ flex: score?.losses ?? 0, background: "var(--error)" }} />
        </span>
      </td>
      <td>{score?.wins}</td>
      <td>{score?.draws}</td>
      <td>{score?.losses}</td>
      <td>{score?.points}</td>
    </>
  );
}
