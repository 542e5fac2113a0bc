import type { Bench } from "../../bench/bench";
import { NumberField, Switch } from "../../ui/fields";
import type { BlueWizards } from "./types";

export function Options({ bench: { work } }: { bench: Bench<BlueWizards> }) {
  const { apples, random_omens } = work.project.value.options;
  return (
    <>
      <NumberField
        label="Apples"
        value={apples}
        min={1}
        max={Number.MAX_SAFE_INTEGER}
        placeholder="immortal"
        onChange={(apples) => work.setOptions({ apples })}
      />
      <Switch
        label="Random omens"
        value={random_omens}
        onChange={(random_omens) => work.setOptions({ random_omens })}
      />
    </>
  );
}
