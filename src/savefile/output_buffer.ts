const INITIAL_CAPACITY = 1 << 16;

/** Encoded bytes that wait to be written. */
export class OutputBuffer {
  bytes: Uint8Array = new Uint8Array(INITIAL_CAPACITY);
  view: DataView = new DataView(this.bytes.buffer);
  length = 0;

  /** Appends `size` bytes of arbitrary content and says where they begin. `bytes` and `view` may be replaced. */
  extend(size: number): number {
    const at = this.length;
    this.length += size;
    if (this.length > this.bytes.length) {
      const larger = new Uint8Array(2 * this.length);
      larger.set(this.bytes.subarray(0, at));
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    return at;
  }
}
