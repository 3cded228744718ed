/** What the tunnels have in common: the step to the packet inside. */

import { type Bytes, type Emitter, NO_FRAME } from "../../dissect/mod.ts";
import { LinkType } from "../../packet/link_types.ts";
import { dissectEtherType, EtherType } from "../link/ether_type.ts";
import { ethernet } from "../link/ethernet.ts";

/** Runs the protocol that a tunnel names by EtherType. False if there is none. */
export function dissectCarried(data: Bytes, out: Emitter, type: number): boolean {
  if (type !== EtherType.BRIDGED_ETHERNET) return dissectEtherType(data, out, type, NO_FRAME);
  out.dissect(ethernet, data);
  return true;
}

/** Records the fields of a tunnelled 802.11 frame, which tcpdump does not print. */
export function recordWirelessFrame(data: Bytes, out: Emitter): void {
  const wireless = out.tables.linkType.get(LinkType.IEEE802_11);
  if (out.recording && wireless !== undefined) out.dissect(wireless, data);
}

/** The next-protocol numbers of VXLAN-GPE and NSH. */
export const NextProtocol = { IPV4: 1, IPV6: 2, ETHERNET: 3, NSH: 4, MPLS: 5 } as const;

const ETHER_TYPES: Readonly<Record<number, number>> = {
  [NextProtocol.IPV4]: EtherType.IPV4,
  [NextProtocol.IPV6]: EtherType.IPV6,
  [NextProtocol.ETHERNET]: EtherType.BRIDGED_ETHERNET,
  [NextProtocol.NSH]: EtherType.NSH,
  [NextProtocol.MPLS]: EtherType.MPLS,
};

/** False if the number is unknown. tcpdump knows those up to `highestPrinted`; fields are recorded for all. */
export function dissectNextProtocol(data: Bytes, out: Emitter, next: number, highestPrinted: number): boolean {
  out.text(out.verbosity > 0 ? "\n    " : ": ").payload(data);
  const type = next <= highestPrinted || out.recording ? ETHER_TYPES[next] : undefined;
  if (type === undefined) out.invalid("ERROR: unknown-next-protocol");
  return type !== undefined && dissectCarried(data, out, type);
}
