import "./view.css";
import type { ViewProps } from "../language";
import { Game } from "./Game";
import { Painter } from "./Painter";
import type { HeroMesh } from "./types";

export function View(props: ViewProps<HeroMesh>) {
  return props.bench.run.focus.value.is_painting ? <Painter {...props} /> : <Game {...props} />;
}
