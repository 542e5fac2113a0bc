/** Steps a second. */
export const SPEEDS = [1, 3, 10, 30, 100, 300, 1e3, 3e3, 1e4, 3e4, 1e5, Number.POSITIVE_INFINITY];

export function speedIndex(speed: number): number {
  return SPEEDS.findIndex((listed) => listed >= speed);
}
