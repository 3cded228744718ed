/** Readers of option values. Each throws `complaint` when the text will not do. */

const SIZE_UNITS: Readonly<Record<string, number>> = { "": 1_000_000, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 };
const SECONDS_PER_UNIT: Readonly<Record<string, number>> = { ms: 0.001, s: 1, m: 60, h: 3600, d: 86400 };

export function integer(text: string, complaint: string, min = 1, max = Number.MAX_SAFE_INTEGER): number {
  const value = /^\s*\+?(\d+|0x[\da-f]+)$/i.test(text) ? Number(text.replace("+", "")) : NaN;
  if (value >= min && value <= max) return value;
  throw new Error(complaint);
}

export function oneOf<const Choice extends string>(
  text: string,
  choices: readonly Choice[],
  complaint: string,
): Choice {
  const choice = choices.find((choice) => choice === text.toLowerCase());
  if (choice !== undefined) return choice;
  throw new Error(`${complaint} (choose from ${choices.join(", ")})`);
}

/** Bytes, from a number of millions, or of KiB, MiB or GiB with the suffix k, m or g. */
export function fileSize(text: string, complaint: string): number {
  const [, digits = "", unit = ""] = /^(\d+)([kmg]?)$/.exec(text.toLowerCase()) ?? [];
  return integer(digits, complaint) * SIZE_UNITS[unit];
}

/** Seconds, from the likes of `90`, `1.5m` and `1h30m`. */
export function duration(text: string, complaint: string): number {
  let seconds = 0;
  const rest = text.replace(/(\d+(?:\.\d+)?)(ms|[smhd]|$)/gy, (_, amount: string, unit: string) => {
    seconds += Number(amount) * SECONDS_PER_UNIT[unit || "s"];
    return "";
  });
  if (rest === "" && seconds > 0) return seconds;
  throw new Error(complaint);
}

/** The path for an option that takes one file. As in tcpdump the last wins, but not silently. */
export function onlyFile(
  { warnings }: { warnings: string[] },
  flag: string,
  earlier: string | undefined,
  path: string,
): string {
  if (earlier !== undefined && earlier !== path) {
    warnings.push(`only the last ${flag} counts, so ${earlier} is ignored`);
  }
  return path;
}

export function fieldNames(text: string): string[] {
  const names = text.split(",").map((name) => name.trim());
  if (names.includes("")) throw new Error(`a field name is missing in '${text}'`);
  return names;
}
