/** A walk over type-length-value items. */

import type { Bytes } from "../../dissect/mod.ts";

export interface TlvLayout {
  readonly typeSize: 1 | 2;
  readonly lengthSize: 1 | 2;
  /** Whether the length counts the type and itself. */
  readonly inclusive?: boolean;
  /** Items are padded to a multiple of this many bytes, which the length does not count. */
  readonly alignment?: number;
}

export interface Tlv {
  readonly type: number;
  /** The length field, as sent. */
  readonly length: number;
  /** Reads may run on past its declared end, as tcpdump's do. Use `slice` to stop them. */
  readonly value: Bytes;
  /** Everything from this item's first byte to the end of the list. */
  readonly rest: Bytes;
  /** The length is less than the header that it includes. The walk ends here. */
  readonly undersized: boolean;
  /** The value reaches past the end of the list. */
  readonly overruns: boolean;
}

/** Gives each item that begins within `data`'s declared length. What to say of a bad length is up to the caller. */
export function tlvs(data: Bytes, layout: TlvLayout): Iterable<Tlv> {
  return new TlvWalk(data, layout);
}

/** Quicker than a generator, which the engine cannot inline. */
class TlvWalk implements IterableIterator<Tlv> {
  #at = 0;

  constructor(private readonly data: Bytes, private readonly layout: TlvLayout) {}

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<Tlv> {
    const done = this.#at >= this.data.length;
    return { done, value: done ? undefined : this.#take() } as IteratorResult<Tlv>;
  }

  #take(): Tlv {
    const { typeSize, lengthSize, inclusive = false, alignment = 1 } = this.layout, headerSize = typeSize + lengthSize;
    const rest = this.data.from(this.#at), type = typeSize === 1 ? rest.u8(0) : rest.u16(0);
    const length = lengthSize === 1 ? rest.u8(typeSize) : rest.u16(typeSize);
    const size = inclusive ? length : headerSize + length, undersized = size < headerSize;
    const value = rest.window(headerSize, Math.max(0, size - headerSize));
    this.#at = undersized ? this.data.length : this.#at + alignedTo(alignment, size);
    return { type, length, value, rest, undersized, overruns: size > rest.length };
  }
}

/** `size`, rounded up to a multiple of `unit`. */
export function alignedTo(unit: number, size: number): number {
  return Math.ceil(size / unit) * unit;
}
