import { BoundedMap, type Emitter } from "../../../dissect/mod.ts";
import type { Stream } from "../../../streams/mod.ts";
import { HpackDecoder } from "../header_compression/hpack.ts";
import { Exchange } from "../http/exchange.ts";

/** Beyond this many in one connection, the oldest is given up. */
export const MAX_OPEN_STREAMS = 4096;
/** About what an exchange takes besides its request. */
const EXCHANGE_COST = 1024;
/**
 * Frames may still be on their way for a stream that was reset or answered early. This many such streams are
 * remembered.
 */
const MAX_CLOSED_STREAMS = 256;

/** What the two sides of an HTTP/2 connection share. */
export class Connection {
  readonly exchanges = new Map<number, Exchange>();
  /** The client's decoder and the server's. */
  readonly #decoders: (HpackDecoder | undefined)[] = [];
  readonly #closed = new BoundedMap<number, true>(MAX_CLOSED_STREAMS);
  /** By the parity of the IDs, the lowest ID of a GOAWAY since a stream was last opened. */
  readonly #lastTaken = [Infinity, Infinity];
  #hasSkipped = false;
  #held = 0;

  /** Called at this side's preface, after which its table has the initial size. */
  begin(stream: Stream): void {
    this.#decoders[stream.isClient ? 0 : 1] ??= new HpackDecoder();
  }

  decoder(stream: Stream): HpackDecoder {
    return this.#decoders[stream.isClient ? 0 : 1] ??= new HpackDecoder().forget();
  }

  /** The exchange on that stream, which is begun if there is none, unless the stream is closed. */
  open(id: number, out: Emitter, stream: Stream): Exchange | undefined {
    let exchange = this.exchanges.get(id);
    if (exchange !== undefined || this.#closed.has(id)) return exchange;
    if (this.exchanges.size === MAX_OPEN_STREAMS) {
      stream.warn("HTTP/2 streams given up because 4,096 were open in one connection");
      this.use(this.exchanges.keys().next().value!, (oldest) => oldest.abandon());
    }
    this.#lastTaken[id % 2] = Infinity;
    this.exchanges.set(id, exchange = new Exchange(id, "2", out));
    return exchange;
  }

  /** Acts on that stream's exchange if it is open, and forgets it once it is over. */
  use(id: number, action: (exchange: Exchange) => void): void {
    const exchange = this.exchanges.get(id);
    if (exchange === undefined) return;
    action(exchange);
    if (!exchange.isOver) return;
    this.exchanges.delete(id);
    if (exchange.isCutShort) this.#closed.set(id, true);
  }

  /** The open streams of this parity above `last`. A flood of GOAWAY frames does not go through all of them each time. */
  refusedAfter(last: number, parity: number): number[] {
    if (last >= this.#lastTaken[parity]) return [];
    this.#lastTaken[parity] = last;
    return [...this.exchanges.keys().filter((id) => id > last && id % 2 === parity)];
  }

  /** A block may be measured more than once, so the warning counts connections. */
  skipBlock(stream: Stream): void {
    if (!this.#hasSkipped) {
      stream.warn("HTTP/2 connections whose header blocks were skipped for having over 256 frames");
    }
    this.#hasSkipped = true;
  }

  /** Brings the account of its memory up to date. */
  weigh(stream: Stream): void {
    const [client, server] = this.#decoders;
    const size = (client?.size ?? 0) + (server?.size ?? 0) + this.exchanges.size * EXCHANGE_COST;
    stream.hold(size - this.#held);
    this.#held = size;
  }
}
