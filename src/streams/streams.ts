/** Reads the messages of every connection, within one limit on memory. */

import { CLIENT, type Connection, SERVER } from "../connections/connection.ts";
import { budgetName } from "../connections/limits.ts";
import type { Share } from "../connections/memory_budget.ts";
import { ObjectColumn } from "../connections/object_column.ts";
import { RecencyMap } from "../connections/recency_map.ts";
import { TcpFlag } from "../connections/tcp_flags.ts";
import type { Bytes } from "../dissect/bytes.ts";
import type { AnyProtocol } from "../dissect/protocol.ts";
import { keepEntries } from "../fields/kept_entries.ts";
import type { Entry, PacketLog } from "../fields/log.ts";
import type { PacketRecord } from "../packet/batch.ts";
import type { Arrival } from "./arrival.ts";
import { ByteStream, GRACE_SECONDS } from "./byte_stream.ts";
import type { StreamContext } from "./context.ts";
import { StreamNotes } from "./notes.ts";
import { StreamPair } from "./pair.ts";
import type { StreamProtocol } from "./protocol.ts";
import { MAX_KEPT_ENTRIES } from "./protocol_stream.ts";
import { type Outset, recognise } from "./recogniser.ts";

/** Beyond either of these, the connection that has been silent for longest is dropped, and picked up anew if it goes on. */
const MAX_PAIRS = 1 << 16, MAX_HELD_BYTES = 64 << 20;
/** About what a connection takes while it is read, and how much more with its keys and the streams inside. */
const PAIR_COST = 2560, INNER_COST = 7168;
/** The room that all have whatever else has filled the budget. */
const LEAST_BYTES = 16 << 20;

interface Active {
  readonly pair: StreamPair;
  /** By side, for TCP. */
  readonly bytes: readonly ByteStream<Arrival>[];
}

export class Streams {
  /** Hears of the fields of messages that only a connection's end brought out, and that so are on no packet. */
  onLastMessages: ((slot: number, log: PacketLog) => void) | undefined;
  readonly #active: RecencyMap<number, Active>;
  readonly #notes: StreamNotes;
  readonly #share: Share;
  readonly #byName: ReadonlyMap<string, StreamProtocol>;

