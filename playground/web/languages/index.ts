import { type Entry, entry } from "../app/entry";
import { bluecode } from "./bluecode";
import { bluewizards } from "./bluewizards";
import { conch } from "./conch";

export const languages: Entry[] = [entry(bluecode), entry(conch), entry(bluewizards)];
