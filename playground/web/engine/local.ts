import { Session } from "#bindings";

const sessions = new Map<string, Session>();

/** A session on the page's own thread. It is for what takes no time, and never runs a program. */
export function localSession(language: string): Session {
  const session = sessions.get(language) ?? new Session(language);
  sessions.set(language, session);
  return session;
}
