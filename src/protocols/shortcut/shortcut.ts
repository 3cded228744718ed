/**
 * A straight path for ordinary TCP segments, which prints without going from layer to layer. Anything else takes the
 * usual way, and a test holds the two to the same text.
 */

import { Bytes, type Memory } from "../../dissect/bytes.ts";
import { writeUint16 } from "../../dissect/digits.ts";
import { checksum, type Emitter, literals } from "../../dissect/mod.ts";
import type { Shortcut } from "../../dissect/session.ts";
import type { PacketRecord } from "../../packet/batch.ts";
import { printVerboseIpv4 } from "../network/ipv4.ts";
import { printVerboseIpv6 } from "../network/ipv6.ts";
import { writeEndpoints } from "../transport/endpoints.ts";
import { FLAGS_TEXT, TcpFlag } from "../transport/tcp/flags.ts";
import type { TcpHeader } from "../transport/tcp/header.ts";
import { writePaddedTimestamps } from "../transport/tcp/options.ts";
import { ORIGINS, type Origins, printSequenceNumbers, writeNumbers } from "../transport/tcp/sequence_numbers.ts";
import { printChecksum, printRest, tcp } from "../transport/tcp/tcp.ts";
import { PlainTcp } from "./plain_tcp.ts";
import { NO_NUMBER, RecentSenders } from "./recent_senders.ts";

// The engine folds a module's own constants into the code, and not those that it imports.
const ETHERNET_LENGTH = 14, TCP = 6, PORTS_LENGTH = 4, LAYERS = 3;
const TCP_LENGTH = 20, TIMESTAMPED_LENGTH = 32, PADDED_TIMESTAMPS = 0x0101080a;
const { SYN, ACK, RST, URG } = TcpFlag;
const { IPV4, IPV6, WIN, LENGTH } = literals({ IPV4: "IP ", IPV6: "IP6 ", WIN: ", win ", LENGTH: ", length " });

/** Nothing, if the run's options change the text of such packets. */
export function tcpShortcut(out: Emitter): Shortcut | undefined {
  const { linkHeaders, quiet, packetType } = out.options;
  const isUsual = out.bare && !out.decodesMore && !linkHeaders && !quiet && packetType === undefined;
  return isUsual ? new TcpShortcut(out) : undefined;
}

class TcpShortcut implements Shortcut {
  readonly linkHeaderLength = ETHERNET_LENGTH;
  readonly #plain = new PlainTcp();
  /** Each one's number is its place among the origins. */
  readonly #recent = new RecentSenders();
  /** Absent where numbers are not relative, or are left to another thread. */
  readonly #origins: Origins | undefined;

  constructor(private readonly out: Emitter) {
    this.#origins = out.options.absoluteSequence || out.holes !== undefined ? undefined : out.state(ORIGINS);
  }

  print(record: PacketRecord, memory: Memory): boolean {
    const plain = this.#plain, { out } = this;
    if (!plain.locate(record, memory)) return false;
    const flags = memory.getUint8(plain.tcp + 13), isVerbose = out.verbosity > 0;
    if (flags & URG) return false;
    const entry = this.#recent.find(memory, plain.addresses, plain.tcp + PORTS_LENGTH);
    out.end = plain.isIpv4 ? IPV4.writeTo(out.room(), out.end) : IPV6.writeTo(out.room(), out.end);
    if (isVerbose) (plain.isIpv4 ? printVerboseIpv4 : printVerboseIpv6)(plain.viewFrom(plain.ip, memory), out);
    // Making the header is most of what remembering a sender saves.
    const header = this.#isRemembered(entry, flags) ? undefined : plain.header(memory);
    this.#printEndpointsAndFlags(header, entry, flags);
    if (isVerbose) this.#printChecksum(memory);
    const origin = header === undefined
      ? this.#printRememberedNumbers(memory, entry, flags)
      : this.#printNumbers(header, entry);
    if (!this.#printPlainRest(memory, flags)) this.#printAnyRest(header ?? plain.header(memory), origin);
    return true;
  }

  #isRemembered(entry: number, flags: number): boolean {
    return this.#recent.numberOf(entry) !== NO_NUMBER && (flags & (SYN | ACK)) === ACK &&
      this.#origins!.connections.isRoomy;
  }

  #printEndpointsAndFlags(header: TcpHeader | undefined, entry: number, flags: number): void {
    const { out } = this, view = out.room(), start = out.end;
    let end = this.#recent.writeText(entry, view, start);
    if (end === start) {
      end = writeEndpoints(view, start, header!);
      this.#recent.keepText(entry, view, start, end);
    }
    out.end = FLAGS_TEXT.of(flags).writeTo(view, end);
  }

  /** The addresses lie just before the segment, so one sum takes in most of the pseudo-header too. */
  #printChecksum(memory: Memory): void {
    const { addresses, tcp, end, capturedEnd } = this.#plain, size = end - addresses;
    if (!this.out.options.verifyChecksums || capturedEnd < end) return;
    const result = checksum(new Bytes(memory, addresses, size, size), TCP + end - tcp);
    printChecksum(this.out, memory.getUint16(tcp + 16), result);
  }

  /** Returns what {@link printSequenceNumbers} does, as does the next. */
  #printNumbers(header: TcpHeader, entry: number): number | undefined {
    const { out } = this, origins = this.#origins, origin = printSequenceNumbers(header, out);
    // A connection's first segment must be new again if it is postponed.
    if (origins !== undefined && header.flags & ACK && origins.newIn !== out.packetSerial) {
      this.#recent.keepNumber(entry, origins.lastSender);
    }
    return origin;
  }

  #printRememberedNumbers(memory: Memory, entry: number, flags: number): number {
    const { values } = this.#origins!.connections, { tcp, payload, end } = this.#plain;
    const sender = this.#recent.numberOf(entry), origin = values[sender ^ 1];
    const sequence = memory.getInt32(tcp + 4) - values[sender] | 0;
    writeNumbers(this.out, flags, sequence, end - payload, memory.getInt32(tcp + 8) - origin | 0);
    return origin;
  }

  /** Prints the window. False if it stops there, because the options or the payload need a dissector. */
  #printPlainRest(memory: Memory, flags: number): boolean {
    const { out } = this, { tcp, payload, end, capturedEnd } = this.#plain, view = out.room();
    let at = out.end = writeUint16(view, WIN.writeTo(view, out.end), memory.getUint16(tcp + 14));
    if (
      end > payload && (flags & RST || !out.tables.tcpPort.areFree(memory.getUint16(tcp), memory.getUint16(tcp + 2)))
    ) {
      return false;
    }
    if (payload - tcp !== TCP_LENGTH) {
      if (payload - tcp !== TIMESTAMPED_LENGTH || payload > capturedEnd) return false;
      if (memory.getInt32(tcp + TCP_LENGTH) !== PADDED_TIMESTAMPS) return false;
      at = writePaddedTimestamps(view, at, memory, tcp + TCP_LENGTH);
    }
    out.end = writeUint16(view, LENGTH.writeTo(view, at), end - payload);
    return true;
  }

  #printAnyRest(header: TcpHeader, acknowledgementOrigin: number | undefined): void {
    header.acknowledgementOrigin = acknowledgementOrigin;
    this.out.assumeLayers(LAYERS, tcp.label);
    printRest(header, this.out);
  }
}
