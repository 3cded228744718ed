/** Most captures need only the everyday protocols, so the rest are loaded when a packet is postponed for one. */

import type { Tables } from "../dissect/tables.ts";
import type { Settings } from "./settings.ts";

/** Once it has given up root or its permissions, a run may be unable to load anything. */
export function loadsAllAtOnce({ live, user, dissect: { decode, packetType } }: Settings): boolean {
  return live || user !== undefined || decode.length > 0 || packetType !== undefined;
}

/** For a postponed packet, which may be postponed once more: first the housekeeping protocols, and then all. */
export async function loadMore(tables: Tables): Promise<void> {
  const { bindHousekeeping } = await import("../protocols/bindings/housekeeping.ts");
  if (!bindHousekeeping(tables)) await loadAll(tables);
}

export async function loadAll(tables: Tables): Promise<void> {
  (await import("../protocols/mod.ts")).completeTables(tables);
}
