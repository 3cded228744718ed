/**
 * Printing on two cores. The main thread prints the head of each batch while a helper prints the tail. All state stays
 * on the main thread, which fills in what depends on it as it takes the helper's text, so the output is the same.
 */

import type { Batch } from "../../packet/batch.ts";
import type { Briefing } from "./helper.ts";
import { COUNT, Job, JOB_SIZE, JobState, RETURNED } from "./job.ts";
import { Splicer } from "./splicer.ts";

/** The threads meet once a batch, and one often has to be woken, so they do better with large ones. */
export const BATCH_SIZE = 1 << 20;
/** With two, the helper has its next job before the main thread takes its last. */
const JOBS = 2;
const MIN_BATCH = 32;
/** The helper's share of a batch follows whoever had to wait. */
const FIRST_SHARE = 0.1, MIN_SHARE = 0.02, MAX_SHARE = 0.9, SHARE_STEP = 0.01;
/** A helper that returns more packets than this is given no more. */
const RETURNED_SHARE = 0.03, RETURNS_ALLOWED = 200;
/** After this long the helper is taken for dead, and the main thread carries on alone. */
const PATIENCE_MILLISECONDS = 10_000;

export class Tandem {
  readonly #jobs = Array.from({ length: JOBS }, () => new Job(new SharedArrayBuffer(JOB_SIZE)));
  /** The jobs that the helper has been given, oldest first. */
  readonly #posted: Job[] = [];
  #turn = 0;
  #share = FIRST_SHARE;
  #isReady = false;
  /** How many packets the helper has been given, and how many of those it has left to the main thread. */
  #helped = 0;
  #returned = 0;

  /** If the worker fails to start, it is never given anything. */
  constructor(private readonly worker: Worker, options: Briefing["options"]) {
    worker.onerror = (event) => event.preventDefault();
    worker.onmessage = () => this.#isReady = true;
    worker.postMessage({ memories: this.#jobs.map(({ memory }) => memory), options } satisfies Briefing);
  }

  /** How many jobs have not been taken back. */
  get pending(): number {
    return this.#posted.length;
  }

  /** Whether the helper has been given up on, and has nothing left to hand back. */
  get isSpent(): boolean {
    return !this.#isReady && this.#helped > 0 && this.pending === 0;
  }

  /** Gives the helper the tail of a batch, if it can take it. Returns how many packets are left at the head. */
  share(batch: Batch): number {
    if (!this.#isReady || batch.count < MIN_BATCH) return batch.count;
    const job = this.#jobs[this.#turn], head = Math.floor(batch.count * (1 - this.#share));
    if (!job.load(batch, head)) return batch.count;
    this.#turn = (this.#turn + 1) % JOBS;
    this.#posted.push(job);
    job.setState(JobState.POSTED);
    return head;
  }

  /** Waits for the oldest job. It must be spliced before the next batch is shared. */
  takeBack(): Splicer {
    const job = this.#posted.shift()!, isLate = job.state === JobState.POSTED;
    this.#share = Math.min(MAX_SHARE, Math.max(MIN_SHARE, this.#share + (isLate ? -SHARE_STEP : SHARE_STEP)));
    while (job.state === JobState.POSTED) {
      if (!job.awaitChange(JobState.POSTED, PATIENCE_MILLISECONDS)) this.close();
    }
    const finished = job.state === JobState.DONE;
    if (finished) this.#review(job);
    return new Splicer(job, finished);
  }

  /** Where many packets need rarer protocols, the second core is better left to the engine, which compiles those. */
  #review({ control }: Job): void {
    this.#helped += control[COUNT];
    this.#returned += control[RETURNED];
    if (this.#returned > RETURNS_ALLOWED + RETURNED_SHARE * this.#helped) this.#isReady = false;
  }

  close(): void {
    this.#isReady = false;
    for (const job of this.#jobs) job.setState(JobState.STOP);
    this.worker.terminate();
  }
}
