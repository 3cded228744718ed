/**
 * The fast path for JSON. It writes the link, IP and transport layers of a located packet straight from its bytes. A test
 * holds it to the fields that the dissectors record.
 */

import { type Headers, TCP_LENGTH } from "../connections/headers.ts";
import { TcpFlag } from "../connections/tcp_flags.ts";
import { MacAddress } from "../dissect/addresses.ts";
import type { Memory } from "../dissect/bytes.ts";
import { checksumAt, checksumStatus } from "../dissect/checksum.ts";
import type { PacketRecord } from "../packet/batch.ts";
import { LinkType } from "../packet/link_types.ts";
import { writeUint } from "../text/digits.ts";
import { Literal, literals } from "../text/literal.ts";
import type { RowBuffer } from "./row_buffer.ts";

/** More than the text of any packet's headers. */
const MAX_TEXT = 2048;
const ETHERNET_LENGTH = 14, TAG_LENGTH = 4, VLAN_TYPE = 0x8100;
/** Two no-operations and the head of a timestamps option: RFC 7323 appendix A. */
const PADDED_TIMESTAMPS = 0x0101080a, PADDED_LENGTH = 12;
/** The options of Linux's SYN are the segment size, SACK permitted, timestamps, a no-operation and the window scale. */
const SEGMENT_SIZE = 0x0204, SACK_AND_TIMESTAMPS = 0x0402080a, PADDED_SCALE = 0x010303, OPENING_LENGTH = 20;

/** Some bits of a header, counted as in its specification's diagram. They lie within one 32-bit word. */
class Bits {
  /** What comes first where the bits are zero, and where they are not. For a flag it is the whole member. */
  declare readonly whenClear: Literal;
  declare readonly whenSet: Literal;
  declare readonly offset: number;
  declare readonly before: number;
  declare readonly after: number;
  /** What the number counts in, or 0 for a flag. */
  declare readonly unit: number;

  constructor(name: string, first: number, width: number, unit: number = width === 1 ? 0 : 1) {
    this.whenClear = new Literal(`,"${name}":${unit === 0 ? "false" : ""}`);
    this.whenSet = unit === 0 ? new Literal(`,"${name}":true`) : this.whenClear;
    this.offset = first >> 5 << 2;
    this.before = first & 31;
    this.after = 32 - width;
    this.unit = unit;
  }
}

type Layout = Readonly<Record<string, readonly [first: number, width: number, unit?: number]>>;

function bits(protocol: string, layout: Layout): readonly Bits[] {
  return Object.entries(layout).map(([name, place]) => new Bits(`${protocol}.${name}`, ...place));
}

const VLAN = bits("vlan", { priority: [0, 3], dei: [3, 1], id: [4, 12], etype: [16, 16] });
const IPV4 = bits("ip", {
  version: [0, 4],
  hdr_len: [4, 4, 4],
  dsfield: [8, 8],
  "dsfield.dscp": [8, 6],
  "dsfield.ecn": [14, 2],
  len: [16, 16],
  id: [32, 16],
  flags: [48, 3],
  "flags.rb": [48, 1],
  "flags.df": [49, 1],
  "flags.mf": [50, 1],
  frag_offset: [51, 13],
  ttl: [64, 8],
  proto: [72, 8],
  checksum: [80, 16],
});
const IPV6 = bits("ipv6", {
  version: [0, 4],
  tclass: [4, 8],
  "tclass.dscp": [4, 6],
  "tclass.ecn": [10, 2],
  flow: [12, 20],
  plen: [32, 16],
  nxt: [48, 8],
  hlim: [56, 8],
});
const UDP = bits("udp", { srcport: [0, 16], dstport: [16, 16], length: [32, 16], checksum: [48, 16] });
const TCP_PORTS = bits("tcp", { srcport: [0, 16], dstport: [16, 16] });
const TCP = bits("tcp", {
  seq_raw: [32, 32],
  ack_raw: [64, 32],
  hdr_len: [96, 4, 4],
  flags: [100, 12],
  "flags.cwr": [104, 1],
  "flags.ece": [105, 1],
  "flags.urg": [106, 1],
  "flags.ack": [107, 1],
  "flags.push": [108, 1],
  "flags.reset": [109, 1],
  "flags.syn": [110, 1],
  "flags.fin": [111, 1],
  window_size_value: [112, 16],
  checksum: [128, 16],
});
const TCP_URGENT = bits("tcp", { urgent_pointer: [144, 16] });
const TIMESTAMPS = bits("tcp", {
  option_len: [184, 8],
  "options.timestamp.tsval": [192, 32],
  "options.timestamp.tsecr": [224, 32],
});
const OPENING_SIZE = bits("tcp.options", { mss_val: [176, 16] });
const OPENING_REST = bits("tcp.options", {
  "timestamp.tsval": [224, 32],
  "timestamp.tsecr": [256, 32],
  "wscale.shift": [312, 8],
});

