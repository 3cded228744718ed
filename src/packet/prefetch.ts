import type { Batch } from "./batch.ts";

/** Lets a wait for the next batch time out, and go on later. */
export class Prefetch {
  isOver = false;
  failure: { error: unknown } | undefined;
  #isReading = false;
  #ready: Batch | undefined;
  #wake = (): void => {};

  constructor(private readonly source: AsyncIterator<Batch>) {}

  async next(seconds: number | undefined): Promise<Batch | undefined> {
    if (this.#ready === undefined) {
      const { promise, resolve } = Promise.withResolvers<void>();
      const timer = seconds === undefined ? undefined : setTimeout(resolve, seconds * 1000);
      this.#wake = resolve;
      if (!this.#isReading && !this.isOver) this.#read();
      await promise;
      if (timer !== undefined) clearTimeout(timer);
    }
    const batch = this.#ready;
    this.#ready = undefined;
    return batch;
  }

  async #read(): Promise<void> {
    this.#isReading = true;
    try {
      const { done, value } = await this.source.next();
      if (done) this.isOver = true;
      else this.#ready = value;
    } catch (error) {
      [this.isOver, this.failure] = [true, { error }];
    }
    this.#isReading = false;
    this.#wake();
  }
}
