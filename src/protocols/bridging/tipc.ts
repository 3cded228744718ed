/** Transparent inter-process communication, version 2: draft-spec-tipc-00. */

import { type Bytes, type Emitter, type Fields, fields, hex, protocol, valueNames } from "../../dissect/mod.ts";

const WORD = 4, SHORT_HEADER_WORDS = 6, INTERNAL_HEADER_LENGTH = 40, SIZE_MASK = 0x1ffff;
const NEIGHBOR_DETECTION = 13;
/** The users whose header is that of internal messages. The rest have the header of payload messages. */
const INTERNAL_USERS: readonly number[] = [5, 6, 7, 10, 12];

const USERS = valueNames({
  0: "Low Importance Data payload",
  1: "Medium Importance Data payload",
  2: "High Importance Data payload",
  3: "Critical Importance Data payload",
  5: "Broadcast Link Protocol internal",
  6: "Message Bundler Protocol internal",
  7: "Link State Protocol internal",
  8: "Connection Manager internal",
  10: "Link Changeover Protocol internal",
  11: "Name Table Update Protocol internal",
  12: "Message Fragmentation Protocol internal",
  [NEIGHBOR_DETECTION]: "Neighbor Detection Protocol internal",
});
const TYPES = valueNames(["CONN_MSG", "MCAST_MSG", "NAMED_MSG", "DIRECT_MSG"]);
const DETECTION_TYPES = valueNames(["Link request", "Link response"]);

const FIELDS = fields({
  ver: "uint",
  usr: "uint",
  hdrSize: "uint",
  msgSize: "uint",
  msgType: "uint",
  origNode: "string",
  destNode: "string",
  prevNode: "string",
  origPort: "uint",
  destPort: "uint",
  broadcastAck: "uint",
  linkAck: "uint",
  linkSequence: "uint",
  session: "uint",
  sequenceGap: "uint",
  gapAfter: "uint",
  gapTo: "uint",
  lastSent: "uint",
  nextSent: "uint",
  transportSequence: "uint",
  messageCount: "uint",
  linkTolerance: "uint",
  nodeSignature: "uint",
  networkId: "uint",
  mediaId: "uint",
});
type TipcFields = Fields<typeof FIELDS>;

export const tipc = protocol({
  name: "tipc",
  title: "Transparent inter-process communication",
  fields: FIELDS,
}, (data, out, field) => {
  const user = field.usr(data.u32(0) >> 25 & 0xf);
  if (user === NEIGHBOR_DETECTION) printDetection(data, out, field);
  else if (INTERNAL_USERS.includes(user)) printInternal(data, out, field);
  else if (USERS.has(user)) printPayload(data, out, field);
});

/** Zone, cluster and node. */
function node(data: Bytes, at: number): string {
  const address = data.u32(at);
  return `${address >>> 24}.${address >> 12 & 0xfff}.${address & 0xfff}`;
}

function headerWords(data: Bytes): number {
  return data.u32(0) >> 21 & 0xf;
}

function printSummary(data: Bytes, out: Emitter, field: TipcFields, ends: string): void {
  const first = data.u32(0), user = first >> 25 & 0xf, types = user === NEIGHBOR_DETECTION ? DETECTION_TYPES : TYPES;
  out.print`TIPC v${field.ver(first >>> 29)}.0 ${ends}, headerlength ${field.hdrSize(headerWords(data) * WORD)} bytes`;
  out.print`, MessageSize ${field.msgSize(first & SIZE_MASK)} bytes, ${USERS.name(user)}`;
  out.print`, messageType ${types.name(field.msgType(data.u8(4) >> 5))}`;
}

function printPayload(data: Bytes, out: Emitter, field: TipcFields): void {
  const previous = field.prevNode(node(data, 12)),
    from = field.origPort(data.u32(16)),
    to = field.destPort(data.u32(20));
  out.payload(data.from(headerWords(data) * WORD));
  if (headerWords(data) <= SHORT_HEADER_WORDS) return printSummary(data, out, field, `${previous}:${from} > ${to}`);
  printSummary(data, out, field, `${field.origNode(node(data, 24))}:${from} > ${field.destNode(node(data, 28))}:${to}`);
  if (out.verbosity === 0) return;
  out.print`\n\tPrevious Node ${previous}, Broadcast Ack ${field.broadcastAck(data.u16(6))}`;
  out.print`, Link Ack ${field.linkAck(data.u16(8))}, Link Sequence ${field.linkSequence(data.u16(10))}`;
}

function printInternal(data: Bytes, out: Emitter, field: TipcFields): void {
  printSummary(data, out, field, `${field.origNode(node(data, 24))} > ${field.destNode(node(data, 28))}`);
  out.print` (0x${hex(data.u32(4), 8)})`;
  if (out.verbosity === 0) return;
  data.need(0, INTERNAL_HEADER_LENGTH);
  out.print`\n\tPrevious Node ${field.prevNode(node(data, 12))}, Session No. ${field.session(data.u16(20))}`;
  out.print`, Broadcast Ack ${field.broadcastAck(data.u16(6))}, Sequence Gap ${
    field.sequenceGap(data.u16(4) & 0x1fff)
  }`;
  out.print`,  Broadcast Gap After ${field.gapAfter(data.u16(8))}, Broadcast Gap To ${field.gapTo(data.u16(10))}`;
  out.print`, Last Sent Packet No. ${field.lastSent(data.u16(16))}, Next sent Packet No. ${
    field.nextSent(data.u16(18))
  }`;
  out.print`, Transport Sequence ${field.transportSequence(data.u32(32))}, msg_count ${
    field.messageCount(data.u16(36))
  }`;
  out.print`, Link Tolerance ${field.linkTolerance(data.u16(38))}`;
}

function printDetection(data: Bytes, out: Emitter, field: TipcFields): void {
  printSummary(data, out, field, `${field.prevNode(node(data, 12))} > ${field.destNode(node(data, 8))}`);
  if (out.verbosity === 0) return;
  const network = field.networkId(data.u32(16)), media = field.mediaId(data.u8(23));
  out.print`\n\tNodeSignature ${field.nodeSignature(data.u16(6))}, network_id ${network}, media_id ${media}`;
}
