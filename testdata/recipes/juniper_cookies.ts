/** Juniper cookies whose first bytes change how the rest is read. */

import { LinkType } from "../../src/packet/link_types.ts";
import { text, zeros } from "./_bytes.ts";
import type { Recipes } from "./_recipe.ts";

const OUTBOUND = [text("MGC"), "00"];
const DATAGRAM = "4500001c 00010000 4011f6cc c0000201 c0000202 00010002 00080000";

export default {
  juniper_bare_ppp: {
    linkType: LinkType.JUNIPER_MLPPP,
    packets: [[OUTBOUND, "0023 cc", DATAGRAM], [OUTBOUND, "ff03 0021", DATAGRAM]],
  },
  juniper_marked_cookies: {
    linkType: LinkType.JUNIPER_ATM2,
    flags: ["-x"],
    packets: [
      [OUTBOUND, "47", zeros(7), DATAGRAM],
      [OUTBOUND, "54", zeros(9), DATAGRAM],
      [OUTBOUND, zeros(7), "10", "08000000", "00000030 14", zeros(47)],
    ],
  },
} satisfies Recipes;
