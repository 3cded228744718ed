/** What the parts of the IEEE 802.15.4 dissector share. */

import { type Bytes, type Emitter, type Fields, fields, hex, hexBytes } from "../../../dissect/mod.ts";

export const SHORT_LENGTH = 2, EXTENDED_LENGTH = 8;

export const FIELDS = fields({
  frameType: "uint",
  version: "uint",
  fcf: "uint",
  seqNo: "uint",
  dstPan: "uint",
  srcPan: "uint",
  dst16: "uint",
  src16: "uint",
  dst64: "bytes",
  src64: "bytes",
  fcs: "uint",
  fcsOk: "bool",
  securityLevel: ["uint", "aux_sec.sec_level"],
  keyMode: ["uint", "aux_sec.key_id_mode"],
  frameCounter: ["uint", "aux_sec.frame_counter"],
  keySource: ["bytes", "aux_sec.key_source.bytes"],
  keyIndex: ["uint", "aux_sec.key_index"],
  mic: "bytes",
  beaconOrder: "uint",
  superframeOrder: "uint",
  cap: "uint",
  gtsCount: ["uint", "gts.count"],
  pending16: "uint",
  pending64: "bytes",
  cmd: "uint",
  capabilities: "uint",
  assignedAddress: ["uint", "asoc.addr"],
  associationStatus: ["uint", "assoc.status"],
  disassociationReason: ["uint", "disassoc.reason"],
  realignedPan: ["uint", "realign.pan"],
  realignedChannel: ["uint", "realign.channel"],
  gtsLength: ["uint", "gtsreq.length"],
  headerElement: ["uint", "header_ie.id"],
  payloadElement: ["uint", "payload_ie.id"],
  nestedElement: ["uint", "mlme.ie.id"],
});

export type Field = Fields<typeof FIELDS>;

/** Says what is wrong. Its result stands for "cannot go on" wherever the rest of a frame is returned. */
export function fail(out: Emitter, reason: string): undefined {
  out.invalid(`[ERROR: ${reason}]`);
  return undefined;
}

export function reserved(value: number): string {
  return `Reserved 0x${hex(value, 2)}`;
}

/** Addresses are sent with their last byte first. */
export function addressBytes(data: Bytes, offset: number, length: number): Uint8Array {
  return data.array(offset, length).toReversed();
}

export function addressText(address: Uint8Array): string {
  return address.length === 0 ? "none" : hexBytes(address, address.length === SHORT_LENGTH ? "" : ":");
}

/** Each byte with a space after it. */
export function spacedBytes(data: Bytes): string {
  return data.captured === 0 ? "" : `${hexBytes(data.capturedBytes(), " ")} `;
}
