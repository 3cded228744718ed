/** Cuts one side's CRYPTO frames into messages. Clients split and shuffle them, within a packet and across packets. */

import { Pieces } from "../../../connections/pieces.ts";
import { Bytes } from "../../../dissect/mod.ts";
import type { Stream } from "../../../streams/mod.ts";
import { MAX_HANDSHAKE_LENGTH } from "../tls/handshake.ts";
import { HandshakeBuffer } from "../tls/handshake_buffer.ts";

const MAX_PIECES = 1024;

export class CryptoStream {
  /** How many bytes have been taken in order. */
  position = 0;
  readonly #pieces = new Pieces<undefined>();
  readonly #buffer: HandshakeBuffer;

  constructor(private readonly owner?: Pick<Stream, "hold" | "warn">) {
    this.#buffer = new HandshakeBuffer(owner);
  }

  /** What lies far ahead is dropped. */
  add(offset: number, data: Uint8Array): void {
    const pieces = this.#pieces, start = Math.max(offset, this.position), end = offset + data.length, { cost } = pieces;
    const hasRoom = start === this.position || pieces.count < MAX_PIECES;
    if (start >= end) return;
    if (end > this.position + MAX_HANDSHAKE_LENGTH || !hasRoom) {
      return this.owner?.warn("parts of QUIC handshakes dropped, beyond 128 KiB or 1,024 pieces ahead of a gap");
    }
    pieces.add({ start, end, bytes: data.subarray(start - offset), origin: undefined });
    this.owner?.hold(pieces.cost - cost);
  }

  /** The messages that have been completed since the last call. */
  takeMessages(): Bytes[] {
    const pieces = this.#pieces, { cost } = pieces, messages = [];
    while (pieces.first?.start === this.position) {
      const { end, bytes } = pieces.shift();
      this.position = end;
      messages.push(...this.#buffer.add(Bytes.of(bytes!)));
    }
    this.owner?.hold(pieces.cost - cost);
    return messages;
  }
}
