import { type Emitter, sessionState } from "../../dissect/mod.ts";
import { localUtcOffset } from "../../packet/time_zone.ts";

const UTC_OFFSET = sessionState(localUtcOffset);

/** A date whose UTC parts show the local time at `seconds` since 1970. */
export function localTime(out: Emitter, seconds: number): Date {
  return new Date((seconds + out.state(UTC_OFFSET)(seconds)) * 1000);
}

/** As C's `asctime` writes it. */
export function calendarText(date: Date): string {
  const [weekday, day, month, year, time] = date.toUTCString().split(/,? /);
  return `${weekday} ${month} ${String(Number(day)).padStart(2)} ${time} ${year}`;
}
