/** What link layers with their own protocol numbers can carry, found through the tables. */

import { type Bytes, type Emitter, NO_FRAME } from "../../dissect/mod.ts";
import { dissectEtherType } from "./ether_type.ts";
import { Sap } from "./llc.ts";
import { BsdFamily } from "./null.ts";

const MPLS_ETHER_TYPE = 0x8847;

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
  dissectEtherType(data, out, MPLS_ETHER_TYPE, NO_FRAME);
}

/** A packet that begins with an ISO/IEC TR 9577 protocol identifier. */
export function dissectOsi(data: Bytes, out: Emitter): void {
  const osi = out.tables.llcSap.get(Sap.OSI);
  if (osi !== undefined) out.dissect(osi, data, NO_FRAME);
}
