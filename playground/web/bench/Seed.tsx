import { Dices } from "lucide-preact";
import { Button } from "../ui/Button";
import type { Work } from "../work/work";

export function Seed<Options>({ work, empty }: { work: Work<Options>; empty?: string }) {
  const roll = () => work.change({ seed: String(Math.floor(Math.random() * 1e6)) });
  return (
    <div class="field">
      <label class="field">
        Seed
        <input
          class="seed"
          inputMode="numeric"
          maxLength={20}
          placeholder={empty}
          value={work.project.value.seed}
          onInput={(event) => work.change({ seed: event.currentTarget.value })}
        />
      </label>
      <Button icon={Dices} label="Another seed" onClick={roll} />
    </div>
  );
}
