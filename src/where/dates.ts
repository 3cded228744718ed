/** Dates and times, in the spellings that people paste from Wireshark, logs and other programs. */

import { nanosecondsOf } from "../fields/time.ts";
import { FRACTION_DIGITS, MONTHS, SECONDS_PER_DAY, SECONDS_PER_HOUR, SECONDS_PER_MINUTE } from "../text/calendar.ts";
import type { UtcOffset } from "../text/time_zone.ts";

const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?`;
const YEAR = String.raw`(?<year>\d{4}|[+-]\d{6})`,
  MONTH = String.raw`(?<month>[a-z]{3,9})`,
  DAY = String.raw`(?<day>\d\d?)`;
const CLOCK = String.raw`(?<hour>\d\d?)(?::(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d{1,9}))?)?)?` +
  String.raw`(?: ?(?<half>[ap]m))?`;
const ZONE = String.raw`(?: ?(?<zone>[a-z]{1,4}|(?:utc|gmt)?[+-]\d\d?(?::?\d\d)?))?`;

const SPELLINGS = [
  // 2024-01-31T12:00:00.5+01:00, or any beginning of it.
  String.raw`${YEAR}(?:[-/](?<month>\d\d?)(?:[-/]${DAY}(?:[t ]${CLOCK}${ZONE})?)?)?`,
  // Wireshark's Jan 31, 2024 12:00:00 CET.
  `${WEEKDAY}${MONTH} ${DAY},? ${YEAR}(?:,? ${CLOCK}${ZONE})?`,
  // HTTP's Wed, 31 Jan 2024 12:00:00 GMT, and a web server's 31/Jan/2024:12:00:00 +0100.
  `${WEEKDAY}${DAY}[ /-]${MONTH}[ /-]${YEAR}(?:[ :]${CLOCK}${ZONE})?`,
  // The date command's Wed Jan 31 12:00:00 UTC 2024, and OpenSSL's Jan 31 12:00:00 2024 GMT.
  `${WEEKDAY}${MONTH} ${DAY} ${CLOCK}${ZONE} ${YEAR}`,
  `${WEEKDAY}${MONTH} ${DAY} ${CLOCK} ${YEAR}${ZONE}`,
].map((spelling) => new RegExp(`^${spelling}$`));

/** Hours east of UTC. */
// deno-fmt-ignore
const ZONES: ReadonlyMap<string, number> = new Map(Object.entries({
  z: 0, ut: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, cest: 2, eet: 2, eest: 3, msk: 3, hkt: 8, sgt: 8,
  awst: 8, jst: 9, kst: 9, acst: 9.5, aest: 10, acdt: 10.5, aedt: 11, nzst: 12, nzdt: 13,
  edt: -4, est: -5, cdt: -5, mdt: -6, mst: -7, pdt: -7, pst: -8,
}));
/** Several places use each of these names, so they count only where they are local time. */
const SHARED_ZONES: ReadonlyMap<string, readonly number[]> = new Map([["cst", [-6, 8]], ["ist", [5.5]]]);

/** A date as it was written. */
interface WrittenDate {
  /** Since 1970, as if the zone were UTC. */
  readonly seconds: number;
  readonly nanoseconds: number;
  readonly zone: string | undefined;
}

export function parseDate(text: string): WrittenDate | undefined {
  const plain = text.trim().replace(/\s+/g, " ").toLowerCase();
  for (const spelling of SPELLINGS) {
    const parts = spelling.exec(plain)?.groups;
    if (parts !== undefined) return writtenDate(parts);
  }
}

function writtenDate(parts: Partial<Record<string, string>>): WrittenDate | undefined {
  const { year, month = "1", day = 1, hour = 0, minute = 0, second = 0, fraction = "", half, zone } = parts;
  const monthIndex = (Number(month) || MONTHS.findIndex((name) => name.toLowerCase().startsWith(month)) + 1) - 1;
  const hours = half === undefined ? +hour : +hour % 12 + (half === "pm" ? 12 : 0);
  const date = new Date(0);
  date.setUTCFullYear(Number(year), monthIndex, +day);
  // A day that the month lacks has rolled over into another. Second 60 is a leap second.
  if (date.getUTCMonth() !== monthIndex || +hour > (half ? 12 : 23) || +minute > 59 || +second > 60) return undefined;
  const seconds = date.setUTCHours(hours, +minute, +second) / 1000;
  return { seconds, nanoseconds: Number(fraction.padEnd(FRACTION_DIGITS, "0")), zone };
}

/**
 * The moments that a date may stand for, in nanoseconds since 1970. There is none for an unknown zone or a local time
 * that the clocks skip, and there are two for one that they repeat.
 */
export function momentsOf({ seconds, nanoseconds, zone }: WrittenDate, local: UtcOffset): bigint[] {
  const stated = zone === undefined ? undefined : offsetOf(zone);
  const candidates = (): number[] =>
    zone === undefined
      ? [...new Set([local(seconds - SECONDS_PER_DAY), local(seconds + SECONDS_PER_DAY)])]
      : (SHARED_ZONES.get(zone) ?? []).map((hours) => hours * SECONDS_PER_HOUR);
  const offsets = stated === undefined ? candidates().filter((offset) => local(seconds - offset) === offset) : [stated];
  return offsets.map((offset) => nanosecondsOf({ seconds: seconds - offset, nanoseconds }));
}

function offsetOf(zone: string): number | undefined {
  const named = ZONES.get(zone);
  if (named !== undefined) return named * SECONDS_PER_HOUR;
  const [, sign, hours, minutes = 0] = /([+-])(\d\d?):?(\d\d)?$/.exec(zone) ?? [];
  if (sign === undefined || +hours > 23 || +minutes > 59) return undefined;
  return (sign === "-" ? -1 : 1) * (+hours * SECONDS_PER_HOUR + +minutes * SECONDS_PER_MINUTE);
}

/** The moment that a field's text names, if it names one. Protocols that give no zone mean UTC. */
export function momentIn(text: string): bigint | undefined {
  const date = parseDate(text);
  return date && momentsOf(date, () => 0).at(0);
}
