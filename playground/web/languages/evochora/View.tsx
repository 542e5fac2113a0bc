import "./view.css";
import type { ViewProps } from "../language";
import { Code } from "./Code";
import { Dish } from "./Dish";
import { Graphs } from "./Graphs";
import type { Evochora } from "./types";

export function View(props: ViewProps<Evochora>) {
  return (
    <>
      <div class="world">
        <Dish {...props} />
        {props.bench.run.focus.value.shows_code && <Code {...props} />}
      </div>
      <Graphs {...props} />
    </>
  );
}
