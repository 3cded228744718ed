import type { Slots } from "../connections/slots.ts";

/**
 * A warning for each limit that has cost the run something. `tables` are all of its tables of flows, and `names` are what
 * the user calls the limits that can be set, if not what the library does.
 */
export function limitsReached(tables: readonly Slots[], names: Readonly<Record<string, string>> = {}): string[] {
  const counts = new Map<string, number>();
  for (const { limits } of tables) {
    for (const [loss, count] of limits.losses) counts.set(loss, count + (counts.get(loss) ?? 0));
  }
  return [...counts].map(([loss, count]) =>
    `${loss.replace(/\w+/g, (word) => Object.hasOwn(names, word) ? names[word] : word)}: ${count}`
  );
}
