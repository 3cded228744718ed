import { NONE } from "../../connections/index.ts";
import type { IntegerColumn } from "../../connections/records.ts";
import type { Slots } from "../../connections/slots.ts";
import { TextColumn } from "../../connections/text_column.ts";

const HASH = 0, NEXT = 1;
/** A prime small enough that a hash times a multiplier is exact in a double. */
const MODULUS = 67_108_859;

/** Finds slots by a text of one character a byte. */
export class TextIndex {
  readonly keys: TextColumn;
  readonly #links: IntegerColumn;
  #buckets = new Int32Array(1).fill(NONE);
  #capacity = 0;
  /** Secret, so that nobody can craft keys that all land in one bucket. */
  readonly #multiplier = 256 + crypto.getRandomValues(new Uint32Array(1))[0] % (MODULUS - 256);

  constructor(slots: Slots) {
    this.keys = new TextColumn(slots);
    this.#links = slots.records.integers(2);
    slots.onGrowth = (capacity) => {
      this.#buckets = new Int32Array(capacity).fill(NONE);
      for (let slot = 0; slot < this.#capacity; slot++) this.#link(slot);
      this.#capacity = capacity;
    };
  }

  find(key: string): number {
    let slot = this.#buckets[this.#hashOf(key) % this.#buckets.length];
    while (slot !== NONE && !this.keys.equals(slot, key)) slot = this.#links.get(slot, NEXT);
    return slot;
  }

  insert(slot: number, key: string): void {
    this.keys.set(slot, key);
    this.#links.set(slot, HASH, this.#hashOf(key));
    this.#link(slot);
  }

  remove(slot: number): void {
    const links = this.#links, bucket = links.get(slot, HASH) % this.#buckets.length;
    let previous = this.#buckets[bucket];
    if (previous === slot) this.#buckets[bucket] = links.get(slot, NEXT);
    else {
      while (links.get(previous, NEXT) !== slot) previous = links.get(previous, NEXT);
      links.set(previous, NEXT, links.get(slot, NEXT));
    }
    this.keys.delete(slot);
  }

  /** The text as a polynomial, at the secret point. */
  #hashOf(key: string): number {
    let hash = 0;
    for (let index = 0; index < key.length; index++) {
      const product = (hash + key.charCodeAt(index)) * this.#multiplier;
      hash = product - Math.floor(product / MODULUS) * MODULUS;
    }
    return Math.abs(hash);
  }

  #link(slot: number): void {
    const bucket = this.#links.get(slot, HASH) % this.#buckets.length;
    this.#links.set(slot, NEXT, this.#buckets[bucket]);
    this.#buckets[bucket] = slot;
  }
}
