/** The stream control transmission protocol: RFC 9260. */

import {
  bitNames,
  type Bytes,
  type Datagram,
  type Emitter,
  type Fields,
  fields,
  hex,
  protocol,
  type Segment,
  valueNames,
} from "../../../dissect/mod.ts";
import { alignedTo } from "../../common/tlv.ts";
import { DATA_FIELDS, dissectData } from "./data.ts";

const HEADER_LENGTH = 12, CHUNK_HEADER_LENGTH = 4, ALIGNMENT = 4, INIT_LENGTH = 16, SACK_LENGTH = 12;
const Chunk = { DATA: 0, INIT: 1, INIT_ACK: 2, SACK: 3 } as const;

const CHUNKS = valueNames({
  [Chunk.DATA]: "DATA",
  [Chunk.INIT]: "INIT",
  [Chunk.INIT_ACK]: "INIT ACK",
  [Chunk.SACK]: "SACK",
  4: "HB REQ",
  5: "HB ACK",
  6: "ABORT",
  7: "SHUTDOWN",
  8: "SHUTDOWN ACK",
  9: "OP ERR",
  10: "COOKIE ECHO",
  11: "COOKIE ACK",
  12: "ECN ECHO",
  13: "ECN CWR",
  14: "SHUTDOWN COMPLETE",
  192: "FOR CUM TSN",
  193: "REL CTRL",
  194: "REL CTRL ACK",
}, (type) => `Unknown chunk type: 0x${hex(type)}`);
/** RFC 5811 section 4.2.1. */
const FORCES_CHANNELS = valueNames({ 6704: "ForCES HP", 6705: "ForCES MP", 6706: "ForCES LP" });
const DATA_FLAGS = bitNames([[0x04, "(U)"], [0x02, "(B)"], [0x01, "(E)"]], { none: "", separator: "" });
const SHORTEST: Readonly<Record<number, number>> = {
  [Chunk.DATA]: 12,
  [Chunk.INIT]: INIT_LENGTH,
  [Chunk.INIT_ACK]: INIT_LENGTH,
  [Chunk.SACK]: SACK_LENGTH,
};

const FIELDS = fields({
  srcport: "uint",
  dstport: "uint",
  verificationTag: "uint",
  checksum: "uint",
  chunk: "group",
  chunkType: "uint",
  chunkFlags: "uint",
  chunkLength: "uint",
  initiateTag: "uint",
  initCredit: "uint",
  initNrOutStreams: "uint",
  initNrInStreams: "uint",
  initInitialTsn: "uint",
  sackCumulativeTsnAckRaw: "uint",
  sackARwnd: "uint",
  sackNumberOfGapBlocks: "uint",
  sackNumberOfDuplicatedTsns: "uint",
  sackGapBlockStart: "uint",
  sackGapBlockEnd: "uint",
  sackDuplicateTsn: "uint",
  ...DATA_FIELDS,
});
type SctpFields = Fields<typeof FIELDS>;

export const sctp = protocol({
  name: "sctp",
  title: "Stream control transmission protocol",
  fields: FIELDS,
}, (data, out, field, datagram: Datagram) => {
  if (data.length < HEADER_LENGTH) return out.invalid(`truncated-sctp - ${HEADER_LENGTH - data.length} bytes missing!`);
  data.need(0, HEADER_LENGTH);
  const sourcePort = field.srcport(data.u16(0)), destinationPort = field.dstport(data.u16(2));
  const segment = { datagram, isTcp: false, sourcePort, destinationPort };
  field.verificationTag(data.u32(4));
  field.checksum(data.u32(8));
  out.print`${datagram.source}.${segment.sourcePort} > ${datagram.destination}.${segment.destinationPort}: sctp`;
  const channel = FORCES_CHANNELS.get(segment.sourcePort) ?? FORCES_CHANNELS.get(segment.destinationPort);
  if (channel !== undefined) out.print`[${channel}]`;

  for (let rest = data.from(HEADER_LENGTH), count = 1; rest.length > 0; count++) {
    const heading = `${out.verbosity > 1 ? "\n\t" : count > 1 ? ", (" : " ("}${count}) `;
    if (rest.length < CHUNK_HEADER_LENGTH) return out.invalid(`${heading}[chunk descriptor cut off at end of packet]`);
    const chunk = rest.window(0, rest.u16(2));
    if (chunk.length < CHUNK_HEADER_LENGTH) {
      return out.invalid(`${heading}[Bad chunk length ${chunk.length}, < size of chunk descriptor]`);
    }
    chunk.need(0, chunk.length);
    out.text(heading);
    if (!field.chunk(() => printChunk(chunk, out, field, segment))) {
      return out.invalid(`bogus chunk length ${chunk.length}]`);
    }
    rest = rest.from(alignedTo(ALIGNMENT, chunk.length));
  }
});

/** False if the chunk is too short. */
function printChunk(chunk: Bytes, out: Emitter, field: SctpFields, segment: Segment): boolean {
  const type = field.chunkType(chunk.u8(0)),
    flags = field.chunkFlags(chunk.u8(1)),
    body = chunk.from(CHUNK_HEADER_LENGTH);
  out.print`[${CHUNKS.name(type)}] `;
  const marks = type === Chunk.DATA ? DATA_FLAGS.list(flags) : "";
  if (marks) out.print`${marks} `;
  if (field.chunkLength(chunk.length) < CHUNK_HEADER_LENGTH + (SHORTEST[type] ?? 0)) return false;
  if (type === Chunk.DATA) return dissectData(body, out, field, segment);
  if (type === Chunk.INIT || type === Chunk.INIT_ACK) printInitiation(body, out, field);
  return type !== Chunk.SACK || printAcknowledgement(body, out, field);
}

function printInitiation(body: Bytes, out: Emitter, field: SctpFields): void {
  out.print`[init tag: ${field.initiateTag(body.u32(0))}] [rwnd: ${field.initCredit(body.u32(4))}] `;
  out.print`[OS: ${field.initNrOutStreams(body.u16(8))}] [MIS: ${field.initNrInStreams(body.u16(10))}] `;
  out.print`[init TSN: ${field.initInitialTsn(body.u32(12))}] `;
}

function printAcknowledgement(body: Bytes, out: Emitter, field: SctpFields): boolean {
  const cumulative = field.sackCumulativeTsnAckRaw(body.u32(0)), gaps = field.sackNumberOfGapBlocks(body.u16(8));
  out.print`[cum ack ${cumulative}] [a_rwnd ${field.sackARwnd(body.u32(4))}] [#gap acks ${gaps}] `;
  const duplicates = field.sackNumberOfDuplicatedTsns(body.u16(10));
  out.print`[#dup tsns ${duplicates}] `;
  let at = SACK_LENGTH;
  for (let gap = 1; gap <= gaps && at < body.length; gap++, at += 4) {
    if (at + 4 > body.length) return false;
    const start = cumulative + field.sackGapBlockStart(body.u16(at)) >>> 0;
    const end = cumulative + field.sackGapBlockEnd(body.u16(at + 2)) >>> 0;
    out.print`\n\t\t[gap ack block #${gap}: start = ${start}, end = ${end}] `;
  }
  for (let count = 1; count <= duplicates && at < body.length; count++, at += 4) {
    if (at + 4 > body.length) return false;
    out.print`\n\t\t[dup TSN #${count}: ${field.sackDuplicateTsn(body.u32(at))}] `;
  }
  return true;
}
