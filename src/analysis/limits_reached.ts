import type { Slots } from "../connections/slots.ts";
import type { Tracker } from "./tracker.ts";

/** What the library calls the limits that can be raised. */
const NAMES = { maxStreams: "maxStreams", fragmentBytes: "fragmentBytes" };

/** A warning for each limit that has cost the run something. `tables` are all of its tables of flows. */
export function limitsReached(
  tracker: Tracker | undefined,
  tables: readonly Slots[],
  names: typeof NAMES = NAMES,
): string[] {
  const counts = tracker?.streams?.context.counts;
  const limits = [
    [`flows ended early to stay within ${names.maxStreams}`, tables.reduce((sum, { evicted }) => sum + evicted, 0)],
    [`incomplete datagrams given up to stay within ${names.fragmentBytes}`, tracker?.evictedDatagrams],
    ["messages skipped, wholly or in part, for being over 1 MiB", counts?.messages],
    ["requests given up because too many waited on one connection", counts?.requests],
    ["connections whose messages were dropped to stay within the limit on streams' memory", counts?.connections],
  ];
  return limits.filter(([, count]) => count).map(([what, count]) => `${what}: ${count}`);
}
