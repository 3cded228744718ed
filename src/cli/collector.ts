/** Left alone, V8 lets its heap grow to four times what is in use before it collects the garbage. */

/** No collection is forced while the process takes less memory than this. */
const LARGE_PROCESS = 480 << 20;
/** How much garbage forces a collection. One takes time in proportion to the heap, so a larger heap is allowed more. */
const GARBAGE_ALLOWED = 32 << 20, GARBAGE_SHARE = 0.15;
const CHECK_MILLISECONDS = 5;

/** Keeps a large process near the size of what it holds, which is what the limits bound. */
export class Collector {
  #collect: (() => void) | undefined;
  #checked = 0;
  /**
   * The least that the heap and the buffers have each held since the last collection, or since the run began, which may be
   * in a process that is large already. V8 counts dead buffers for a while, and in a sum their fall would hide a growing heap.
   */
  #leastHeap = Infinity;
  #leastBuffers = Infinity;

  /** To be called between batches, and after any other step that may have left much garbage. */
  check(): void {
    const now = performance.now();
    if (now - this.#checked < CHECK_MILLISECONDS) return;
    this.#checked = now;
    const { rss, heapUsed, external } = Deno.memoryUsage();
    this.#leastHeap = Math.min(this.#leastHeap, heapUsed);
    this.#leastBuffers = Math.min(this.#leastBuffers, external);
    const growth = heapUsed - this.#leastHeap + external - this.#leastBuffers;
    if (rss < LARGE_PROCESS || growth < Math.max(GARBAGE_ALLOWED, GARBAGE_SHARE * heapUsed)) return;
    (this.#collect ??= exposeCollector())();
    ({ heapUsed: this.#leastHeap, external: this.#leastBuffers } = Deno.memoryUsage());
  }
}

function exposeCollector(): () => void {
  process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
  return process.getBuiltinModule("node:vm").runInNewContext("gc");
}
