import type { BatchFilter } from "../filter/mod.ts";
import type { Batch } from "../packet/batch.ts";
import { SINKS } from "./parts.ts";
import type { Run, Sink } from "./sink.ts";
import { TaskQueue } from "../savefile/task_queue.ts";

/** Carries batches from sources through the filter, then `--skip` and `-c`, to the sinks. */
export class Pipeline {
  /** How many packets have passed the filter, skipped ones included. */
  selected = 0;
  readonly #run: Run;
  readonly #sinks: readonly Sink[];
  readonly #started: Sink[] = [];
  readonly #queue = new TaskQueue();

  private constructor(run: Run, readonly filter: BatchFilter | undefined, sinks: readonly Sink[]) {
    this.#run = run;
    this.#sinks = sinks;
  }

  /** Loads the parts that the run's settings ask for. */
  static async load(run: Run): Promise<Pipeline> {
    const { settings } = run, filters = settings.filtering && !settings.live;
    const [filter, sinks] = await Promise.all([
      filters ? import("./filter.ts").then(({ savefileFilter }) => savefileFilter(run)) : undefined,
      Promise.all(SINKS.filter((part) => part.wanted(settings)).map((part) => part.load(run))),
    ]);
    return new Pipeline(run, filter, sinks);
  }

  /** Gives up root if asked to, starts the sinks, does `work` and closes them. The first failure is thrown. */
  async operate(work: () => Promise<void>): Promise<void> {
    const failures: unknown[] = [];
    await attempt(async () => {
      if (this.#run.settings.user !== undefined) (await import("./privileges.ts")).dropRoot(this.#run.settings);
      for (const sink of this.#sinks) {
        await sink.start?.();
        this.#started.push(sink);
      }
      this.#run.terminal.signals?.onFlush(() => this.#flush(failures));
      await work();
    }, failures);
    for (const sink of this.#started.splice(0)) await attempt(() => this.#queue.add(() => sink.close()), failures);
    if (failures.length > 0) throw failures[0];
  }

  /** Reads one source to its end or to the limit, which as in tcpdump holds for each source anew. */
  async consume(batches: AsyncIterable<Batch>): Promise<void> {
    const { skip, limit } = this.#run.settings;
    let wanted = limit;
    for await (const batch of batches) {
      const failures: unknown[] = [];
      try {
        this.filter?.apply(batch);
      } catch (error) {
        // What it has left in the batch is still delivered.
        failures.push(error);
      }
      const quota = { skip: Math.max(0, skip - this.selected), limit: wanted };
      for (const sink of this.#sinks) if (sink.select) await sink.select(batch, quota);
      if (this.selected < skip) this.selected += dropFirst(batch, skip - this.selected);
      batch.count = Math.min(batch.count, wanted);
      wanted -= batch.count;
      if (batch.count > 0) await this.#queue.add(() => this.#deliver(batch));
      if (wanted === 0) return;
      if (failures.length > 0) throw failures[0];
    }
  }

  async #deliver(batch: Batch): Promise<void> {
    const firstNumber = this.selected + 1;
    this.selected += batch.count;
    for (const sink of this.#sinks) await sink.write(batch, firstNumber);
  }

  #flush(failures: unknown[]): void {
    this.#queue.add(async () => {
      for (const sink of this.#started) await sink.flush?.();
    }).catch((error) => {
      failures.push(error);
      this.#run.stop();
    });
  }
}

async function attempt(action: () => void | Promise<void>, failures: unknown[]): Promise<void> {
  try {
    await action();
  } catch (error) {
    failures.push(error);
  }
}

/** Removes up to `count` packets from the front, and says how many. */
function dropFirst(batch: Batch, count: number): number {
  const dropped = Math.min(count, batch.count);
  let index = 0;
  batch.retain(() => index++ >= dropped);
  return dropped;
}
