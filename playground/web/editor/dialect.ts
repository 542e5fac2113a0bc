/** A figure beside a line of source, such as its cost. */
export interface LineNote {
  file: string;
  line: number;
  text: string;
  /** From 0 to 1: how strongly it is shaded. */
  heat: number;
  title: string;
}

/** What the editor needs of a language. */
export interface Dialect {
  id: string;
  /** What begins a comment. */
  comment: string;
  /** Whether a file is source, for which instructions are completed. Without this, all are. */
  isCode?(name: string): boolean;
  /** Whether a file's layout is a picture, so that its lines must not be wrapped. */
  isDrawn?(name: string): boolean;
}
