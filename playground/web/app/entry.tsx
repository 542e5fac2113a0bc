import type { LucideIcon } from "lucide-preact";
import type { ComponentType } from "preact";
import { Workbench } from "../bench/Workbench";
import type { Types } from "../engine/protocol";
import type { Language } from "../languages/language";
import { Poster } from "./Poster";

/** A language without its types, so that all five fit in one list. */
export interface Entry {
  id: string;
  name: string;
  summary: string;
  icon: LucideIcon;
  Workbench: ComponentType<{ link: string }>;
  Poster: ComponentType<{ isStill: boolean }>;
}

export function entry<T extends Types>(language: Language<T>): Entry {
  const { id, name, summary, icon } = language;
  return {
    id,
    name,
    summary,
    icon,
    Workbench: (props) => <Workbench language={language} {...props} />,
    Poster: (props) => <Poster language={language} {...props} />,
  };
}
