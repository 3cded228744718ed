/** Calendar times, without `Date`, whose text costs more than the rest of a packet's. */

import type { Printable } from "../../dissect/mod.ts";
import { SECONDS_PER_DAY, SECONDS_PER_HOUR, SECONDS_PER_MINUTE } from "../../packet/time_zone.ts";

/** The Gregorian calendar repeats every 400 years. With years that begin in March, leap days come last. */
const DAYS_PER_CYCLE = 146_097, DAYS_PER_FOUR_YEARS = 1461, DAYS_FROM_MARCH_0_TO_1970 = 719_468;
/** From March on, months have 31, 30, 31, 30 and 31 days over and over. */
const DAYS_PER_FIVE_MONTHS = 153, MARCH = 3, MONTHS = 12;

/** Whole seconds since 1970, of a year up to 9999, as `2001-02-03 04:05:06` or with other separators. */
export function utcTime(seconds: number, beforeClock: string = " ", withinDate: string = "-"): Printable {
  const days = Math.floor(seconds / SECONDS_PER_DAY), clock = seconds - days * SECONDS_PER_DAY;
  const [year, month, day] = dateOf(days);
  return {
    printTo(out) {
      out.uint(year).text(withinDate).padded(month, 2).text(withinDate).padded(day, 2).text(beforeClock);
      out.padded(clock / SECONDS_PER_HOUR | 0, 2).text(":");
      out.padded(clock % SECONDS_PER_HOUR / SECONDS_PER_MINUTE | 0, 2).text(":").padded(clock % SECONDS_PER_MINUTE, 2);
    },
  };
}

/** It counts in quarter days, in which the average century and the average year of four are whole numbers. */
function dateOf(daysSince1970: number): [year: number, month: number, day: number] {
  const quarters = 4 * (daysSince1970 + DAYS_FROM_MARCH_0_TO_1970) + 3, ofCentury = quarters % DAYS_PER_CYCLE | 3;
  const year = 100 * (quarters / DAYS_PER_CYCLE | 0) + (ofCentury / DAYS_PER_FOUR_YEARS | 0);
  const fifths = 5 * (ofCentury % DAYS_PER_FOUR_YEARS >> 2) + 2;
  const month = MARCH + (fifths / DAYS_PER_FIVE_MONTHS | 0), day = 1 + (fifths % DAYS_PER_FIVE_MONTHS / 5 | 0);
  return month > MONTHS ? [year + 1, month - MONTHS, day] : [year, month, day];
}
