/** Optimized link state routing: RFC 3626, with the link-quality, name and gateway extensions of olsrd. */

import {
  bitNames,
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  fixed,
  hex,
  type IpAddress,
  protocol,
  type Segment,
  TRUNCATED,
  valueNames,
} from "../../dissect/mod.ts";
import { printCountedText } from "../common/partial_text.ts";
import { IPV4_LENGTH, IPV6_LENGTH, maskLength } from "../common/prefix.ts";
import { alignedTo } from "../common/tlv.ts";

const HEADER_LENGTH = 4, MAX_QUALITY = 255;
const Type = { HELLO: 1, TC: 2, MID: 3, HNA: 4, NAMES: 130, HELLO_LQ: 201, TC_LQ: 202 } as const;
const LINK_SPEED = 0x01;

const TYPES = valueNames({
  [Type.HELLO]: "Hello",
  [Type.TC]: "TC",
  [Type.MID]: "MID",
  [Type.HNA]: "HNA",
  128: "Powerinfo",
  [Type.NAMES]: "Nameservice",
  [Type.HELLO_LQ]: "Hello-LQ",
  [Type.TC_LQ]: "TC-LQ",
});
const LINK_TYPES = ["Unspecified", "Asymmetric", "Symmetric", "Lost"];
const NEIGHBOR_TYPES = valueNames({ 0: "Not-Neighbor", 1: "Symmetric", 2: "Symmetric-MPR" });
const GATEWAY_FLAGS = bitNames([[LINK_SPEED, " LINKSPEED"], [0x02, " IPV4"], [0x04, " IPV4-NAT"], [0x08, " IPV6"], [
  0x10,
  " IPv6-PREFIX",
]], { separator: "", none: "" });

const FIELDS = fields({
  packetLen: "uint",
  packetSeqNum: "uint",
  message: "group",
  messageType: "uint",
  vtime: "float",
  messageSize: "uint",
  originAddr: "ip",
  ttl: "uint",
  hopCount: "uint",
  messageSeqNum: "uint",
  htime: "float",
  willingness: "uint",
  linkType: "uint",
  linkMessageSize: "uint",
  neighborAddr: "ip",
  lq: "uint",
  nlq: "uint",
  ansn: "uint",
  interfaceAddr: "ip",
  networkAddr: "ip",
  prefixLength: "int",
  gatewayFlags: ["uint", "gateway.flags"],
  uplink: ["uint", "gateway.uplink"],
  downlink: ["uint", "gateway.downlink"],
  nsVersion: ["uint", "ns.version"],
  nsCount: ["uint", "ns.count"],
  nsType: ["uint", "ns.type"],
  nsAddress: ["ip", "ns.ip"],
  nsContent: ["string", "ns.content"],
});
type OlsrFields = Fields<typeof FIELDS>;

/** What the parts of a message need to know of it. */
interface Message {
  readonly type: number;
  /** The length of its addresses. */
  readonly size: number;
}

export const olsr = protocol({
  name: "olsr",
  title: "Optimized link state routing",
  fields: FIELDS,
  carries: "nothing",
}, (data, out, field, { datagram: { version } }: Segment) => {
  out.print`OLSRv${version}`;
  data.need(0, HEADER_LENGTH);
  const packet = data.window(0, Math.min(data.length, field.packetLen(data.u16(0))));
  out.print`, seq 0x${hex(field.packetSeqNum(data.u16(2)), 4)}, length ${packet.length}`;
  if (out.verbosity === 0) return;
  for (let rest = packet.from(HEADER_LENGTH); rest.length > 0; rest = rest.from(rest.u16(2))) {
    if (!field.message(() => printMessage(rest, out, field, version === 4 ? IPV4_LENGTH : IPV6_LENGTH))) return;
  }
});

function addressAt(data: Bytes, offset: number, size: number): IpAddress {
  return size === IPV4_LENGTH ? data.ipv4(offset) : data.ipv6(offset);
}

/** RFC 3626 section 18.3. */
function secondsText(byte: number, record: (seconds: number) => number): string {
  return `${fixed(record((1 + (byte >> 4) / 16) * 2 ** (byte & 0x0f) / 16), 3)}s`;
}

/** Returns whether its length is sound. */
function printMessage(data: Bytes, out: Emitter, field: OlsrFields, size: number): boolean {
  const headerLength = 8 + size;
  data.need(0, headerLength);
  const type = field.messageType(data.u8(0)),
    length = field.messageSize(data.u16(2)),
    body = data.window(headerLength, length - headerLength);
  if (type === 0 || length === 0) return false;
  out.print`\n\t${TYPES.name(type)} Message (0x${hex(type, 2)}), originator ${
    field.originAddr(addressAt(data, 4, size))
  }`;
  out.print`, ttl ${field.ttl(data.u8(4 + size))}, hop ${field.hopCount(data.u8(5 + size))}`;
  out.print`\n\t  vtime ${secondsText(data.u8(1), field.vtime)}, msg-seq 0x${
    hex(field.messageSeqNum(data.u16(6 + size)), 4)
  }, length ${length}`;
  const isSound = body.length >= 0 && length <= data.length;
  if (isSound) printBody(body, out, field, { type, size });
  else out.invalid();
  return isSound;
}

