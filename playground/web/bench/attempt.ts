import { Cancelled } from "../engine/engine";
import { messageOf, warn } from "../ui/notices";
import { Refused } from "./bench";

/** Does what the user asked for, or else tells them why it failed and where. */
export async function attempt<R>(failure: string, act: () => Promise<R>): Promise<R | undefined> {
  try {
    return await act();
  } catch (error) {
    const place = error instanceof Refused ? error.problems[0]?.place : undefined;
    const where = place ? `${place.file}:${place.line}: ` : "";
    if (!(error instanceof Cancelled)) warn(`${failure}: ${where}${messageOf(error)}`);
    return undefined;
  }
}
