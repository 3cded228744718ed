/** What a recipe file exports. */

import { packet } from "../../src/build/mod.ts";
import type { Packet } from "../../src/packet/packet.ts";
import { bytes, type Part, size } from "./_bytes.ts";

export interface Recipe {
  /** The default is Ethernet. */
  readonly linkType?: number;
  /** Flags to record tcpdump's text for, besides the usual ones. */
  readonly flags?: readonly string[];
  /** Set where the installed tcpdump cannot decode the packets. No text is recorded, and a test of its own checks ours. */
  readonly beyondTcpdump?: boolean;
  /** Their times are replaced, so that they are a millisecond apart. */
  readonly packets: readonly (Part | Packet)[];
}

/** A recipe file's default export: captures by name. */
export type Recipes = Readonly<Record<string, Recipe>>;

/** A packet of which only the first bytes were captured. A negative count says how many are missing. */
export const cut = (count: number, whole: Part): Packet =>
  packet({ snapLength: count < 0 ? size(whole) + count : count, linkType: 1 }, bytes(whole));