  constructor(readonly context: StreamContext) {
    const { table, protocols } = context;
    this.#active = new RecencyMap(new ObjectColumn(table.slots.records));
    this.#notes = new StreamNotes(table, protocols);
    this.#byName = new Map(protocols.map((protocol) => [protocol.name, protocol]));
    this.#share = table.limits.budget.share(LEAST_BYTES);
    table.onExpiry((slot, reason) => this.#close(slot, reason === "limit"));
  }

  /** The stream protocol that stands in for one which dissects single packets. */
  replacing(protocol: AnyProtocol | undefined, isDatagram: boolean): StreamProtocol | undefined {
    return protocol && this.#withName(protocol.name, isDatagram);
  }

  /** The protocol that was last recognised on a connection. */
  protocolOf(slot: number): StreamProtocol | undefined {
    return this.#notes.protocolOf(slot);
  }

  isIgnored(slot: number): boolean {
    return this.#notes.isIgnored(slot);
  }

  /** Reads no more of a connection. */
  ignore(slot: number): void {
    this.#notes.ignore(slot);
    this.#close(slot, false);
  }

  addSegment(connection: Connection, record: PacketRecord): void {
    const { slot, side, headers } = connection;
    if (this.#notes.isIgnored(slot)) return;
    if (headers.has(TcpFlag.RST)) return this.#close(slot, false);
    const hasData = headers.payloadLength > 0, known = this.#active.touch(slot);
    const active = known ?? (hasData ? this.#openTcp(connection) : undefined);
    if (hasData) this.#notes.noteData(slot, side);
    if (hasData) this.#noteCut(record);
    if (active === undefined) return;
    const { pair, bytes } = active, own = bytes[side], other = bytes[side ^ 1], { table: { tcp }, now } = this.context;
    if (headers.has(TcpFlag.ACK)) other.acknowledge(headers.acknowledgement);
    // Requests with ids can be paired across a gap if they are read before their answers, on no packet of their own.
    if (hasData && other.isWaiting && this.context.options.reportsRequests && pair.usesIds) {
      this.context.reader.aside(() => other.skipLost(now, 0));
    }
    if (hasData || headers.has(TcpFlag.FIN)) own.add(headers, this.#arrival(record, headers.acknowledgement));
    if (own.isWaiting) this.#skipLost(active, connection);
    if (own.isFinished) pair.endSide(side, true);
    const isLastAcknowledgement = own.isFinished && tcp.stateOf(slot) === "closed" && !headers.has(TcpFlag.FIN);
    const isClosed = (own.isFinished && other.isFinished) || isLastAcknowledgement;
    this.#finishPacket(active, known !== undefined, isClosed || (pair.isBlank && !own.isWaiting && !other.isWaiting));
  }

  /** `named` is the protocol that its ports stand for, if any. */
  addDatagram(
    { slot, side }: Pick<Connection, "slot" | "side">,
    payload: Bytes,
    named: StreamProtocol | undefined,
    record: PacketRecord,
  ): void {
    if (this.#notes.isIgnored(slot) || payload.length === 0) return;
    const known = this.#active.touch(slot), active = known ?? this.#openDatagrams(slot, side, payload, named);
    this.#notes.noteData(slot, side);
    this.#noteCut(record);
    if (active === undefined) return;
    active.pair.readers[side].receiveDatagram(payload, this.#arrival(record, 0), named);
    this.#finishPacket(active, known !== undefined, active.pair.isBlank);
  }

  #noteCut({ capturedLength, length }: PacketRecord): void {
    if (capturedLength < length && this.context.options.reportsRequests) {
      this.context.warn("packets that the snapshot length cut short, so that requests may be partial or missing");
    }
  }

  /** Gaps are given up on a side's own packets, so that the messages behind them appear on one of those. */
  #skipLost({ pair, bytes }: Active, { slot, side, headers }: Connection): void {
    const { table, now } = this.context, before = pair.readers[side].latest as Arrival | undefined;
    if (table.tcp.hasSent(slot, side ^ 1)) return bytes[side].skipLost(now, 0);
    // In a capture of one side, a sender that has since been answered cannot still owe the missing bytes.
    const wasAnswered = before !== undefined && before.acknowledgement !== headers.acknowledgement;
    bytes[side].skipLost(now, wasAnswered ? 0 : GRACE_SECONDS, true);
  }

  #finishPacket(active: Active, isKnown: boolean, isDone: boolean): void {
    const { context } = this, { slot, last, clientSide, isUnwanted } = active.pair;
    if (last !== undefined && (!isKnown || last !== this.protocolOf(slot))) {
      this.#notes.noteProtocol(slot, { protocol: last, clientSide });
    }
    if (!isKnown && isDone && active.pair.isBlank) return;
    if (!isKnown) this.#active.add(slot, active);
    if (isUnwanted) this.ignore(slot);
    else if (isDone) this.#close(slot, false);
    if (context.reassembly.isExceeded) context.reader.aside(() => context.reassembly.enforce());
    for (let limit; (limit = this.#exceededLimit()) !== undefined && this.#active.size > 0;) {
      const { pair } = this.#active.oldest!;
      if (!pair.isAtRest) context.warn(`connections whose messages were dropped to stay within ${limit}`);
      this.#close(pair.slot, true);
    }
  }

  #exceededLimit(): string | undefined {
    const { heldBytes, innerPairs, table } = this.context, { size } = this.#active;
    if (size > MAX_PAIRS) return "65,536 connections being read";
    if (heldBytes > MAX_HELD_BYTES) return "64 MiB of messages, waiting requests and state";
    return this.#share.allows(heldBytes + size * PAIR_COST + innerPairs * INNER_COST)
      ? undefined
      : budgetName(table.limits);
  }

  /** Nothing, if this segment of data gives no cause to read the connection. */
  #openTcp({ slot, side, headers, expected, isRepeat }: Connection): Active | undefined {
    const { table } = this.context, { tcp } = table, notes = this.#notes, knowsClient = tcp.hasOpening(slot);
    const isFirst = !notes.hasSentData(slot, side), isStart = isFirst && knowsClient;
    if (!isFirst && isRepeat) return undefined;
    const due = isStart ? tcp.originOf(slot, side) + 1 | 0 : isFirst ? headers.dataSequence : expected;
    const isEarly = (headers.dataSequence - due | 0) > 0;
    if (!isEarly && !notes.isWorthProbing(slot, side)) return undefined;
    // Without the opening, the server is more likely the end with the lower port.
    const clientSide = knowsClient || table.portOf(slot, CLIENT) > table.portOf(slot, SERVER) ? CLIENT : SERVER;
    const outset = this.#outset(slot, false, clientSide, knowsClient);
    if (!isEarly && !this.#mayBeWanted(outset, side, headers.payload, isStart)) return undefined;

    const pair = new StreamPair(outset),
      bytes = pair.readers.map((reader) => new ByteStream(reader, this.context.reassembly));
    for (const reader of pair.readers) {
      const hasSentData = notes.hasSentData(slot, reader.side), stream = bytes[reader.side];
      reader.isUnbroken = knowsClient && !hasSentData && tcp.hasOrigin(slot, reader.side);
      if (reader.isUnbroken) stream.beginAt(tcp.originOf(slot, reader.side) + 1 | 0);
      else if (reader.side !== side && hasSentData) stream.beginAt(tcp.nextOf(slot, reader.side));
      else if (reader.side === side && isEarly) stream.beginAt(due);
    }
    return { pair, bytes };
  }

  #openDatagrams(slot: number, side: number, payload: Bytes, named: StreamProtocol | undefined): Active | undefined {
    if (named === undefined && !this.#notes.isWorthProbing(slot, side)) return undefined;
    const outset = this.#outset(slot, true, CLIENT, false);
    const isWanted = named !== undefined || this.#mayBeWanted(outset, side, payload, false);
    return isWanted ? { pair: new StreamPair(outset), bytes: [] } : undefined;
  }

  /** Probes before any object is made. A connection that surely is of no interest is ignored from here on. */
  #mayBeWanted(outset: Outset, side: number, data: Bytes, isStart: boolean): boolean {
    if (this.#notes.isIgnored(outset.slot)) return false;
    const found = recognise(outset, side, data, isStart);
    if (!found) return found === undefined;
    if (!(isStart || outset.isDatagram) || this.context.isWorthOpening(found.protocol, data)) return true;
    this.#notes.noteProtocol(outset.slot, found);
    this.#notes.ignore(outset.slot);
    return false;
  }

  #withName(name: string, isDatagram: boolean): StreamProtocol | undefined {
    const found = this.#byName.get(name);
    return (isDatagram ? found?.stream.datagrams : found?.stream.frame) ? found : undefined;
  }

  /** A port that `--decode-as` gives to a protocol of single packets is none of the streams' business. */
  #outset(slot: number, isDatagram: boolean, likelyClient: number, knowsClient: boolean): Outset {
    const last = this.protocolOf(slot), clientSide = last ? this.#notes.clientSideOf(slot) : likelyClient;
    const { context } = this,
      { table } = context,
      { settled } = context.reader.out.tables[isDatagram ? "udpPort" : "tcpPort"];
    const name = settled.size === 0
      ? undefined
      : settled.get(table.portOf(slot, SERVER)) ?? settled.get(table.portOf(slot, CLIENT));
    const own = name === undefined ? undefined : this.#withName(name, isDatagram);
    if (name !== undefined && own === undefined) this.#notes.ignore(slot);
    return { context, slot, isDatagram, clientSide, knowsClient, last, settled: own };
  }

  /** `isEarly` says that a limit ends the reading, and not the connection or the capture. */
  #close(slot: number, isEarly: boolean): void {
    const active = this.#active.get(slot);
    if (active === undefined) return;
    this.#active.delete(slot);
    const { pair, bytes } = active, { context } = this;
    context.reader.aside(() => {
      for (const side of bytes.length > 0 ? [pair.clientSide, pair.clientSide ^ 1] : []) {
        bytes[side].flush();
        if (bytes[side].isFinished) pair.readers[side].end(true);
        if (bytes[side].missingTail > 0) pair.readers[side].gap(bytes[side].missingTail);
      }
      pair.end(isEarly);
      this.onLastMessages?.(slot, context.reader.log);
    });
  }

  #arrival({ seconds, nanoseconds, number }: PacketRecord, acknowledgement: number): Arrival {
    const { options, reader } = this.context;
    const entries: Entry[] | undefined = options.keepsFields ? [] : undefined;
    if (entries) {
      keepEntries(entries, reader.log.first, options.keepsLayerBytes, () => entries.length < MAX_KEPT_ENTRIES);
    }
    return { seconds, nanoseconds, frame: number, acknowledgement, entries };
  }
}
