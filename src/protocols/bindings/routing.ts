/** Where the unicast routing protocols are found. */

import type { Tables } from "../../dissect/mod.ts";
import { Sap } from "../link/llc.ts";
import { BsdFamily } from "../link/null.ts";
import { isis } from "../routing/isis/isis.ts";
import { clnp } from "../routing/osi/clnp.ts";
import { esis } from "../routing/osi/esis.ts";
import { osi, paddedOsi } from "../routing/osi/osi.ts";

export function bindRouting(tables: Tables): void {
  tables.llcSap.bind(osi, Sap.OSI);
  tables.addressFamily.bind(osi, BsdFamily.ISO);
  tables.etherType.bind(paddedOsi, 0xfefe);
  tables.nested(clnp, esis, isis);
}
