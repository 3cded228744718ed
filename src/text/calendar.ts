/**
 * Dates and times as text. Everything here takes whole seconds since 1970 and shows them as UTC. For local time, add
 * the zone's offset first.
 */

import { writeNanoseconds } from "./digits.ts";

export const SECONDS_PER_MINUTE = 60, SECONDS_PER_HOUR = 3600, SECONDS_PER_DAY = 86_400;
/** The digits of a fraction of a second that is exact to the nanosecond. */
export const FRACTION_DIGITS = 9;
const NANOSECONDS = 10 ** FRACTION_DIGITS;

export const WEEKDAYS: readonly string[] = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
export const MONTHS: readonly string[] =
  "January February March April May June July August September October November December".split(" ");

/** `Date` reaches this far on either side of 1970. A damaged pcapng timestamp can lie beyond. */
const CALENDAR_SECONDS = 8.64e12;

const ZERO = 0x30, DOT = 0x2e, Z = 0x5a;
const TWO_DIGITS = Array.from({ length: 60 }, (_, value) => String(value).padStart(2, "0"));

export function isInCalendar(seconds: number): boolean {
  return Math.abs(seconds) <= CALENDAR_SECONDS;
}

/** `2001-02-03`. As in ISO 8601, a year that does not fit four digits has a sign and six. */
export function dateText(seconds: number, separator: string = "-"): string {
  const date = new Date(seconds * 1000), year = date.getUTCFullYear();
  const sign = year < 0 ? "-" : year > 9999 ? "+" : "", digits = String(Math.abs(year)).padStart(sign ? 6 : 4, "0");
  return sign + digits + separator + TWO_DIGITS[date.getUTCMonth() + 1] + separator + TWO_DIGITS[date.getUTCDate()];
}

/** `04:05:06`, the time of day. */
export function clockText(seconds: number): string {
  const ofDay = (seconds % SECONDS_PER_DAY + SECONDS_PER_DAY) % SECONDS_PER_DAY;
  const hour = ofDay / SECONDS_PER_HOUR | 0, minute = ofDay % SECONDS_PER_HOUR / SECONDS_PER_MINUTE | 0;
  return `${TWO_DIGITS[hour]}:${TWO_DIGITS[minute]}:${TWO_DIGITS[ofDay % SECONDS_PER_MINUTE | 0]}`;
}

/** `2001-02-03 04:05:06`, or with other separators. */
export function dateTimeText(seconds: number, beforeClock: string = " ", withinDate: string = "-"): string {
  return dateText(seconds, withinDate) + beforeClock + clockText(seconds);
}

/** `Sat Feb  3 04:05:06 2001`, as C's function of this name writes it. */
export function asctime(seconds: number): string {
  const date = new Date(seconds * 1000), day = String(date.getUTCDate()).padStart(2);
  const weekday = WEEKDAYS[date.getUTCDay()].slice(0, 3), month = MONTHS[date.getUTCMonth()].slice(0, 3);
  return `${weekday} ${month} ${day} ${clockText(seconds)} ${date.getUTCFullYear()}`;
}

/** A time whose text is that of RFC 3339, to the nanosecond. Beyond the calendar, it shows a number of seconds. */
export class IsoTime {
  readonly #wholeText: string;

  /** `wholeText` is the text before the decimal point. {@link IsoTimes} supplies it. */
  constructor(readonly seconds: number, readonly nanoseconds: number, wholeText: string) {
    this.#wholeText = wholeText;
  }

  get date(): string {
    return this.#wholeText.slice(0, Math.max(0, this.#wholeText.indexOf("T")));
  }

  /** The time of day, in whole seconds. */
  get clock(): string {
    return this.#wholeText.slice(this.#wholeText.indexOf("T") + 1);
  }

  toString(): string {
    const digit = (unit: number): number => ZERO + (this.nanoseconds / unit | 0) % 10;
    // deno-fmt-ignore
    return this.#wholeText + String.fromCharCode(
      DOT, digit(1e8), digit(1e7), digit(1e6), digit(1e5), digit(1e4), digit(1e3), digit(100), digit(10), digit(1), Z,
    );
  }

  /** Writes the text as an address writes its own, and returns where it ends. */
  writeTo(view: DataView, at: number): number {
    const text = this.#wholeText, point = at + text.length;
    for (let index = 0; index < text.length; index++) view.setInt8(at + index, text.charCodeAt(index));
    const end = writeNanoseconds(view, point, this.nanoseconds);
    view.setInt8(end, Z);
    return end + 1;
  }
}

/** Makes {@link IsoTime}s. Packets come in runs within one second, so the text of the latest second is kept. */
export class IsoTimes {
  #second = NaN;
  #wholeText = "";

  of(seconds: number, nanoseconds: number): IsoTime {
    const second = seconds + Math.floor(nanoseconds / NANOSECONDS);
    if (second !== this.#second) {
      this.#second = second;
      this.#wholeText = isInCalendar(second) ? dateTimeText(second, "T") : String(second);
    }
    return new IsoTime(second, nanoseconds % NANOSECONDS | 0, this.#wholeText);
  }
}
