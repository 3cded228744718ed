/** Records of numbers, side by side in one buffer. A stream as an object would take five times the memory. */

/** The buffer, and the layout that its columns agree on. Every column is added before the first record is. */
export class Records {
  view: DataView = new DataView(new ArrayBuffer(0));
  /** The size of one record. */
  stride = 0;
  #bytes = new Uint8Array(0);

  /** A column of `width` signed 32-bit integers in each record. */
  integers(width: number = 1): IntegerColumn {
    return new IntegerColumn(this, this.#claim(width * Int32Array.BYTES_PER_ELEMENT));
  }

  /** A column of `width` doubles in each record. */
  doubles(width: number = 1): DoubleColumn {
    return new DoubleColumn(this, this.#claim(width * Float64Array.BYTES_PER_ELEMENT));
  }

  grow(capacity: number): void {
    const larger = new Uint8Array(this.stride * capacity);
    larger.set(this.#bytes);
    this.#bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  clear(slot: number): void {
    this.#bytes.fill(0, slot * this.stride, (slot + 1) * this.stride);
  }

  #claim(size: number): number {
    if (this.#bytes.length > 0) throw new Error("a column was added after the first record");
    return (this.stride += size) - size;
  }
}

// Two classes rather than one with a type, so that the engine sees one kind of access in each.

export class IntegerColumn {
  constructor(private readonly records: Records, private readonly offset: number) {}

  get(slot: number, index: number = 0): number {
    return this.records.view.getInt32(slot * this.records.stride + this.offset + 4 * index, true);
  }

  set(slot: number, index: number, value: number): void {
    this.records.view.setInt32(slot * this.records.stride + this.offset + 4 * index, value, true);
  }
}

export class DoubleColumn {
  constructor(private readonly records: Records, private readonly offset: number) {}

  get(slot: number, index: number = 0): number {
    return this.records.view.getFloat64(slot * this.records.stride + this.offset + 8 * index, true);
  }

  set(slot: number, index: number, value: number): void {
    this.records.view.setFloat64(slot * this.records.stride + this.offset + 8 * index, value, true);
  }
}
