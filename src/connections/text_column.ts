import { Bytes } from "../dissect/bytes.ts";
import type { IntegerColumn } from "./records.ts";
import { GROWTH, type Slots } from "./slots.ts";

/** A text lies in a block of the next size of 32, 64, 128 and so on. */
const SMALLEST_BLOCK_BITS = 5, INITIAL_SIZE = 1 << 12, MOST_GROWTH = 1 << 29;
/** A free block serves only its own size, so each size has a share of the budget. */
const LEAST_BYTES = 4 << 20;
const START = 0, LENGTH = 1;
/** No block starts here. */
const NOWHERE = 0;

/**
 * A text for each slot, of one character a byte, kept outside the heap. A million strings that live for a minute would
 * make the garbage collector hold several times their size.
 */
export class TextColumn {
  /** The size of the blocks in use. */
  size = 0;
  readonly #places: IntegerColumn;
  #blocks = Bytes.of(new Uint8Array(INITIAL_SIZE));
  #end = 1 << SMALLEST_BLOCK_BITS;
  /** By size, the first free block. Each holds the start of the next. */
  readonly #free = new Int32Array(32);
  /** By size, how many blocks are in use. */
  readonly #counts = new Int32Array(32);
  readonly #meters: (() => void)[] = [];

  constructor(private readonly slots: Slots) {
    this.#places = slots.records.integers(2);
  }

  has(slot: number): boolean {
    return this.#places.get(slot, START) !== NOWHERE;
  }

  get(slot: number): string | undefined {
    return this.has(slot)
      ? this.#blocks.string(this.#places.get(slot, START), this.#places.get(slot, LENGTH))
      : undefined;
  }

  equals(slot: number, text: string): boolean {
    return this.#places.get(slot, LENGTH) === text.length &&
      this.#blocks.startsWith(text, this.#places.get(slot, START));
  }

  /** The slot must have none yet. */
  set(slot: number, text: string): void {
    const start = this.#claim(sizeBits(text.length)), { buffer } = this.#blocks;
    for (let index = 0; index < text.length; index++) buffer[start + index] = text.charCodeAt(index);
    this.#places.set(slot, START, start);
    this.#places.set(slot, LENGTH, text.length);
  }

  delete(slot: number): void {
    if (!this.has(slot)) return;
    const start = this.#places.get(slot, START), bits = sizeBits(this.#places.get(slot, LENGTH));
    this.#blocks.memory.setInt32(start, this.#free[bits]);
    this.#free[bits] = start;
    this.size -= 1 << bits;
    this.#counts[bits]--;
    this.#places.set(slot, START, NOWHERE);
  }

  #openMeter(bits: number): () => void {
    return this.#meters[bits] = this.slots.meter(LEAST_BYTES, () => this.#counts[bits] << bits);
  }

  #claim(bits: number): number {
    const start = this.#free[bits] || this.#end;
    this.size += 1 << bits;
    this.#counts[bits]++;
    (this.#meters[bits] ?? this.#openMeter(bits))();
    if (start !== this.#end) this.#free[bits] = this.#blocks.i32(start);
    else if ((this.#end += 1 << bits) > this.#blocks.length) {
      const larger = new Uint8Array(Math.min(GROWTH * this.#end, this.#end + MOST_GROWTH));
      larger.set(this.#blocks.buffer.subarray(0, start));
      this.#blocks = Bytes.of(larger);
    }
    return start;
  }
}

function sizeBits(length: number): number {
  return Math.max(SMALLEST_BLOCK_BITS, 32 - Math.clz32(Math.max(1, length) - 1));
}
