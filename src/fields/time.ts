/** Arithmetic on times and intervals, exact to the nanosecond. */

import { NANOSECONDS_PER_SECOND, type Timestamp } from "../packet/packet.ts";

const BILLION = BigInt(NANOSECONDS_PER_SECOND);

export function nanosecondsOf({ seconds, nanoseconds }: Timestamp): bigint {
  return nanosecondsIn(seconds, nanoseconds);
}

export function nanosecondsBetween(earlier: Timestamp, later: Timestamp): bigint {
  return nanosecondsIn(later.seconds - earlier.seconds, later.nanoseconds - earlier.nanoseconds);
}

/** A time as nanoseconds, from two whole numbers. */
export function nanosecondsIn(seconds: number, nanoseconds: number): bigint {
  // V8 converts in place what it knows to be 32 bits, and calls its runtime for any other number.
  return (seconds | 0) === seconds && (nanoseconds | 0) === nanoseconds
    ? BigInt(seconds | 0) * BILLION + BigInt(nanoseconds | 0)
    : BigInt(seconds) * BILLION + BigInt(nanoseconds);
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
