import type { Stream } from "../../../streams/mod.ts";
import { CryptoStream } from "./crypto_stream.ts";
import { type OpenedPacket, type PacketKeys, UnmaskedPacket } from "./protection.ts";
import { Ranges } from "./ranges.ts";

/**
 * After a long loss, a packet's number may be many windows ahead. Each packet that cannot be decrypted tries a few
 * more.
 */
const WINDOWS_AT_ONCE = 4, MAX_WINDOWS_AHEAD = 256;

/** What one side has sent in one space of packet numbers: RFC 9000 section 12.3. */
export class Space {
  readonly crypto: CryptoStream;
  /** The numbers of the packets that have been read. */
  readonly seen = new Ranges();
  /** The largest that the other side has acknowledged. */
  acknowledged = -1;
  /** The keys that were in use before the latest change of phase. */
  #previous: PacketKeys | undefined;
  #largest = -1;
  #searched = 0;
  /** A range of packets that the other side has acknowledged, and that were not all read by then. */
  #missed: readonly [number, number] | undefined;

  constructor(owner: Pick<Stream, "hold" | "warn">) {
    this.crypto = new CryptoStream(owner);
  }

  /** Whether a packet has reached the other side, so that it will not be sent again, and is not in the capture. */
  get isLossy(): boolean {
    return this.#missed !== undefined && !this.seen.covers(...this.#missed);
  }

  /** Whether packets are missing, or may be since the other side has not said whether it has them. */
  get mayBeLossy(): boolean {
    const { seen } = this;
    return this.isLossy || (seen.largest > this.acknowledged && !seen.covers(this.acknowledged + 1, seen.largest));
  }

  acknowledge(first: number, last: number): void {
    this.acknowledged = Math.max(this.acknowledged, last);
    if (!this.isLossy && !this.seen.covers(first, last)) this.#missed = [first, last];
  }

  /** Opens a packet with one of these keys, or with what an update has made of it. */
  open(packet: Uint8Array, numberAt: number, candidates: readonly PacketKeys[]): OpenedPacket | undefined {
    for (const keys of candidates) {
      const unmasked = UnmaskedPacket.of(packet, numberAt, keys), opened = unmasked && this.#open(unmasked, keys);
      if (opened === undefined) continue;
      this.#largest = Math.max(this.#largest, opened.number);
      this.#searched = 0;
      if (opened.keys !== keys) this.#previous = keys;
      return opened;
    }
    this.#searched = (this.#searched + WINDOWS_AT_ONCE) % MAX_WINDOWS_AHEAD;
  }

  #open(packet: UnmaskedPacket, current: PacketKeys): OpenedPacket | undefined {
    const isUpdated = packet.keyPhase !== current.phase, keys = isUpdated ? current.next : current;
    const number = packet.numberNear(Math.max(this.#largest, this.acknowledged) + 1);
    // It may have been overtaken by an update, or follow a whole phase that the capture lacks.
    let opened = packet.open(keys, number) ??
      packet.open(isUpdated ? this.#previous ?? keys.next.next : keys.next.next, number);
    for (let step = 1; opened === undefined && step <= WINDOWS_AT_ONCE; step++) {
      opened = packet.open(keys, number + packet.window * (this.#searched + step));
    }
    return opened;
  }
}
