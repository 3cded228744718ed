/** Times and intervals, kept and written to the nanosecond. */

import { writeUint } from "../dissect/digits.ts";
import { NANOSECONDS_PER_SECOND, type Timestamp } from "../packet/packet.ts";

export const FRACTION_DIGITS = 9;
const BILLION = BigInt(NANOSECONDS_PER_SECOND), ZERO = 0x30, LETTER_Z = 0x5a;

export function nanosecondsOf({ seconds, nanoseconds }: Timestamp): bigint {
  // The engine converts in place what it knows to be 32 bits, and calls its runtime for any other number.
  return (seconds | 0) === seconds && (nanoseconds | 0) === nanoseconds
    ? BigInt(seconds | 0) * BILLION + BigInt(nanoseconds | 0)
    : BigInt(seconds) * BILLION + BigInt(nanoseconds);
}

export function nanosecondsBetween(earlier: Timestamp, later: Timestamp): bigint {
  return nanosecondsOf({
    seconds: later.seconds - earlier.seconds,
    nanoseconds: later.nanoseconds - earlier.nanoseconds,
  });
}

/** As exact as a number can be, where subtracting two numbers of seconds would lose the microseconds. */
export function secondsBetween(earlier: Timestamp, later: Timestamp): number {
  const nanoseconds = (later.seconds - earlier.seconds) * NANOSECONDS_PER_SECOND + later.nanoseconds -
    earlier.nanoseconds;
  return nanoseconds / NANOSECONDS_PER_SECOND;
}

export function compareTimes(left: Timestamp, right: Timestamp): number {
  return left.seconds - right.seconds || left.nanoseconds - right.nanoseconds;
}

export function secondsOf({ seconds, nanoseconds }: Timestamp): number {
  return seconds + nanoseconds / NANOSECONDS_PER_SECOND;
}

/** Past the year 2200, a time is some writer's mistake. */
const LATEST_PLAUSIBLE_SECONDS = 2 ** 33;

/** The seconds by which streams expire. An absurd time counts as none, or it would end them all and stop the clock. */
export function clockOf(time: Timestamp): number {
  return Math.abs(time.seconds) < LATEST_PLAUSIBLE_SECONDS ? secondsOf(time) : -Infinity;
}

/** The text of a time as far as the decimal point, whole and in its two parts. Past the calendar, it is a number. */
interface SecondText {
  readonly text: string;
  readonly date: string;
  readonly clock: string;
}

/** A time in UTC that writes itself as RFC 3339 has it. */
export class IsoTime implements Timestamp {
  declare readonly seconds: number;
  declare readonly nanoseconds: number;
  declare readonly second: SecondText;

  constructor(seconds: number, nanoseconds: number, second: SecondText) {
    this.seconds = seconds;
    this.nanoseconds = nanoseconds;
    this.second = second;
  }

  /** Returns where the text ends. */
  writeTo(view: DataView, at: number): number {
    const { text } = this.second, point = at + text.length - 1;
    // With a 1 in front the fraction has its leading zeros, and the point then takes the 1's place.
    const end = writeUint(view, point, NANOSECONDS_PER_SECOND + this.nanoseconds);
    for (let index = 0; index < text.length; index++) view.setInt8(at + index, text.charCodeAt(index));
    view.setInt8(end, LETTER_Z);
    return end + 1;
  }

  toString(): string {
    return this.second.text + fractionText(this.nanoseconds);
  }
}

/** Makes such times. They come in runs within one second, whose text is shared. */
export class IsoTimes {
  #second = NaN;
  #secondText: SecondText = { text: "", date: "", clock: "" };

  of(seconds: number, nanoseconds: number): IsoTime {
    const second = seconds + Math.floor(nanoseconds / NANOSECONDS_PER_SECOND);
    if (second !== this.#second) {
      this.#second = second;
      const text = new Date(second * 1000).toJSON()?.slice(0, -"000Z".length) ?? `${second}.`, at = text.indexOf("T");
      this.#secondText = { text, date: text.slice(0, Math.max(0, at)), clock: text.slice(at + 1) };
    }
    return new IsoTime(second, nanoseconds % NANOSECONDS_PER_SECOND | 0, this.#secondText);
  }
}

/** Nine digits and `Z`, made in one piece. */
function fractionText(nanoseconds: number): string {
  const digit = (unit: number): number => ZERO + (nanoseconds / unit | 0) % 10;
  // deno-fmt-ignore
  return String.fromCharCode(
    digit(1e8), digit(1e7), digit(1e6), digit(1e5), digit(1e4), digit(1e3), digit(100), digit(10), digit(1), LETTER_Z,
  );
}
