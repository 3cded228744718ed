/** The streams of a connection (RFC 9000 section 2), which go to the protocol that the handshake has chosen. */

import type { Multiplex, Stream } from "../../../streams/mod.ts";
import { http3 } from "../../application/http3/http3.ts";
import { Ranges } from "./ranges.ts";

/** The two low bits of a stream's ID give its kind. */
const BY_SERVER = 1, ONE_WAY = 2, KINDS = 4;
const HTTP3 = /^h3(-\d+)?$/;

export class Application {
  /** By kind, the streams that have been opened. A frame that is sent again must not open one anew. */
  readonly #opened = Array.from({ length: KINDS }, () => new Ranges());

  private constructor(readonly channels: Multiplex) {}

  /** Undefined if we read none of these protocols. */
  static of(protocols: readonly string[], stream: Stream): Application | undefined {
    return protocols.some((name) => HTTP3.test(name)) ? new Application(stream.multiplex(http3)) : undefined;
  }

  /** Opens a stream at its first mention. */
  mention(id: number): Multiplex {
    const kind = id % KINDS, index = (id - kind) / KINDS, { channels } = this;
    if (channels.isOpen(id) || this.#opened[kind].covers(index)) return channels;
    this.#opened[kind].add(index);
    channels.open(id, kind & ONE_WAY ? kind & BY_SERVER ? "server" : "client" : undefined);
    return channels;
  }
}
