import { ChevronDown, ChevronUp, LocateFixed } from "lucide-preact";
import { Button } from "../../ui/Button";
import type { ViewProps } from "../language";
import type { BlueWizards } from "./types";

export function Layers({ bench: { run }, view: { layer, layers, shape } }: ViewProps<BlueWizards>) {
  const isFollowing = run.focus.value.layer === undefined;
  // The view shows a layer only some time after it is chosen.
  const chosen = run.focus.value.layer ?? layer;
  const show = (layer: number | undefined) => run.look({ layer });
  return (
    <>
      <Button
        icon={ChevronDown}
        label="Layer below"
        disabled={chosen === 0}
        onClick={() => show(chosen - 1)}
      />
      <span title={`Layers with code: ${layers.join(", ")}`}>Layer {layer}</span>
      <Button
        icon={ChevronUp}
        label="Layer above"
        disabled={chosen + 1 >= shape[0]}
        onClick={() => show(chosen + 1)}
      />
      <Button
        icon={LocateFixed}
        label="Follow the wizard"
        pressed={isFollowing}
        onClick={() => show(isFollowing ? layer : undefined)}
      />
    </>
  );
}
