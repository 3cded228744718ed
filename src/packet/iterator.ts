import type { Batch } from "./batch.ts";
import { StoredKeyLogs } from "./key_logs.ts";
import type { Packet } from "./packet.ts";

/**
 * Turns a source's lent batches into packets that the caller may keep. A loop can leave it without ending it, so that the
 * next loop carries on where this one stopped. It ends as soon as `isClosed` says so.
 */
export class PacketIterator implements AsyncIterator<Packet<ArrayBuffer>> {
  readonly #packets: AsyncGenerator<Packet<ArrayBuffer>>;
  /** The batch that is being handed out, and how much of it has been. */
  #batch: Batch | undefined;
  #index = 0;

  constructor(batches: AsyncIterable<Batch>, private readonly isClosed: () => boolean) {
    this.#packets = this.#copy(batches);
  }

  next(): Promise<IteratorResult<Packet<ArrayBuffer>>> {
    return this.isClosed() ? Promise.resolve({ done: true, value: undefined }) : this.#packets.next();
  }

  /** What a loop has left of its last batch, for one that goes on in batches. */
  takeRest(): Batch | undefined {
    const batch = this.#batch;
    let index = 0;
    this.#batch = undefined;
    batch?.retain(() => index++ >= this.#index);
    return batch;
  }

  async *#copy(batches: AsyncIterable<Batch>): AsyncGenerator<Packet<ArrayBuffer>> {
    let keyLogs: StoredKeyLogs | undefined;
    for await (const batch of batches) {
      for (const text of batch.keyLogs) (keyLogs ??= new StoredKeyLogs()).add(text);
      for (this.#batch = batch, this.#index = 0; this.#batch !== undefined && this.#index < batch.count;) {
        const packet = batch.packet(this.#index++);
        keyLogs?.attachTo(packet);
        yield packet;
      }
      this.#batch = undefined;
    }
  }
}
