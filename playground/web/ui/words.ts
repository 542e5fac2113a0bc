export function grouped(number: number): string {
  return number.toLocaleString("en");
}

const compact = new Intl.NumberFormat("en", { notation: "compact" });

/** A number in few characters: "200K". */
export function shortened(number: number): string {
  return compact.format(number);
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}
