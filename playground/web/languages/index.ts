import { type Entry, entry } from "../app/entry";
import { bluewizards } from "./bluewizards";

export const languages: Entry[] = [entry(bluewizards)];
