/** The slow protocols: IEEE 802.3 annex 57A. */

import { type Protocol, protocol } from "../../../dissect/mod.ts";
import { lacp, marker } from "./lacp.ts";
import { linkOam } from "./oam.ts";

const VERSION = 1;

const SLOW_SUBTYPES: Readonly<Record<number, readonly [name: string, protocol: Protocol]>> = {
  1: ["LACP", lacp],
  2: ["MARKER", marker],
  3: ["OAM", linkOam],
};

export const slow = protocol({
  name: "slow",
  title: "Slow protocols",
  fields: { subtype: "uint", version: "uint" },
}, (data, out, field) => {
  const subtype = field.subtype(data.u8(0)), [name = `unknown (${subtype})`, carried] = SLOW_SUBTYPES[subtype] ?? [];
  const hasVersion = carried === lacp || carried === marker;
  if (hasVersion && field.version(data.u8(1)) !== VERSION) {
    return out.print`${name} version ${data.u8(1)} packet not supported`;
  }
  out.print`${name}${hasVersion ? `v${VERSION}` : ""}, length ${data.length}`;
  if (carried === undefined) out.hexDump(data, "\n\t");
  else if (out.verbosity > 0) out.dissect(carried, data.from(hasVersion ? 2 : 1));
});
