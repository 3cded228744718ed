/** Where the less common link layers and the legacy networks are found. */

import type { Tables } from "../../dissect/mod.ts";
import { LinkType } from "../../packet/link_types.ts";
import { ppp, PPP_PAYLOADS } from "../wan/ppp/ppp.ts";

export function bindLinks(tables: Tables): void {
  tables.linkType.bind(ppp, LinkType.PPP, LinkType.PPP_PPPD);
  tables.nested(...Object.values(PPP_PAYLOADS));
}
