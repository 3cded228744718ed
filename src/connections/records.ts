/** Records of numbers, side by side in one buffer. A stream as an object would take five times the memory. */

const INTEGER = Int32Array.BYTES_PER_ELEMENT, DOUBLE = Float64Array.BYTES_PER_ELEMENT;

/** The buffer, and the layout that its columns agree on. Every column is added before the first record is. */
export class Records {
  #bytes = new Uint8Array(0);
  /** The size of the columns so far. */
  #size = 0;
  readonly #columns: { column: IntegerColumn | DoubleColumn; offset: number }[] = [];

  /** A column of `width` signed 32-bit integers in each record. */
  integers(width: number = 1): IntegerColumn {
    return this.#add(new IntegerColumn(), INTEGER, width);
  }

  /** A column of `width` doubles in each record. */
  doubles(width: number = 1): DoubleColumn {
    return this.#add(new DoubleColumn(), DOUBLE, width);
  }

  /** The size of one record. */
  get stride(): number {
    return aligned(this.#size, DOUBLE);
  }

  grow(capacity: number): void {
    const { stride } = this, larger = new Uint8Array(stride * capacity);
    larger.set(this.#bytes);
    this.#bytes = larger;
    for (const { column, offset } of this.#columns) column.moveTo(larger.buffer, offset, stride);
  }

  clear(slot: number): void {
    const { stride } = this;
    this.#bytes.fill(0, slot * stride, (slot + 1) * stride);
  }

  #add<Column extends IntegerColumn | DoubleColumn>(column: Column, unit: number, width: number): Column {
    if (this.#bytes.length > 0) throw new Error("a column was added after the first record");
    const offset = aligned(this.#size, unit);
    this.#columns.push({ column, offset });
    this.#size = offset + unit * width;
    return column;
  }
}

function aligned(size: number, unit: number): number {
  return Math.ceil(size / unit) * unit;
}

// Two classes, so that the engine sees one kind of array in each. Their accessors are just short enough that it always
// inlines them, which a default argument would spoil.

export class IntegerColumn {
  private values = new Int32Array(0);
  private stride = 0;

  get(slot: number, index: number): number {
    return this.values[slot * this.stride + index];
  }

  set(slot: number, index: number, value: number): void {
    this.values[slot * this.stride + index] = value;
  }

  moveTo(buffer: ArrayBuffer, offset: number, stride: number): void {
    this.values = new Int32Array(buffer, offset);
    this.stride = stride / INTEGER | 0;
  }
}

export class DoubleColumn {
  private values = new Float64Array(0);
  private stride = 0;

  get(slot: number, index: number): number {
    return this.values[slot * this.stride + index];
  }

  set(slot: number, index: number, value: number): void {
    this.values[slot * this.stride + index] = value;
  }

  /** For a whole number that is to be kept in an object. As a double it would take a second object to hold it. */
  getWhole(slot: number, index: number): number {
    const value = this.get(slot, index), small = value | 0;
    return small === value ? small : value;
  }

  moveTo(buffer: ArrayBuffer, offset: number, stride: number): void {
    this.values = new Float64Array(buffer, offset);
    this.stride = stride / DOUBLE | 0;
  }
}
