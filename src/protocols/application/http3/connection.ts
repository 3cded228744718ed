import type { Emitter } from "../../../dissect/mod.ts";
import type { Stream } from "../../../streams/mod.ts";
import { QpackDecoder } from "../header_compression/qpack.ts";
import { Exchange } from "../http/exchange.ts";

/** How many of the latest pushes are followed, and about how much memory each takes. */
const MAX_PUSHES = 256, PUSH_COST = 1024;
/** The bit of a QUIC stream's ID which says that only one side sends on it. */
const ONE_WAY = 2;

/** What the streams of an HTTP/3 connection share. */
export class Connection {
  /** By stream ID: the exchange of each stream that has a request or a push, and the type of each one-way stream. */
  readonly exchanges = new Map<number, Exchange>();
  readonly types = new Map<number, number>();
  readonly #pushes = new Map<number, Exchange>();
  readonly #client = new QpackDecoder();
  readonly #server = new QpackDecoder();
  #held = 0;

  /** The decoder for what that side sends. */
  decoder(isClient: boolean): QpackDecoder {
    return isClient ? this.#client : this.#server;
  }

  /** Whether the next bytes of this stream give its type. */
  lacksType({ channel }: Stream): boolean {
    return (channel!.id % 4 & ONE_WAY) !== 0 && !this.types.has(channel!.id);
  }

  /** This stream's exchange, which is begun if it is a stream for a request. */
  exchange({ channel }: Stream, out: Emitter): Exchange | undefined {
    const { id } = channel!;
    if (id % 4 === 0 && !this.exchanges.has(id)) this.exchanges.set(id, new Exchange(id, "3", out));
    return this.exchanges.get(id);
  }

  /** A push's promise and its stream may come in either order. */
  push(id: number, out: Emitter, stream: Stream): Exchange {
    const pushes = this.#pushes;
    if (!pushes.has(id)) pushes.set(id, new Exchange(-1 - id, "3", out));
    if (pushes.size > MAX_PUSHES) {
      const [[oldestId, oldest]] = pushes;
      if (!oldest.isOver) {
        stream.warn("HTTP/3 pushes given up because 256 later ones came");
        oldest.abandon();
      }
      pushes.delete(oldestId);
    }
    this.weigh(stream);
    return pushes.get(id)!;
  }

  forget(id: number): void {
    this.exchanges.delete(id);
    this.types.delete(id);
  }

  /** Brings the account of its memory up to date. */
  weigh(stream: Stream): void {
    const size = this.#client.size + this.#server.size + this.#pushes.size * PUSH_COST;
    stream.hold(size - this.#held);
    this.#held = size;
  }
}
