import * as v from "valibot";

const VERSION = 1;

const stored = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    version: v.literal(VERSION),
    project: v.string(),
    options: v.unknown(),
    moves: v.array(v.string()),
  }),
);

/** Moves as JSON, with the key and the options of the project that they were made in. */
export function serializeMoves(project: string, options: unknown, moves: string[]): string {
  return JSON.stringify({ version: VERSION, project, options, moves });
}

/** The stored moves, or none if they cannot be read or were made elsewhere, as in another level. */
export function deserializeMoves(json: unknown, project: string, options: unknown): string[] {
  const { success, output } = v.safeParse(stored, json);
  if (!success || output.project !== project) return [];
  return JSON.stringify(output.options) === JSON.stringify(options) ? output.moves : [];
}