function printBody(body: Bytes, out: Emitter, field: OlsrFields, message: Message): void {
  const { type, size } = message, bounded = body.slice(0, body.length);
  switch (type) {
    case Type.HELLO:
    case Type.HELLO_LQ:
      return printHello(body, out, field, message);
    case Type.TC:
    case Type.TC_LQ:
      bounded.need(0, 4);
      out.print`\n\t    advertised neighbor seq 0x${hex(field.ansn(body.u16(0)), 4)}`;
      return printNeighbors(body.from(4), out, field, message);
    case Type.MID:
      for (let at = 0; at + size <= body.length; at += size) {
        out.print`\n\t  interface address ${field.interfaceAddr(addressAt(body, at, size))}`;
      }
      return;
    case Type.HNA:
      out.print`\n\t  Advertised networks (total ${Math.floor(body.length / (2 * size))})`;
      return (size === IPV4_LENGTH ? printNetworks : printIpv6Networks)(body, out, field);
    case Type.NAMES:
      return printNames(bounded, out, field, size);
  }
  out.hexDump(body, "\n\t    ");
}

function printHello(body: Bytes, out: Emitter, field: OlsrFields, message: Message): void {
  if (body.length < 4) throw TRUNCATED;
  out.print`\n\t  hello-time ${secondsText(body.u8(2), field.htime)}, MPR willingness ${field.willingness(body.u8(3))}`;
  for (let link = body.from(4); link.length >= 4; link = link.from(link.u16(2))) {
    const code = field.linkType(link.u8(0)), length = field.linkMessageSize(link.u16(2));
    out.print`\n\t    link-type ${LINK_TYPES[code & 3]}, neighbor-type ${
      NEIGHBOR_TYPES.name(code >> 2)
    }, len ${length}`;
    if (length < 4 || length > link.length) return out.invalid();
    link.need(0, length);
    printNeighbors(link.window(4, length - 4), out, field, message);
  }
}

function printNeighbors(list: Bytes, out: Emitter, field: OlsrFields, { type, size }: Message): void {
  if (type === Type.HELLO || type === Type.TC) {
    // tcpdump reads these as IPv4 addresses in either version.
    const step = out.recording ? size : IPV4_LENGTH;
    out.text("\n\t      neighbor\n\t\t");
    for (let at = 0; at + step <= list.length; at += step) out.print`${field.neighborAddr(addressAt(list, at, step))} `;
    return;
  }
  const percent = (quality: number): string => `${fixed(quality * 100 / MAX_QUALITY, 2)}%`;
  for (let entry = list; entry.length >= size + 4; entry = entry.from(size + 4)) {
    entry.need(0, size + 4);
    out.print`\n\t      neighbor ${field.neighborAddr(addressAt(entry, 0, size))}, link-quality ${
      percent(field.lq(entry.u8(size)))
    }`;
    out.print`, neighbor-link-quality ${percent(field.nlq(entry.u8(size + 1)))}`;
  }
}

function printNetworks(list: Bytes, out: Emitter, field: OlsrFields): void {
  for (let entry = list, index = 0; entry.length >= 8; entry = entry.from(8), index++) {
    const mask = entry.u32(4), network = entry.ipv4(0);
    out.text(index % 4 === 0 ? "\n\t    " : ", ");
    // A gateway hides its description in the mask of the default route.
    if (network.bits === 0 && entry.u8(4) === 0 && entry.u8(5) !== 0) printGateway(entry.from(5), out, field);
    else out.print`${field.networkAddr(network)}/${field.prefixLength(maskLength(mask)) >>> 0}`;
  }
}

function printGateway(data: Bytes, out: Emitter, field: OlsrFields): void {
  const flags = field.gatewayFlags(data.u8(0));
  const speed = (byte: number): number => flags & LINK_SPEED && byte !== 0 ? ((byte >> 3) + 1) * 10 ** (byte & 7) : 0;
  out.print`Smart-Gateway:${GATEWAY_FLAGS.list(flags)} ${field.uplink(speed(data.u8(1)))}/${
    field.downlink(speed(data.u8(2)))
  }`;
}

function printIpv6Networks(list: Bytes, out: Emitter, field: OlsrFields): void {
  for (let entry = list, index = 0; entry.length >= 2 * IPV6_LENGTH; entry = entry.from(2 * IPV6_LENGTH), index++) {
    const mask = entry.array(IPV6_LENGTH, IPV6_LENGTH), partial = mask.findIndex((byte) => byte !== 0xff);
    const bits = partial < 0 ? 8 * IPV6_LENGTH : 8 * partial + Math.max(0, maskLength(mask[partial] << 24));
    out.print`\n\t    #${index}: ${field.networkAddr(entry.ipv6(0))}/${field.prefixLength(bits)}`;
  }
}

function printNames(body: Bytes, out: Emitter, field: OlsrFields, size: number): void {
  const count = field.nsCount(body.u16(2)), textAt = 4 + size;
  out.print`\n\t  Version ${field.nsVersion(body.u16(0))}, Entries ${count}`;
  if (count === 0 || 4 + count * textAt > body.length) return out.invalid();
  for (let entry = body.from(4), index = 0; index < count && entry.length >= 4; index++) {
    const type = field.nsType(entry.u16(0)), name = entry.window(textAt, entry.u16(2));
    out.print`\n\t    #${index}: type ${type === 0 ? "000000" : `0x${hex(type, 4)}`}, length ${name.length}`;
    if (name.length === 0 || textAt + name.length > entry.length) return out.invalid();
    const end = textAt + alignedTo(4, name.length);
    entry.need(0, end);
    out.print`, address ${field.nsAddress(addressAt(entry, 4, size))}, name "`;
    printCountedText(name, out, field.nsContent);
    out.text('"');
    entry = entry.from(end);
  }
}
