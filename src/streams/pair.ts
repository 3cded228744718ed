import { CLIENT, SERVER } from "../connections/connection.ts";
import type { StreamContext } from "./context.ts";
import { Channels } from "./channels.ts";
import type { StreamProtocol } from "./protocol.ts";
import { StreamReader } from "./reader.ts";
import type { Outset } from "./recogniser.ts";
import type { Parties } from "./request.ts";
import { RequestQueue } from "./request_queue.ts";

/** A connection of which nothing is wanted is read for this many messages, in case it hands over to something that is. */
const OPENING_MESSAGES = 8;

/** One protocol's time on a connection. */
export interface ProtocolRun {
  readonly protocol: StreamProtocol;
  readonly state: unknown;
  readonly clientSide: number;
  /** By the side that asks. */
  readonly queues: readonly RequestQueue[];
}

/** The two streams of a connection, or those that one of its protocols unwraps. */
export class StreamPair implements Outset {
  readonly context: StreamContext;
  slot: number;
  readonly isDatagram: boolean;
  clientSide: number;
  readonly knowsClient: boolean;
  last: StreamProtocol | undefined;
  settled: StreamProtocol | undefined;
  /** By side. */
  readonly readers: readonly StreamReader[];
  /** There is mostly one. Two overlap while one side has gone on to another protocol and the other has not. */
  readonly runs: ProtocolRun[] = [];
  inner: StreamPair | undefined;
  /** Those whose latest datagram was of this connection. */
  multiplexes: Set<Channels> | undefined;
  host: string | undefined;
  messageCount = 0;
  /** The memory that it is counted for, apart from its requests. */
  #heldBytes = 0;
  #hasEnded = false;
  /** 1 if it has moved to a connection that numbers its sides the other way round. */
  #flip = 0;
  readonly #parties: (Parties | undefined)[] = [undefined, undefined];

  constructor(outset: Outset, public outer?: StreamPair) {
    this.context = outset.context;
    this.slot = outset.slot;
    this.isDatagram = outset.isDatagram;
    this.clientSide = outset.clientSide;
    this.knowsClient = outset.knowsClient;
    this.last = outset.last;
    this.settled = outset.settled;
    this.readers = [new StreamReader(this, CLIENT), new StreamReader(this, SERVER)];
  }

  /** Whether nothing that the run wants can come of reading on. */
  get isUnwanted(): boolean {
    if (this.context.wanted.size === this.context.protocols.length) return false;
    if (this.inner !== undefined) return this.inner.isUnwanted && !this.#isWanted();
    return this.messageCount >= OPENING_MESSAGES && this.runs.length > 0 && !this.#isWanted();
  }

  /** Whether it holds nothing that the next packet could need. */
  get isBlank(): boolean {
    if (!this.isDatagram) return this.runs.length === 0 && this.readers.every(({ isBlank }) => isBlank);
    return this.runs.every(({ state, queues }) => state === undefined && queues[0].isEmpty && queues[1].isEmpty);
  }

  /** Whether it could be dropped and picked up anew with nothing lost. */
  get isAtRest(): boolean {
    const isResting = ({ protocol, queues }: ProtocolRun) =>
      !protocol.stream.open && queues.every(({ isEmpty }) => isEmpty);
    return this.runs.every(isResting) && this.readers.every(({ framer, isBlank }) => framer.isIdle && isBlank);
  }

  /** Whether its requests, or those inside it, have had ids. */
  get usesIds(): boolean {
    return this.inner?.usesIds || this.runs.some(({ queues }) => queues[0].usesIds || queues[1].usesIds);
  }

