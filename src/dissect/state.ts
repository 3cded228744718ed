/** State that dissectors keep from one packet to the next. It belongs to the run, and it is always bounded. */

/** Names a piece of state and makes it on first use: `out.state(CALLS)`. */
export interface RunState<State> {
  readonly create: () => State;
}

export function runState<State>(create: () => State): RunState<State> {
  return { create };
}

/** A map that forgets its oldest entry to make room for a new one. */
export class BoundedMap<Key, Value> extends Map<Key, Value> {
  /** Kept from one eviction to the next: a fresh iterator would step over every deleted entry again. */
  #oldest: Iterator<Key> | undefined;
  #changes = 0;

  constructor(readonly capacity: number) {
    super();
  }

  override set(key: Key, value: Value): this {
    super.set(key, value);
    // An iterator at rest keeps alive every table that its map has outgrown since.
    if (this.#oldest !== undefined && ++this.#changes % this.capacity === 0) this.#oldest = undefined;
    if (this.size > this.capacity) this.delete((this.#oldest ??= this.keys()).next().value);
    return this;
  }
}
