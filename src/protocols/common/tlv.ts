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

/** Yields each item that begins within `data`'s declared length. What to say of a bad length is up to the caller. */
export function* tlvs(data: Bytes, layout: TlvLayout): Generator<Tlv, void> {
  const { typeSize, lengthSize, inclusive = false, alignment = 1 } = layout, headerSize = typeSize + lengthSize;
  for (let rest = data; rest.length > 0;) {
    const type = typeSize === 1 ? rest.u8(0) : rest.u16(0);
    const length = lengthSize === 1 ? rest.u8(typeSize) : rest.u16(typeSize);
    const size = inclusive ? length : headerSize + length, undersized = size < headerSize;
    const value = rest.window(headerSize, Math.max(0, size - headerSize));
    yield { type, length, value, rest, undersized, overruns: size > rest.length };
    if (undersized) return;
    rest = rest.from(alignedTo(alignment, size));
  }
}

/** `size`, rounded up to a multiple of `unit`. */
export function alignedTo(unit: number, size: number): number {
  return Math.ceil(size / unit) * unit;
}
