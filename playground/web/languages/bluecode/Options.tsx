import { SlidersHorizontal } from "lucide-preact";
import type { Bench } from "../../bench/bench";
import { Button } from "../../ui/Button";
import { NumberField, Switch } from "../../ui/fields";
import { messageOf, warn } from "../../ui/notices";
import { stem } from "../../work/project";
import { hill, joinedBy } from "./hill";
import type { Bluecode } from "./types";

export function Options({ bench }: { bench: Bench<Bluecode> }) {
  const { work } = bench;
  const { files, options } = work.project.value;

  const showParameters = async () => {
    const existing = files.find(({ name }) => name.endsWith(".params"));
    const name = existing?.name ?? "battle.params";
    if (!existing) work.write({ name, content: String(await bench.ask("parameters")) });
    work.show(name);
  };

  return (
    <>
      <NumberField
        label="Round"
        value={options.round + 1}
        min={1}
        max={2 ** 32}
        onChange={(round = 1) => work.setOptions({ round: round - 1 })}
      />
      <select
        aria-label="Add a rival"
        value=""
        onChange={({ currentTarget: select }) => {
          const rival = hill.find(({ name }) => name === select.value);
          select.value = "";
          if (rival) work.change({ files: joinedBy(files, rival) });
        }}
      >
        <option value="">Add a rival</option>
        {hill.map(({ name }) => (
          <option key={name} value={name}>
            {stem(name)}
          </option>
        ))}
      </select>
      <Switch
        label="Shared steps"
        value={options.shares_steps}
        onChange={(shares_steps) => work.setOptions({ shares_steps })}
      />
      <Button
        icon={SlidersHorizontal}
        label="Parameters"
        onClick={() => showParameters().catch((error) => warn(messageOf(error)))}
      />
    </>
  );
}
