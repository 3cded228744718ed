/** The external data representation, in which Sun RPC and Rx write their arguments: RFC 4506. */

import type { Bytes } from "../../dissect/mod.ts";

export const WORD = 4;

/** Opaque data and strings are padded to whole words. */
function paddedLength(length: number): number {
  return Math.ceil(length / WORD) * WORD;
}

/** Reads values one after another. */
export class XdrReader {
  at = 0;

  constructor(readonly data: Bytes) {}

  /** What has not been read yet. */
  get rest(): Bytes {
    return this.data.from(this.at);
  }

  has(words: number): boolean {
    return this.data.has(this.at, words * WORD);
  }

  need(words: number): void {
    this.data.need(this.at, words * WORD);
  }

  /** Steps over words, which need not have been captured. */
  skip(words: number): this {
    this.at += words * WORD;
    return this;
  }

  u32(): number {
    return this.data.u32(this.skip(1).at - WORD);
  }

  i32(): number {
    return this.u32() | 0;
  }

  u64(): bigint {
    return this.data.u64(this.skip(2).at - 2 * WORD);
  }

  bool(): boolean {
    return this.u32() !== 0;
  }

  /** Steps over counted bytes and returns a view of them. They need not have been captured. */
  opaque(): Bytes {
    const length = this.u32(), content = this.data.slice(this.at, length);
    this.at += paddedLength(length);
    return content;
  }
}
