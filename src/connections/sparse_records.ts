import { type IntegerColumn, Records } from "./records.ts";
import { GROWTH, INITIAL_CAPACITY, type Slots } from "./slots.ts";

const LEAST_BYTES = 20 << 20;

/** Further columns for only some slots, so that the others do not pay for them. */
export class SparseRecords extends Records {
  readonly #rows: IntegerColumn;
  readonly #free: number[] = [];
  readonly #meter: () => void;
  #count = 0;
  #capacity = 0;

  constructor(slots: Slots) {
    super();
    this.#rows = slots.records.integers();
    this.#meter = slots.meter(LEAST_BYTES, () => (this.#count - this.#free.length) * this.stride);
  }

  /** The slot's row, or 0. */
  rowOf(slot: number): number {
    return this.#rows.get(slot, 0);
  }

  /** Gives a blank row to a slot that has none. */
  take(slot: number): number {
    const row = this.#free.pop() ?? ++this.#count;
    if (row >= this.#capacity) this.grow(this.#capacity = GROWTH * this.#capacity || INITIAL_CAPACITY);
    this.#rows.set(slot, 0, row);
    this.#meter();
    return row;
  }

  release(slot: number): void {
    const row = this.rowOf(slot);
    if (row === 0) return;
    this.clear(row);
    this.#free.push(row);
    this.#rows.set(slot, 0, 0);
  }
}
