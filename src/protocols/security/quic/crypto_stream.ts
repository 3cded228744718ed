/** Puts the CRYPTO frames of one side in order. Clients split and shuffle them, within a packet and across packets. */

import { Bytes } from "../../../dissect/mod.ts";
import { MESSAGE_HEADER_LENGTH } from "../tls/handshake.ts";

/** Several times the largest hello in use. What lies beyond is dropped. */
const MAX_LENGTH = 16 << 10;

export class CryptoStream {
  #bytes = new Uint8Array(0);
  /** 1 for each byte that has arrived. */
  #present = new Uint8Array(0);
  /** Messages that end after this offset are news. */
  #reported = 0;

  add(offset: number, data: Uint8Array): void {
    const end = offset + data.length;
    if (end > MAX_LENGTH) return;
    if (end > this.#bytes.length) {
      this.#bytes = extended(this.#bytes, end);
      this.#present = extended(this.#present, end);
    }
    this.#bytes.set(data, offset);
    this.#present.fill(1, offset, end);
    this.#reported = Math.min(this.#reported, offset);
  }

  /** The whole handshake messages that were completed or sent again since the last call. */
  takeMessages(): Bytes {
    const gap = this.#present.indexOf(0), ordered = Bytes.of(this.#bytes.subarray(0, gap < 0 ? undefined : gap));
    let start = 0, end = 0;
    while (ordered.has(end, MESSAGE_HEADER_LENGTH) && ordered.has(end + MESSAGE_HEADER_LENGTH, ordered.u24(end + 1))) {
      end += MESSAGE_HEADER_LENGTH + ordered.u24(end + 1);
      if (end <= this.#reported) start = end;
    }
    this.#reported = end;
    return ordered.slice(start, end - start);
  }
}

function extended(bytes: Uint8Array, length: number): Uint8Array<ArrayBuffer> {
  const longer = new Uint8Array(length);
  longer.set(bytes);
  return longer;
}
