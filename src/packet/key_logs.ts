/** The TLS secrets of a pcapng file go along with its packets, so that they are decrypted wherever they are passed. */

import type { Packet } from "./packet.ts";

/** It is on the timestamp, which dissections and copies share. It is not enumerable, so no secret is printed or saved. */
const KEY_LOGS = Symbol("key logs");
/** Beyond this the oldest are forgotten, so that reading takes constant memory. */
const MAX_BYTES = 64 << 20, OVERHEAD = 128;

/** The key logs that a file has held so far. */
export class StoredKeyLogs {
  /** By their numbers, from 0. */
  readonly #texts = new Map<number, Uint8Array>();
  #count = 0;
  #bytes = 0;

  add(text: Uint8Array): void {
    this.#texts.set(this.#count++, text);
    for (this.#bytes += text.length + OVERHEAD; this.#bytes > MAX_BYTES;) {
      const oldest = this.#count - this.#texts.size;
      this.#bytes -= this.#texts.get(oldest)!.length + OVERHEAD;
      this.#texts.delete(oldest);
    }
  }

  attachTo({ timestamp }: Packet): void {
    Object.defineProperty(timestamp, KEY_LOGS, { value: this });
  }

  /** Makes a function that gives the key logs of a packet's file, each only once. */
  static follow(): (packet: Packet) => readonly Uint8Array[] {
    const given = new WeakMap<StoredKeyLogs, number>(), none: readonly Uint8Array[] = [];
    return ({ timestamp }) => {
      const logs = (timestamp as { [KEY_LOGS]?: StoredKeyLogs })[KEY_LOGS];
      if (logs === undefined) return none;
      const first = Math.max(given.get(logs) ?? 0, logs.#count - logs.#texts.size);
      if (first === logs.#count) return none;
      given.set(logs, logs.#count);
      return Array.from({ length: logs.#count - first }, (_, index) => logs.#texts.get(first + index)!);
    };
  }
}
