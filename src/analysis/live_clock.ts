/** On a silent link the clock stands in for capture time, a little behind so that no packet is still on its way. */

import { KEY_WAIT_SECONDS } from "../dissect/key_log.ts";

export const TICK_SECONDS = 1;
const LAG_SECONDS = 1;

/** The time, in seconds, before which no more packets will come. */
export function quietTime(waitsForKeys: boolean): number {
  return Date.now() / 1000 - LAG_SECONDS - (waitsForKeys ? KEY_WAIT_SECONDS : 0);
}
