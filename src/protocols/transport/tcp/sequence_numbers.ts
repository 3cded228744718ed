/** The `, seq 1:5, ack 9` of a segment, which counts from where each direction of its connection began. */

import { ConnectionTable } from "../../../dissect/connection_table.ts";
import type { Holes } from "../../../dissect/holes.ts";
import { type Emitter, type IpAddress, literals, sessionState, writeUint } from "../../../dissect/mod.ts";
import { TcpFlag } from "./flags.ts";

/** Beyond this many, a connection that has gone quiet is forgotten, and starts counting anew if it comes back. */
export const MAX_CONNECTIONS = 1 << 20;
const { SYN } = TcpFlag, BOUNDARY_FLAGS = SYN | TcpFlag.FIN | TcpFlag.RST;

const { SEQ, COLON, ACK } = literals({ SEQ: ", seq ", COLON: ":", ACK: ", ack " });

/** All that the numbers' text depends on. */
export interface NumberedSegment {
  readonly datagram: { readonly source: IpAddress; readonly destination: IpAddress };
  readonly sourcePort: number;
  readonly destinationPort: number;
  readonly flags: number;
  readonly sequence: number;
  readonly acknowledgement: number;
  readonly payloadLength: number;
}

export class Origins {
  readonly connections = new ConnectionTable(MAX_CONNECTIONS);
  /** The packet and the end that last added a connection. A postponed packet is dissected twice, and is new both times. */
  newIn = -1;
  newSender = -1;

  /** Takes the result of a look-up in `connections`, and hands it back. */
  note(sender: number, { packetSerial }: Emitter): number {
    if (this.connections.isNew) {
      this.newIn = packetSerial;
      this.newSender = sender;
    }
    return sender;
  }
}

export const ORIGINS = sessionState(() => new Origins());

/** Returns what is subtracted from the numbers that it acknowledges, or nothing if that is left to another thread. */
export function printSequenceNumbers(segment: NumberedSegment, out: Emitter): number | undefined {
  const { flags, sequence, payloadLength, acknowledgement } = segment;
  if (!(flags & TcpFlag.ACK) || out.options.absoluteSequence) {
    writeNumbers(out, flags, sequence, payloadLength, acknowledgement);
    return 0;
  }
  if (out.holes !== undefined) return void leaveHole(segment, out.holes, out.end);
  const origins = out.state(ORIGINS),
    sender = origins.note(origins.connections.senderOf(segment.datagram, segment), out);
  return printRelative(out, origins, sender, flags, sequence, payloadLength, acknowledgement);
}

/** The same, for a segment with ACK whose sender has been looked up. */
export function printRelative(
  out: Emitter,
  origins: Origins,
  sender: number,
  flags: number,
  sequence: number,
  payloadLength: number,
  acknowledgement: number,
): number {
  const { values } = origins.connections, receiver = sender ^ 1;
  // The segment that sets the origins shows its numbers as they are.
  if (flags & SYN || (origins.newIn === out.packetSerial && origins.newSender === sender)) {
    values[sender] = sequence;
    values[receiver] = acknowledgement - 1;
  } else {
    sequence = sequence - values[sender] | 0;
    acknowledgement = acknowledgement - values[receiver] | 0;
  }
  writeNumbers(out, flags, sequence, payloadLength, acknowledgement);
  return values[receiver];
}

/** Writes the numbers as they are given. */
export function writeNumbers(
  out: Emitter,
  flags: number,
  sequence: number,
  payloadLength: number,
  acknowledgement: number,
): void {
  const view = out.room();
  let at = out.end;
  if (out.verbosity > 1 || payloadLength > 0 || flags & BOUNDARY_FLAGS) {
    at = writeUint(view, SEQ.writeTo(view, at), sequence);
    if (payloadLength > 0) at = writeUint(view, COLON.writeTo(view, at), sequence + payloadLength | 0);
  }
  out.end = flags & TcpFlag.ACK ? writeUint(view, ACK.writeTo(view, at), acknowledgement) : at;
}

/** A segment in a hole's bytes. Its addresses and ports lie as in a packet without IP options. */
const FLAGS = 0, ADDRESSES_LENGTH = 1, SEQUENCE = 4, ACKNOWLEDGEMENT = 8, LENGTH = 12, ADDRESSES = 16;
const PORTS_LENGTH = 4, IPV4_LENGTH = 4, IPV6_LENGTH = 16;

function leaveHole(segment: NumberedSegment, holes: Holes, position: number): void {
  const at = holes.addNumbers(position), { view } = holes, { source, destination } = segment.datagram;
  const ports = storeAddress(view, storeAddress(view, at + ADDRESSES, source), destination);
  view.setInt16(ports, segment.sourcePort);
  view.setInt16(ports + 2, segment.destinationPort);
  view.setInt8(at + FLAGS, segment.flags);
  view.setInt8(at + ADDRESSES_LENGTH, ports - at - ADDRESSES);
  view.setInt32(at + SEQUENCE, segment.sequence);
  view.setInt32(at + ACKNOWLEDGEMENT, segment.acknowledgement);
  view.setInt32(at + LENGTH, segment.payloadLength);
}

/** The same, from a packet in which the two addresses run from `start` up to the TCP header. */
export function leaveHoleAt(packet: DataView, start: number, tcp: number, payloadLength: number, out: Emitter): void {
  const at = out.holes!.addNumbers(out.end), { view } = out.holes!, shift = at + ADDRESSES - start;
  for (let from = start; from < tcp + PORTS_LENGTH; from += 4) view.setInt32(from + shift, packet.getInt32(from));
  view.setInt8(at + FLAGS, packet.getInt8(tcp + 13));
  view.setInt8(at + ADDRESSES_LENGTH, tcp - start);
  view.setInt32(at + SEQUENCE, packet.getInt32(tcp + 4));
  view.setInt32(at + ACKNOWLEDGEMENT, packet.getInt32(tcp + 8));
  view.setInt32(at + LENGTH, payloadLength);
}

/** Prints the numbers that another thread left a hole for. */
export function fillHole(view: DataView, at: number, out: Emitter): void {
  const origins = out.state(ORIGINS), ports = at + ADDRESSES + view.getUint8(at + ADDRESSES_LENGTH);
  const sender = origins.note(origins.connections.senderAt(view, at + ADDRESSES, ports), out);
  const flags = view.getUint8(at + FLAGS), sequence = view.getInt32(at + SEQUENCE);
  printRelative(out, origins, sender, flags, sequence, view.getInt32(at + LENGTH), view.getInt32(at + ACKNOWLEDGEMENT));
}

/** Returns where it ends. */
function storeAddress(view: DataView, at: number, address: IpAddress): number {
  if (address.version === 4) {
    view.setInt32(at, address.bits);
    return at + IPV4_LENGTH;
  }
  view.setInt32(at, address.word0);
  view.setInt32(at + 4, address.word1);
  view.setInt32(at + 8, address.word2);
  view.setInt32(at + 12, address.word3);
  return at + IPV6_LENGTH;
}
