import { CLIENT, SERVER } from "../connections/connection.ts";
import { RecencyMap } from "../connections/recency_map.ts";
import { type Bytes, NO_BYTES } from "../dissect/bytes.ts";
import type { Arrival } from "./arrival.ts";
import { GRACE_SECONDS } from "./byte_stream.ts";
import { ChannelReader } from "./channel_reader.ts";
import type { ProtocolRun, StreamPair } from "./pair.ts";
import type { Multiplex, Stream, StreamProtocol } from "./protocol.ts";
import type { ProtocolStream } from "./protocol_stream.ts";

/** Beyond this many in one connection, the one that has been silent for longest is given up. */
export const MAX_CHANNELS = 4096;
/** About what one side of a channel takes, with its protocol's state. */
const READER_COST = 1536;

/** The open channels of one connection. `pair` has their protocol's state and requests, and is read only through them. */
export class Channels implements Multiplex {
  /** Each has a reader for each side that sends. Those of one side alone mostly last, so they are kept apart. */
  readonly #twoWay = new RecencyMap<number, readonly ChannelReader[]>();
  readonly #oneWay = new RecencyMap<number, readonly ChannelReader[]>();
  /** By side. */
  readonly #stalled = [new Set<ChannelReader>(), new Set<ChannelReader>()];
  readonly #isLossy = [false, false];
  readonly #run: ProtocolRun;
  /** The current datagram, and its sender. */
  #arrival!: Arrival;
  #side: number = CLIENT;

  constructor(private readonly pair: StreamPair, protocol: StreamProtocol) {
    this.#run = pair.runOf(protocol, CLIENT);
  }

  begin(stream: Stream, isClient: boolean): void {
    const { pair: outer, side, latest } = (stream as ProtocolStream).reader;
    this.#arrival = latest;
    this.#side = isClient ? CLIENT : SERVER;
    if (outer.multiplexes?.has(this)) return;
    this.pair.outer!.multiplexes?.delete(this);
    (outer.multiplexes ??= new Set()).add(this);
    this.pair.moveTo(outer, isClient ? side : side ^ 1);
  }

  isOpen(id: number): boolean {
    return (this.#twoWay.get(id) ?? this.#oneWay.get(id)) !== undefined;
  }

  open(id: number, sender?: "client" | "server"): void {
    const { pair } = this, table = sender === undefined ? this.#twoWay : this.#oneWay;
    if (table.size === MAX_CHANNELS) {
      pair.context.warn("QUIC streams given up because 4,096 were open in one connection");
      pair.context.reader.aside(() => this.#close(table.oldest!, "abandoned"));
    }
    const onEnd = (reader: ChannelReader) => {
      this.#stalled[reader.side].delete(reader);
      pair.hold(-READER_COST);
      if (reader.isOver) table.delete(id);
    };
    const owner = { isLossy: this.#isLossy, onEnd };
    const sides = sender === undefined ? [CLIENT, SERVER] : [sender === "client" ? CLIENT : SERVER];
    const readers = table.add(id, sides.map((side) => new ChannelReader(pair, side, this.#run, id, owner)));
    readers.forEach((reader, index) => reader.peer = readers[index ^ 1]);
    pair.hold(readers.length * READER_COST);
  }

  add(id: number, offset: number, data: Bytes, isLast: boolean): void {
    const reader = this.#readerOf(id, this.#side);
    reader?.add(offset, data, this.#arrival, isLast);
    if (reader?.isStalled) this.#stalled[this.#side].add(reader);
  }

  reset(id: number, code: number, length: number): void {
    const reader = this.#readerOf(id, this.#side);
    if (reader === undefined) return;
    reader.code = code;
    reader.add(length, NO_BYTES, this.#arrival, false);
    reader.close("reset");
  }

  stop(id: number): void {
    const reader = this.#readerOf(id, this.#side ^ 1);
    if (reader !== undefined) reader.isStopped = true;
  }

  setLossy(isClient: boolean, isLossy: boolean): void {
    const side = isClient ? CLIENT : SERVER;
    this.#isLossy[side] = isLossy;
    // The other side's requests must be read before their answers, on no packet of their own.
    if (isLossy && side !== this.#side && this.#stalled[side].size > 0) {
      this.pair.context.reader.aside(() => this.#settle(side));
    }
  }

  settle(): void {
    this.#settle(this.#side);
  }

  /** `isEarly` says that a limit ends the reading. */
  end(isEarly: boolean = false): void {
    this.#closeAll();
    this.#run.queues.forEach((queue, side) => queue.end(isEarly || this.#isLossy[side ^ 1]));
    this.pair.end(isEarly);
    this.pair.outer!.multiplexes?.delete(this);
  }

  retract(): void {
    this.#closeAll();
    for (const queue of this.#run.queues) queue.silence();
    this.end();
  }

  /** Even in a lossy capture a gap may be the network's, so it is given time to be filled. */
  #settle(side: number): void {
    const isLossy = this.#isLossy[side];
    for (const reader of this.#stalled[side]) {
      if (isLossy) reader.bytes.skipLost(this.pair.context.now, GRACE_SECONDS, true);
      reader.unblock(isLossy);
      reader.finishIfWhole();
      if (!reader.isStalled) this.#stalled[side].delete(reader);
    }
  }

  #readerOf(id: number, side: number): ChannelReader | undefined {
    return (this.#twoWay.touch(id) ?? this.#oneWay.touch(id))?.find((reader) => reader.side === side);
  }

  #closeAll(): void {
    for (const table of [this.#oneWay, this.#twoWay]) while (table.size > 0) this.#close(table.oldest!, "cut");
  }

  #close(readers: readonly ChannelReader[], ending: "cut" | "abandoned"): void {
    for (const reader of readers) reader.close(ending);
  }
}
