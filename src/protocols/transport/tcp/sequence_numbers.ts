/** The `, seq 1:5, ack 9` of a segment, which counts from where each direction of its connection began. */

import { ConnectionTable } from "../../../dissect/connection_table.ts";
import { HOLE_DATA_WORDS, type Holes } from "../../../dissect/holes.ts";
import {
  type Emitter,
  type IpAddress,
  Ipv4Address,
  Ipv6Address,
  literals,
  sessionState,
  writeUint,
} from "../../../dissect/mod.ts";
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

/** A segment in a hole's words. */
const FLAGS = 0,
  PORTS = 1,
  SEQUENCE = 2,
  ACKNOWLEDGEMENT = 3,
  LENGTH = 4,
  SOURCE = 5,
  DESTINATION = HOLE_DATA_WORDS - 4;
const VERSION_SHIFT = 8;

function leaveHole(segment: NumberedSegment, holes: Holes, position: number): void {
  const at = holes.addNumbers(position), { words } = holes, { source, destination } = segment.datagram;
  words[at + FLAGS] = source.version << VERSION_SHIFT | segment.flags;
  words[at + PORTS] = segment.sourcePort << 16 | segment.destinationPort;
  words[at + SEQUENCE] = segment.sequence;
  words[at + ACKNOWLEDGEMENT] = segment.acknowledgement;
  words[at + LENGTH] = segment.payloadLength;
  storeAddress(words, at + SOURCE, source);
  storeAddress(words, at + DESTINATION, destination);
}

/** Prints the numbers that another thread left a hole for. */
export function fillHole(words: Int32Array, at: number, out: Emitter): void {
  const version = words[at + FLAGS] >> VERSION_SHIFT;
  printSequenceNumbers({
    datagram: {
      source: addressAt(words, at + SOURCE, version),
      destination: addressAt(words, at + DESTINATION, version),
    },
    sourcePort: words[at + PORTS] >>> 16,
    destinationPort: words[at + PORTS] & 0xffff,
    flags: words[at + FLAGS] & 0xff,
    sequence: words[at + SEQUENCE],
    acknowledgement: words[at + ACKNOWLEDGEMENT],
    payloadLength: words[at + LENGTH],
  }, out);
}

function storeAddress(words: Int32Array, at: number, address: IpAddress): void {
  if (address.version === 4) words[at] = address.bits;
  else {
    words[at] = address.word0;
    words[at + 1] = address.word1;
    words[at + 2] = address.word2;
    words[at + 3] = address.word3;
  }
}

function addressAt(words: Int32Array, at: number, version: number): IpAddress {
  return version === 4
    ? new Ipv4Address(words[at])
    : new Ipv6Address(words[at], words[at + 1], words[at + 2], words[at + 3]);
}