  portOf(side: number): number {
    return this.context.table.portOf(this.slot, side ^ this.#flip);
  }

  partiesOf(side: number): Parties {
    const { context: { table }, slot } = this;
    return this.#parties[side] ??= {
      slot,
      stream: table.numberOf(slot),
      source: table.addressOf(slot, side ^ this.#flip),
      sourcePort: this.portOf(side),
      destination: table.addressOf(slot, side ^ this.#flip ^ 1),
      destinationPort: this.portOf(side ^ 1),
      isDecrypted: this.outer !== undefined,
    };
  }

  /** The protocol's run here, which is begun if there is none. */
  runOf(protocol: StreamProtocol, clientSide: number): ProtocolRun {
    let run = this.runs.find((run) => run.protocol === protocol);
    if (run === undefined) {
      const isInStep = this.readers[CLIENT].isUnbroken && this.readers[SERVER].isUnbroken;
      const queue = () => new RequestQueue(this.context, isInStep, this.isDatagram);
      this.runs.push(run = { protocol, state: protocol.stream.open?.(), clientSide, queues: [queue(), queue()] });
    }
    this.last = protocol;
    this.clientSide = run.clientSide;
    return run;
  }

  /** Ends a run that has handed over. */
  endRun(run: ProtocolRun): void {
    if (!this.runs.includes(run)) return;
    this.runs.splice(this.runs.indexOf(run), 1);
    this.settled = undefined;
    if (this.last === run.protocol) this.last = undefined;
    for (const queue of run.queues) queue.end(false);
  }

  /** The streams inside these. They begin whole, so a protocol that has missed their start delivers a gap first. */
  openInner(clientSide: number): StreamPair {
    return this.inner ??= this.#nested(clientSide);
  }

  openChannels(protocol: StreamProtocol): Channels {
    return new Channels(this.#nested(CLIENT), protocol);
  }

  /** Puts these streams inside another connection, in which `clientSide` is their client. */
  moveTo(outer: StreamPair, clientSide: number): void {
    this.outer = outer;
    this.slot = outer.slot;
    this.#flip = clientSide ^ this.clientSide;
    this.#parties.fill(undefined);
  }

  /** Begins the streams inside anew. */
  retractInner(): void {
    const { inner } = this;
    if (inner === undefined) return;
    for (const { queues } of inner.runs) for (const queue of queues) queue.silence();
    inner.end(true);
    this.inner = undefined;
    this.openInner(inner.clientSide);
  }

  hold(bytes: number): void {
    if (this.#hasEnded) return;
    this.#heldBytes += bytes;
    this.context.heldBytes += bytes;
  }

  /** Ends one side, and with that the other side's wait for answers. `isOrderly` says that its sender closed it. */
  endSide(side: number, isOrderly: boolean): void {
    this.readers[side].end(isOrderly);
    this.inner?.endSide(side, isOrderly);
    for (const { queues } of this.runs) queues[side ^ 1].end(this.#isMissing(side));
  }

  /** Ends both sides, and frees what they hold. `isEarly` says that answers may yet come, and will not be read. */
  end(isEarly: boolean): void {
    // A request that was cut short is read before the wait for its answer is ended.
    for (const side of [this.clientSide, this.clientSide ^ 1]) this.readers[side].end(false);
    this.inner?.end(isEarly);
    for (const channels of this.multiplexes ?? []) channels.end(isEarly);
    for (const { queues } of this.runs) {
      queues.forEach((queue, side) => queue.end(isEarly || this.#isMissing(side ^ 1)));
    }
    this.hold(-this.#heldBytes);
    if (this.outer !== undefined && !this.#hasEnded) this.context.innerPairs--;
    this.#hasEnded = true;
  }

  #nested(clientSide: number): StreamPair {
    const { context, slot } = this;
    context.innerPairs++;
    return new StreamPair({ context, slot, isDatagram: false, clientSide, knowsClient: true, last: undefined }, this);
  }

  /** Whether the capture has only the other side of a TCP connection. */
  #isMissing(side: number): boolean {
    if (this.outer !== undefined) return this.outer.#isMissing(side);
    return !this.isDatagram && !this.context.table.tcp.hasSent(this.slot, side);
  }

  #isWanted(): boolean {
    return this.runs.some(({ protocol }) => this.context.wanted.has(protocol));
  }
}
