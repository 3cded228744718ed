import { FORGOTTEN_HEADER, type Header, sizeOf, UNKNOWN_HEADER } from "./header_list.ts";

/** The largest table that browsers offer. Of a larger one the newest entries are kept, and the rest are unknown. */
export const MAX_TABLE_SIZE = 64 << 10;
/** What an entry takes beyond its size. */
const ENTRY_COST = 80;

/**
 * The headers that an encoder has asked its peer to remember, numbered from 0 in the order of their insertion.
 *
 * Eviction changes no entry's number, and an encoder never refers to what it has evicted. So where the capacity or the
 * size of an entry is not known, it is safe to keep too much.
 */
export class DynamicTable {
  /** How many entries were ever inserted, which is the number of the next. */
  inserted = 0;
  size = 0;
  /** The newest is last. Those before `#oldest` have been evicted, and are taken out many at once. */
  readonly #entries: (Header | undefined)[] = [];
  #oldest = 0;
  /** Whether the peer's table is known to be larger than this one. */
  #isCapped = false;

  constructor(private capacity: number) {}

  /** About how much memory it takes. */
  get cost(): number {
    return this.size + (this.#entries.length - this.#oldest) * ENTRY_COST;
  }

  get(number: number): Header {
    const index = this.#entries.length - (this.inserted - number);
    return (index >= 0 ? this.#entries[index] : undefined) ??
      (this.#isCapped && number >= 0 && number < this.inserted ? FORGOTTEN_HEADER : UNKNOWN_HEADER);
  }

  /** Counts back from the newest entry, which has the age 0. */
  recent(age: number): Header {
    return this.get(this.inserted - 1 - age);
  }

  insert(header: Header): void {
    this.#entries.push(header);
    this.inserted++;
    this.size += sizeOf(header);
    this.#evict();
  }

  resize(capacity: number): void {
    this.#isCapped = capacity > MAX_TABLE_SIZE;
    this.capacity = Math.min(capacity, MAX_TABLE_SIZE);
    this.#evict();
  }

  /** Drops every entry, and what was known of the capacity. */
  forget(): void {
    this.resize(0);
    this.resize(MAX_TABLE_SIZE);
  }

  #evict(): void {
    const entries = this.#entries;
    while (this.size > this.capacity) {
      this.size -= sizeOf(entries[this.#oldest]!);
      entries[this.#oldest++] = undefined;
    }
    if (2 * this.#oldest <= entries.length) return;
    entries.splice(0, this.#oldest);
    this.#oldest = 0;
  }
}
