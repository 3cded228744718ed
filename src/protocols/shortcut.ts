/**
 * A straight path for the packet that most captures are made of: an ordinary TCP segment, on ports that name no
 * protocol, in plain IP over Ethernet. It checks all that first, and then prints without going from layer to layer.
 * Anything else takes the usual way, and a test holds the two to the same text.
 */

import { Bytes, type Memory } from "../dissect/bytes.ts";
import { writeUint16 } from "../dissect/digits.ts";
import { Datagram, type Emitter, Ipv4Address, Ipv6Address, type Literal, literals } from "../dissect/mod.ts";
import type { PacketRecord } from "../packet/batch.ts";
import { printVerboseIpv4 } from "./network/ipv4.ts";
import { printVerboseIpv6 } from "./network/ipv6.ts";
import { writeEndpoints } from "./transport/endpoints.ts";
import { FLAGS_TEXT, TcpFlag } from "./transport/tcp/flags.ts";
import { writePaddedTimestamps } from "./transport/tcp/options.ts";
import { type NumberedSegment, printSequenceNumbers } from "./transport/tcp/sequence_numbers.ts";
import { printChecksum } from "./transport/tcp/tcp.ts";

// The engine folds a module's own constants into the code, and not those that it imports.
const ETHERNET = 1, ETHER_TYPE = 12, IP = 14, IPV4_TYPE = 0x0800, IPV6_TYPE = 0x86dd, TCP = 6;
const IPV4_LENGTH = 20, IPV6_LENGTH = 40, PLAIN_IPV4 = 0x45, FRAGMENT_BITS = 0x3fff;
const TCP_LENGTH = 20, TIMESTAMPED_LENGTH = 32, PADDED_TIMESTAMPS = 0x0101080a;
const UNUSUAL_FLAGS = TcpFlag.RST | TcpFlag.URG;
const { NOTHING, IPV4, IPV6, WIN, LENGTH } = literals({
  NOTHING: "",
  IPV4: "IP ",
  IPV6: "IP6 ",
  WIN: ", win ",
  LENGTH: ", length ",
});

/** Whether the run's options leave such packets their usual text. */
export function allowsShortcut({ bare, decodesMore, options }: Emitter): boolean {
  return bare && !decodesMore && !options.linkHeaders && !options.quiet && options.packetType === undefined;
}

/** False, with nothing printed, if the packet is not that ordinary. */
export function printPlainSegment(record: PacketRecord, memory: Memory, out: Emitter): boolean {
  const { offset, capturedLength } = record, ip = offset + IP, end = offset + capturedLength;
  if (record.interface.linkType !== ETHERNET || capturedLength < IP + IPV4_LENGTH + TCP_LENGTH) return false;
  const type = memory.getUint16(offset + ETHER_TYPE), isIpv4 = type === IPV4_TYPE, first = memory.getUint8(ip);
  const isPlain = isIpv4
    ? first === PLAIN_IPV4 && (memory.getUint16(ip + 6) & FRAGMENT_BITS) === 0 && memory.getUint8(ip + 9) === TCP
    : type === IPV6_TYPE && first >> 4 === 6 && memory.getUint8(ip + 6) === TCP;
  const tcp = ip + (isIpv4 ? IPV4_LENGTH : IPV6_LENGTH);
  const declaredEnd = isIpv4 ? ip + memory.getUint16(ip + 2) : tcp + memory.getUint16(ip + 4);
  if (!isPlain || tcp + TCP_LENGTH > end || declaredEnd > offset + record.length) return false;

  const headerLength = memory.getUint8(tcp + 12) >> 4 << 2, flags = memory.getUint8(tcp + 13);
  const payloadLength = declaredEnd - tcp - headerLength;
  const sourcePort = memory.getUint16(tcp), destinationPort = memory.getUint16(tcp + 2);
  const isTimestamped = headerLength === TIMESTAMPED_LENGTH && tcp + headerLength <= end &&
    memory.getInt32(tcp + TCP_LENGTH) === PADDED_TIMESTAMPS;
  if ((headerLength !== TCP_LENGTH && !isTimestamped) || payloadLength < 0 || flags & UNUSUAL_FLAGS) return false;
  if (payloadLength > 0 && !out.tables.tcpPort.areFree(sourcePort, destinationPort)) return false;

  const source = isIpv4 ? new Ipv4Address(memory.getInt32(ip + 12)) : ipv6At(memory, ip + 8);
  const destination = isIpv4 ? new Ipv4Address(memory.getInt32(ip + 16)) : ipv6At(memory, ip + 24);
  const sequence = memory.getInt32(tcp + 4),
    acknowledgement = memory.getInt32(tcp + 8),
    datagram = { source, destination };
  const segment = { datagram, sourcePort, destinationPort, flags, sequence, acknowledgement, payloadLength };
  if (out.verbosity > 0) {
    printVerbosely(new Bytes(memory, ip, Math.min(end, declaredEnd) - ip, declaredEnd - ip), out, segment);
  } else printOpening(out, segment, isIpv4 ? IPV4 : IPV6);
  printSequenceNumbers(segment, out);
  printClosing(out, memory, tcp, payloadLength);
  return true;
}

function printOpening(out: Emitter, segment: NumberedSegment, title: Literal): void {
  const view = out.room();
  out.end = FLAGS_TEXT.of(segment.flags).writeTo(view, writeEndpoints(view, title.writeTo(view, out.end), segment));
}

function printVerbosely(packet: Bytes, out: Emitter, segment: NumberedSegment): void {
  const { source, destination } = segment.datagram, { version } = source;
  if (version === 4) printVerboseIpv4(packet, out.put(IPV4));
  else printVerboseIpv6(packet, out.put(IPV6));
  printOpening(out, segment, NOTHING);
  printChecksum(
    packet.from(version === 4 ? IPV4_LENGTH : IPV6_LENGTH),
    out,
    new Datagram(version, source, destination, 0),
  );
}

function printClosing(out: Emitter, memory: Memory, tcp: number, payloadLength: number): void {
  const view = out.room();
  let at = writeUint16(view, WIN.writeTo(view, out.end), memory.getUint16(tcp + 14));
  if (memory.getUint8(tcp + 12) >> 4 << 2 > TCP_LENGTH) at = writePaddedTimestamps(view, at, memory, tcp + TCP_LENGTH);
  out.end = writeUint16(view, LENGTH.writeTo(view, at), payloadLength);
}

function ipv6At(memory: Memory, at: number): Ipv6Address {
  return new Ipv6Address(
    memory.getInt32(at),
    memory.getInt32(at + 4),
    memory.getInt32(at + 8),
    memory.getInt32(at + 12),
  );
}
