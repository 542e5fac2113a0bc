import { type Entry, entry } from "../app/entry";
import { bluecode } from "./bluecode";
import { bluewizards } from "./bluewizards";
import { conch } from "./conch";
import { evochora } from "./evochora";
import { heromesh } from "./heromesh";

export const languages: Entry[] = [
  entry(bluecode),
  entry(evochora),
  entry(heromesh),
  entry(conch),
  entry(bluewizards),
];
