import type { Batch } from "./batch.ts";
import { copyBatch, sizeOfCopy } from "./copy.ts";
import { Prefetch } from "./prefetch.ts";

export const MAX_HELD_BYTES = 64 << 20;
const POLL_SECONDS = 0.02;

/** Holds a live source's batches back, in order, while it is read on so that the kernel drops no packets. */
export class HeldBatches<Note> {
  readonly #reader: Prefetch;
  readonly #queue: { readonly batch: Batch; readonly size: number; readonly note: Note }[] = [];
  #bytes = 0;

  constructor(source: AsyncIterable<Batch>) {
    this.#reader = new Prefetch(source[Symbol.asyncIterator]());
  }

  get isEmpty(): boolean {
    return this.#queue.length === 0;
  }

  get hasSourceEnded(): boolean {
    return this.#reader.isOver;
  }

  /**
   * The source's batches, which are lent. While any is held, a short silence gives `undefined`, so that the caller can
   * look again. It ends, or throws the source's failure, only once none is held.
   */
  async *arrivals(): AsyncGenerator<Batch | undefined> {
    const reader = this.#reader;
    while (!reader.isOver || !this.isEmpty) yield await reader.next(this.isEmpty ? undefined : POLL_SECONDS);
    if (reader.failure) throw reader.failure.error;
  }

  /** Keeps a copy of a batch, with what the caller notes of that copy. */
  hold(lent: Batch, noteOf: (copy: Batch) => Note): void {
    const batch = copyBatch(lent), size = sizeOfCopy(batch);
    this.#queue.push({ batch, size, note: noteOf(batch) });
    this.#bytes += size;
  }

  /** Lets the oldest go for as long as they are ready, or too much is held. */
  *release(isReady: (note: Note) => boolean): Generator<{ readonly batch: Batch; readonly note: Note }> {
    while (!this.isEmpty && (this.#bytes > MAX_HELD_BYTES || isReady(this.#queue[0].note))) {
      const oldest = this.#queue.shift()!;
      this.#bytes -= oldest.size;
      yield oldest;
    }
  }
}