const TEXT = literals({
  ETH_DST: 'eth","eth.dst":"',
  ETH_SRC: '","eth.src":"',
  ETH_TYPE: '","eth.type":',
  VLAN: '},{"layer":"vlan"',
  IP: '},{"layer":"ip"',
  IP_STATUS: ',"ip.checksum.status":',
  IP_SRC: ',"ip.src":"',
  IP_DST: '","ip.dst":"',
  IPV6: '},{"layer":"ipv6"',
  IPV6_SRC: ',"ipv6.src":"',
  IPV6_DST: '","ipv6.dst":"',
  UDP: '"},{"layer":"udp"',
  TCP: '"},{"layer":"tcp"',
  TCP_LEN: ',"tcp.len":',
  TCP_STATUS: ',"tcp.checksum.status":',
  TCP_KINDS: ',"tcp.option_kind":[1,1,8]',
  OPENING_KINDS: ',"tcp.option_kind":[2,4,8,1,3]',
  OPENING_LENGTHS: ',"tcp.option_len":[4,2,10,3]',
  SACK_PERMITTED: ',"tcp.options.sack_perm":"0402"',
});

/** Whether {@link writeHeaders} knows all that the dissectors would find in these headers. They have no SACK blocks. */
export function isUsual({ offset, interface: { linkType } }: PacketRecord, headers: Headers): boolean {
  const { memory, ip, transport, payloadStart } = headers, tags = ip - offset - ETHERNET_LENGTH;
  if (linkType !== LinkType.EN10MB || tags > TAG_LENGTH) return false;
  if (tags > 0 && memory.u16(offset + ETHERNET_LENGTH - 2) !== VLAN_TYPE) return false;
  if (!headers.isTcp) return true;
  if (payloadStart > headers.capturedEnd || (headers.has(TcpFlag.RST) && headers.payloadLength > 0)) return false;
  const options = transport + TCP_LENGTH, length = payloadStart - options;
  if (length === PADDED_LENGTH) return memory.getInt32(options) === PADDED_TIMESTAMPS;
  return length === 0 || (length === OPENING_LENGTH && memory.u16(options) === SEGMENT_SIZE &&
    memory.getInt32(options + 4) === SACK_AND_TIMESTAMPS && memory.getInt32(options + 16) >> 8 === PADDED_SCALE);
}

/** Writes from the first layer's name on, and leaves the transport's object open. */
export function writeHeaders(out: RowBuffer, { offset }: PacketRecord, headers: Headers): void {
  out.reserve(MAX_TEXT);
  const { view } = out, { memory, ip, transport, isIpv4 } = headers, link = offset + ETHERNET_LENGTH;
  let at = macAt(memory, offset).writeTo(view, TEXT.ETH_DST.writeTo(view, out.end));
  at = macAt(memory, offset + 6).writeTo(view, TEXT.ETH_SRC.writeTo(view, at));
  at = writeUint(view, TEXT.ETH_TYPE.writeTo(view, at), memory.u16(link - 2));
  if (ip > link) at = writeBits(view, TEXT.VLAN.writeTo(view, at), VLAN, memory, link);

  at = writeBits(view, (isIpv4 ? TEXT.IP : TEXT.IPV6).writeTo(view, at), isIpv4 ? IPV4 : IPV6, memory, ip);
  if (isIpv4) {
    at = writeUint(view, TEXT.IP_STATUS.writeTo(view, at), checksumStatus(checksumAt(memory, ip, transport, 0)));
  }
  at = headers.source.writeTo(view, (isIpv4 ? TEXT.IP_SRC : TEXT.IPV6_SRC).writeTo(view, at));
  at = headers.destination.writeTo(view, (isIpv4 ? TEXT.IP_DST : TEXT.IPV6_DST).writeTo(view, at));

  out.end = headers.isTcp
    ? writeTcp(view, TEXT.TCP.writeTo(view, at), headers)
    : writeBits(view, TEXT.UDP.writeTo(view, at), UDP, memory, transport);
}

function writeTcp(view: DataView, at: number, headers: Headers): number {
  const { memory, transport } = headers;
  at = writeBits(view, at, TCP_PORTS, memory, transport);
  at = writeUint(view, TEXT.TCP_LEN.writeTo(view, at), headers.payloadLength);
  at = writeBits(view, at, TCP, memory, transport);
  at = writeUint(view, TEXT.TCP_STATUS.writeTo(view, at), checksumStatus(headers.checksum()));
  at = writeBits(view, at, TCP_URGENT, memory, transport);
  const length = headers.tcpLength - TCP_LENGTH;
  if (length === 0) return at;
  if (length === PADDED_LENGTH) return writeBits(view, TEXT.TCP_KINDS.writeTo(view, at), TIMESTAMPS, memory, transport);
  at = TEXT.OPENING_LENGTHS.writeTo(view, TEXT.OPENING_KINDS.writeTo(view, at));
  at = writeBits(view, at, OPENING_SIZE, memory, transport);
  return writeBits(view, TEXT.SACK_PERMITTED.writeTo(view, at), OPENING_REST, memory, transport);
}

function writeBits(view: DataView, at: number, layout: readonly Bits[], memory: Memory, header: number): number {
  for (let index = 0; index < layout.length; index++) {
    const { whenClear, whenSet, offset, before, after, unit } = layout[index];
    const value = memory.getInt32(header + offset) << before >>> after | 0;
    at = (value === 0 ? whenClear : whenSet).writeTo(view, at);
    if (unit !== 0) at = writeUint(view, at, Math.imul(value, unit));
  }
  return at;
}

function macAt(memory: Memory, at: number): MacAddress {
  return new MacAddress(memory.getInt32(at) >>> 8, memory.getInt32(at + 2) & 0xffffff);
}
