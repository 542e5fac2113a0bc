import { signal } from "@preact/signals";

const LINGER_MILLISECONDS = 8000;
/** It may be the only way back to a deleted project. */
const UNDO_MILLISECONDS = 30_000;

export interface Notice {
  text: string;
  isWarning: boolean;
  undo?: () => void;
}

export const notices = signal<Notice[]>([]);

/** Says that something was done. The notice goes by itself. */
export function tell(text: string, undo?: () => void): void {
  const notice = post({ text, isWarning: false, undo });
  setTimeout(() => dismiss(notice), undo ? UNDO_MILLISECONDS : LINGER_MILLISECONDS);
}

/** Says that something failed. The notice stays until it is dismissed. */
export function warn(text: string): void {
  post({ text, isWarning: true });
}

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function post(notice: Notice): Notice {
  const others = notices.peek().filter((other) => other.text !== notice.text);
  notices.value = [...others.slice(-2), notice];
  return notice;
}
