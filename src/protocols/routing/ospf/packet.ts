/** What the packets of OSPF versions 2 and 3 have in common. */

import { type Bytes, type Emitter, hex, valueNames } from "../../../dissect/mod.ts";
import type { OspfFields } from "./fields.ts";

export const PacketType = { HELLO: 1, DESCRIPTION: 2, REQUEST: 3, UPDATE: 4, ACKNOWLEDGEMENT: 5 } as const;
export const LSA_HEADER_LENGTH = 20, LSA_LENGTH_OFFSET = 18, REQUEST_LENGTH = 12;
const DESIGNATED_OFFSET = 12, NEIGHBORS_OFFSET = 20;

export const PACKET_TYPES = valueNames({
  [PacketType.HELLO]: "Hello",
  [PacketType.DESCRIPTION]: "Database Description",
  [PacketType.REQUEST]: "LS-Request",
  [PacketType.UPDATE]: "LS-Update",
  [PacketType.ACKNOWLEDGEMENT]: "LS-Ack",
});

export function printOrigin(packet: Bytes, out: Emitter, field: OspfFields): void {
  out.print`\n\tRouter-ID ${field.srcrouter(packet.ipv4(4))}`;
  const area = field.areaId(packet.ipv4(8));
  if (area.bits === 0) out.text(", Backbone Area");
  else out.print`, Area ${area}`;
  if (packet.has(12, 2)) field.checksum(packet.u16(12));
}

export function printDesignatedRouters(hello: Bytes, out: Emitter, field: OspfFields): void {
  const designated = field.designated(hello.ipv4(DESIGNATED_OFFSET));
  if (designated.bits !== 0) out.print`\n\t  Designated Router ${designated}`;
  const backup = field.backup(hello.ipv4(DESIGNATED_OFFSET + 4));
  if (backup.bits !== 0) out.print`, Backup Designated Router ${backup}`;
}

export function printNeighbors(hello: Bytes, out: Emitter, field: OspfFields): void {
  for (let at = NEIGHBORS_OFFSET; at < hello.length; at += 4) out.print`\n\t    ${field.neighbor(hello.ipv4(at))}`;
}

export function hasNeighbors(hello: Bytes): boolean {
  return hello.length > NEIGHBORS_OFFSET;
}

export function readTlv(data: Bytes, field: OspfFields): { type: number; value: Bytes } {
  return { type: field.tlvType(data.u16(0)), value: data.window(4, field.tlvLength(data.u16(2))) };
}

/** tcpdump says nothing when the capture ends inside a grace or traffic-engineering TLV. */
export function stopSilently(out: Emitter): false {
  out.flag("truncated");
  return false;
}

/** The first line of a link-state advertisement. Returns the advertisement's length. */
export function printLsaOrigin(lsa: Bytes, out: Emitter, field: OspfFields): number {
  const length = field.lsaLength(lsa.u16(LSA_LENGTH_OFFSET));
  field.lsaChecksum(lsa.u16(16));
  out.print`\n\t  Advertising Router ${field.advrouter(lsa.ipv4(8))}, seq 0x${hex(field.sequence(lsa.u32(12)), 8)}`;
  out.print`, age ${field.age(lsa.u16(0))}s, length ${length - LSA_HEADER_LENGTH}`;
  return length;
}
