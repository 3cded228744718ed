import { detached } from "../text/detach.ts";
import type { Column } from "./schema.ts";
import type { Stored, Value } from "./types.ts";

export type Cell = Value | null | readonly Value[];

const INITIAL_CAPACITY = 1024;
/** Roughly what V8 spends on an object, and on each member of a list, besides their content. */
const OBJECT_BYTES = 96, MEMBER_BYTES = 32;
const NULL = -1;

/**
 * The values of one column in the current row group. They wait in typed arrays that are used again, because as objects
 * they would outlive the young generation, and the heap would grow to several times their size.
 */
export class Chunk {
  /** How many values its type could not hold, in all row groups. They are stored as null. */
  unfit = 0;
  /** For each value: {@link NULL}, or else its place in `#objects` if it is one of those. */
  #places = new Int32Array(INITIAL_CAPACITY);
  #doubles = new Float64Array(INITIAL_CAPACITY);
  /** The same memory, for a column of 64-bit integers. */
  #integers = new BigInt64Array(this.#doubles.buffer);
  #count = 0;
  /** For a column of lists, the length of each, or {@link NULL}. */
  #lengths: number[] = [];
  #objects: Stored[] = [];
  /** The place of each distinct text. */
  readonly #texts = new Map<string, number>();
  readonly #physical: Column["type"]["element"]["type"];

  constructor(readonly column: Column) {
    this.#physical = column.type.element.type;
  }

  /** Gives the bytes of memory that the cell takes, beyond what every cell does. */
  add(cell: Cell): number {
    if (!this.column.isList) return this.#addValue(isList(cell) ? cell[0] : cell);
    const members = cell === null ? [] : isList(cell) ? cell : [cell];
    this.#lengths.push(cell === null ? NULL : members.length);
    return members.reduce((size: number, value) => size + MEMBER_BYTES + this.#addValue(value), 0);
  }

  /** The cells, as the library takes them. */
  cells(): unknown[] {
    const values: (Stored | null)[] = [];
    for (let index = 0; index < this.#count; index++) values.push(this.#valueAt(index));
    let end = 0;
    if (!this.column.isList) return values;
    return this.#lengths.map((length) => length === NULL ? null : values.slice(end, end += length));
  }

  clear(): void {
    this.#count = 0;
    this.#lengths = [];
    this.#objects = [];
    this.#texts.clear();
  }

  #addValue(value: Value | null): number {
    if (this.#count === this.#places.length) this.#grow();
    const index = this.#count++, stored = value === null ? null : this.column.type.store(value);
    this.#places[index] = stored === null ? NULL : 0;
    if (stored === null) this.unfit += Number(value !== null);
    else if (typeof stored === "number" || typeof stored === "boolean") this.#doubles[index] = Number(stored);
    else if (this.#physical === "INT64") this.#integers[index] = stored as bigint;
    else return this.#addObject(index, stored);
    return 0;
  }

  #addObject(index: number, stored: string | bigint | Uint8Array): number {
    const known = typeof stored === "string" ? this.#texts.get(stored) : undefined;
    this.#places[index] = known ?? this.#objects.length;
    if (known !== undefined) return 0;
    if (typeof stored === "string") {
      stored = detached(stored);
      this.#texts.set(stored, this.#objects.length);
    }
    this.#objects.push(stored);
    return OBJECT_BYTES + (typeof stored === "bigint" ? 0 : stored.length);
  }

  #valueAt(index: number): Stored | null {
    if (this.#places[index] === NULL) return null;
    switch (this.#physical) {
      case "INT64":
        return this.#integers[index];
      case "INT32":
        return this.#doubles[index] | 0;
      case "DOUBLE":
        return this.#doubles[index];
      case "BOOLEAN":
        return this.#doubles[index] !== 0;
      default:
        return this.#objects[this.#places[index]];
    }
  }

  #grow(): void {
    const doubled = ({ buffer }: { buffer: ArrayBuffer }) => {
      const bytes = new Uint8Array(2 * buffer.byteLength);
      bytes.set(new Uint8Array(buffer));
      return bytes.buffer;
    };
    this.#places = new Int32Array(doubled(this.#places));
    this.#doubles = new Float64Array(doubled(this.#doubles));
    this.#integers = new BigInt64Array(this.#doubles.buffer);
  }
}

function isList(cell: Cell): cell is readonly Value[] {
  return Array.isArray(cell);
}
