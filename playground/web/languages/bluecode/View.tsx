import "./view.css";
import { useState } from "preact/hooks";
import type { ViewProps } from "../language";
import { Battlefield } from "./Battlefield";
import { HillMatch } from "./HillMatch";
import type { Bluecode } from "./types";

export function View(props: ViewProps<Bluecode>) {
  const [isOnHill, setOnHill] = useState(false);
  return (
    <>
      <div class="tabs battle-tabs">
        <button type="button" aria-pressed={!isOnHill} onClick={() => setOnHill(false)}>
          Battlefield
        </button>
        <button type="button" aria-pressed={isOnHill} onClick={() => setOnHill(true)}>
          Match against the hill
        </button>
      </div>
      {!isOnHill && <Battlefield {...props} />}
      <HillMatch {...props} isShown={isOnHill} onWatch={() => setOnHill(false)} />
    </>
  );
}
