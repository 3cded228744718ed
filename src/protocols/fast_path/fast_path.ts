/**
 * The fast path for text. It prints ordinary TCP and UDP from their located headers, without going from layer to layer.
 * Anything else is left to the dissectors, and a test holds the two to the same text.
 */

import { Headers, TCP_LENGTH } from "../../connections/headers.ts";
import { FLAGS_TEXT, TcpFlag } from "../../connections/tcp_flags.ts";
import type { Bytes, Memory } from "../../dissect/bytes.ts";
import { type Emitter, literals, type Protocol, type Segment } from "../../dissect/mod.ts";
import type { FastPath } from "../../dissect/packet_dissector.ts";
import type { PacketRecord } from "../../packet/batch.ts";
import { LinkType } from "../../packet/link_types.ts";
import { writeUint16 } from "../../text/digits.ts";
import { printInterface } from "../link/linux_cooked.ts";
import { printVerboseIpv4 } from "../network/ipv4.ts";
import { printVerboseIpv6 } from "../network/ipv6.ts";
import { printIpv4Endpoints, printNumericEndpoints } from "../transport/endpoints.ts";
import { printSequenceNumbers } from "../transport/tcp/sequence_numbers.ts";
import { printChecksum, printRest, tcp } from "../transport/tcp/tcp.ts";
import * as udp from "../transport/udp.ts";
import { UNUSUAL, writeUsualOptions } from "./tcp_options.ts";

/** The link, IP and the transport. */
const LAYERS = 3;
const TCP_CHECKSUM = 16, UDP_CHECKSUM = 6;
const { RST, URG } = TcpFlag, { LINUX_SLL2 } = LinkType;
const { IPV4, IPV6, WIN, LENGTH } = literals({ IPV4: "IP ", IPV6: "IP6 ", WIN: ", win ", LENGTH: ", length " });

/** Nothing, if the run's options change the text of such packets. */
export function fastPathFor(out: Emitter): FastPath | undefined {
  const { linkHeaders, quiet, packetType } = out.options;
  if (!out.bare || out.decodesMore || linkHeaders || quiet || packetType !== undefined) return undefined;
  const headers = new Headers();
  return (record, memory) => print(record, memory, out, headers);
}

function print(record: PacketRecord, memory: Memory, out: Emitter, headers: Headers): number | undefined {
  if (!headers.locate(record, memory)) return undefined;
  const { isTcp, isIpv4 } = headers, isVerbose = out.verbosity > 0;
  if (isTcp && (headers.has(URG) || (isVerbose && headers.has(RST) && headers.payloadLength > 0))) return undefined;
  if (record.interface.linkType === LINUX_SLL2) {
    printInterface(headers.viewFrom(record.offset), out, record.interface.name);
  }
  out.end = isIpv4 ? IPV4.writeTo(out.room(), out.end) : IPV6.writeTo(out.room(), out.end);
  if (isVerbose) (isIpv4 ? printVerboseIpv4 : printVerboseIpv6)(headers.viewFrom(headers.ip), out);
  const { addresses } = headers;
  if (isIpv4) printIpv4Endpoints(out, memory.getInt32(addresses), memory.getInt32(addresses + 4), headers);
  else printNumericEndpoints(out, headers.source, headers.destination, headers);
  if (isTcp) printTcp(headers, out);
  else printUdp(headers, out);
  return headers.ip - record.offset;
}

function printTcp(headers: Headers, out: Emitter): void {
  const { memory, transport, payloadStart, payloadLength } = headers;
  // This may postpone the packet, which it must do before the numbers are remembered.
  const mayCarry = payloadLength > 0 && out.tables.tcpPort.isBound(headers);
  out.end = FLAGS_TEXT.of(headers.flags).writeTo(out.room(), out.end);
  const result = out.verbosity > 0 && out.options.verifyChecksums ? headers.checksum() : undefined;
  if (result !== undefined) printChecksum(out, memory.u16(transport + TCP_CHECKSUM), result);
  printSequenceNumbers(headers, out);
  const view = out.room();
  out.end = writeUint16(view, WIN.writeTo(view, out.end), headers.window);
  const isWhole = payloadStart <= headers.capturedEnd;
  const at = isWhole ? writeUsualOptions(view, out.end, memory, transport + TCP_LENGTH, payloadStart) : UNUSUAL;
  if (at === UNUSUAL) {
    out.assumeLayers(LAYERS, tcp.label);
    return printRest(headers.viewFrom(transport), out, headers);
  }
  out.end = writeUint16(view, LENGTH.writeTo(view, at), payloadLength);
  if (!mayCarry) return;
  const { payload } = headers, carried = out.tables.tcpPort.findByPort(payload, out, headers);
  if (carried !== undefined) printPayload(carried, payload, out, headers);
}

function printUdp(headers: Headers, out: Emitter): void {
  const { payload, transport } = headers, carried = out.tables.udpPort.findByPort(payload, out, headers);
  if (udp.showsChecksum(out, headers.isIpv4, carried)) {
    if (headers.memory.u16(transport + UDP_CHECKSUM) !== 0 && headers.checksum() === 0) out.put(udp.CORRECT);
    else udp.printChecksum(headers.viewFrom(transport), out, headers.datagram);
  }
  if (carried === undefined) udp.printUndecoded(out, payload.length);
  else printPayload(carried, payload, out, headers);
}

function printPayload(carried: Protocol<Segment>, payload: Bytes, out: Emitter, headers: Headers): void {
  out.assumeLayers(LAYERS, carried.label);
  out.dissect(carried, payload, headers);
}
