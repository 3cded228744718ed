/** The steps from a link layer to what it carries, through the tables. */

import { type Bytes, type Emitter, hex, NO_FRAME } from "../../dissect/mod.ts";
import { dissectEtherType, ETHER_TYPE_NAMES, EtherType } from "./ether_type.ts";
import { Sap } from "./llc.ts";
import { BsdFamily } from "./null.ts";

/** Runs the protocol of a BSD address family. False if there is none. */
export function dissectFamily(data: Bytes, out: Emitter, family: number): boolean {
  const carried = out.tables.addressFamily.get(family);
  if (carried !== undefined) out.dissect(carried, data, NO_FRAME);
  return carried !== undefined;
}

export function dissectIpx(data: Bytes, out: Emitter): void {
  dissectFamily(data, out, BsdFamily.IPX);
}

export function dissectMpls(data: Bytes, out: Emitter): void {
  dissectEtherType(data, out, EtherType.MPLS, NO_FRAME);
}

/** Runs the protocol of an EtherType. The link's header is printed with `-e`, and before a payload that is dumped. */
export function dissectAfterHeader(data: Bytes, out: Emitter, type: number | undefined, printHeader: () => void): void {
  const carried = type === undefined ? undefined : out.tables.etherType.get(type);
  if (out.options.linkHeaders || carried === undefined) printHeader();
  if (carried === undefined) out.undecoded(out.payload(data));
  else out.dissect(carried, data, NO_FRAME);
}

export function describeEtherType(out: Emitter, type: number): string {
  if (out.options.quiet) return ETHER_TYPE_NAMES.get(type) ?? `Unknown Ethertype (0x${hex(type, 4)})`;
  return `ethertype ${ETHER_TYPE_NAMES.name(type)} (0x${hex(type, 4)})`;
}

/** A packet that begins with an ISO/IEC TR 9577 protocol identifier. */
export function dissectOsi(data: Bytes, out: Emitter): void {
  const osi = out.tables.llcSap.get(Sap.OSI);
  if (osi !== undefined) out.dissect(osi, data, NO_FRAME);
}
