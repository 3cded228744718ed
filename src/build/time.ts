/** Times as callers give them. */

import { NANOSECONDS_PER_MICROSECOND, NANOSECONDS_PER_SECOND, type Timestamp } from "../packet/packet.ts";
import { type Setting, Settings } from "./settings.ts";

/** A `Date`, a packet's timestamp, or seconds since 1970, which are rounded to microseconds. */
export type Time = Date | Timestamp | number;

/** 2024-01-01 12:00:00 UTC. It is fixed so that a fixture is the same on every run. */
export const DEFAULT_TIME = 1704110400;
/** The latest time that a pcap file can hold. */
const MAX_SECONDS = 0xffffffff;

export function timestampOf(setting: Setting): Timestamp {
  const { value } = setting;
  if (typeof value === "object" && value !== null && !(value instanceof Date)) {
    const given = new Settings(setting.name, value as Timestamp, ["seconds", "nanoseconds"]);
    const nanoseconds = given.get("nanoseconds").between(0, NANOSECONDS_PER_SECOND - 1);
    return { seconds: given.get("seconds").between(0, MAX_SECONDS), nanoseconds };
  }
  const seconds = value instanceof Date ? value.getTime() / 1000 : value;
  if (typeof seconds !== "number" || !(seconds >= 0 && seconds <= MAX_SECONDS)) {
    setting.refuse("a Date or seconds, from 1970 to 2106 (Date.now() gives milliseconds)");
  }
  const whole = Math.floor(seconds), microseconds = Math.round((seconds - whole) * 1e6);
  return later({ seconds: whole, nanoseconds: 0 }, microseconds * NANOSECONDS_PER_MICROSECOND);
}

/** Seconds, as nanoseconds. */
export function durationOf(setting: Setting): number {
  const { value } = setting, isSound = typeof value === "number" && value >= 0 && value <= MAX_SECONDS;
  return isSound ? Math.round(value * NANOSECONDS_PER_SECOND) : setting.refuse("a number of seconds, from 0");
}

export function later({ seconds, nanoseconds }: Timestamp, duration: number): Timestamp {
  const sum = nanoseconds + duration;
  return { seconds: seconds + Math.floor(sum / NANOSECONDS_PER_SECOND), nanoseconds: sum % NANOSECONDS_PER_SECOND };
}
