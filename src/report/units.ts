/** Amounts as people read them. */

const PREFIXES = ["", "k", "M", "G", "T", "P"], STEP = 1000;

export function countText(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Three significant digits and a decimal prefix. */
export function amountText(amount: number, unit: string): string {
  let power = 0;
  while (power < PREFIXES.length - 1 && Number(amount.toPrecision(3)) >= STEP ** (power + 1)) power++;
  return `${Number((amount / STEP ** power).toPrecision(3))} ${PREFIXES[power]}${unit}`;
}

const TIME_UNITS = [[2 * 86400, 86400, "d"], [2 * 3600, 3600, "h"], [120, 60, "min"], [1, 1, "s"], [
  1e-3,
  1e-3,
  "ms",
]] as const;

export function durationText(seconds: number): string {
  if (seconds === 0) return "0";
  const [, size, unit] = TIME_UNITS.find(([from]) => Math.abs(seconds) >= from) ?? [0, 1e-6, "µs"];
  return `${Number((seconds / size).toPrecision(3))} ${unit}`;
}

/** `2024-01-01 12:00:00.000`, in UTC. */
export function timeText(milliseconds: number): string {
  return new Date(milliseconds).toJSON()?.replace("T", " ").slice(0, -1) ?? "";
}
