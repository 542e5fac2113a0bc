import type { Types } from "../engine/protocol";
import type { Language } from "../languages/language";
import type { Bench } from "./bench";

export interface BenchProps<T extends Types> {
  bench: Bench<T>;
  language: Language<T>;
}
