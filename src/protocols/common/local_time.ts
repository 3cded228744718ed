import { type Emitter, sessionState } from "../../dissect/mod.ts";
import { localUtcOffset } from "../../packet/time_zone.ts";

const UTC_OFFSET = sessionState(localUtcOffset);

/** Seconds since 1970, moved so that as UTC they show the local time. */
export function localSeconds(out: Emitter, seconds: number): number {
  return seconds + out.state(UTC_OFFSET)(seconds);
}

/** A date whose UTC parts show the local time at `seconds` since 1970. */
export function localTime(out: Emitter, seconds: number): Date {
  return new Date(localSeconds(out, seconds) * 1000);
}

/** As C's `asctime` writes it. */
export function calendarText(date: Date): string {
  const [weekday, day, month, year, time] = date.toUTCString().split(/,? /);
  return `${weekday} ${month} ${String(Number(day)).padStart(2)} ${time} ${year}`;
}
