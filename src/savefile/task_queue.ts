/** Runs asynchronous tasks one at a time, in the order given. */
export class TaskQueue {
  #last: Promise<void> = Promise.resolve();

  /** A task's failure goes to its caller alone; later tasks still run. */
  add(task: () => void | Promise<void>): Promise<void> {
    const result = this.#last.then(task);
    this.#last = result.catch(() => {});
    // A promise of the caller's own, so that a failure which nobody awaits is still reported.
    return result.then();
  }
}
