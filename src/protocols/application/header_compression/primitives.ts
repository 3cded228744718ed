/** The integers and strings of HPACK and QPACK (RFC 7541, section 5). Both begin in the low bits of a byte. */

import type { Cursor } from "../../../dissect/mod.ts";
import { Signal } from "../../../packet/signals.ts";
import { decodeHuffman } from "./huffman.ts";

/** The bytes break the rules of the compression. The decoders catch this. */
export const MALFORMED: Signal = new Signal("malformed");

/** Seven bytes of seven bits are more than any count or length needs, and still exact in a number. */
const MAX_SCALE = 128 ** 7;

/** Reads an integer that begins in the low `bits` of the next byte. */
export function readInteger(input: Cursor, bits: number): number {
  const full = (1 << bits) - 1;
  let value = input.u8() & full;
  if (value < full) return value;
  for (let scale = 1; scale < MAX_SCALE; scale *= 128) {
    const byte = input.u8();
    value += (byte & 0x7f) * scale;
    if (byte < 0x80) return value;
  }
  throw MALFORMED;
}

/** Reads a string, one character a byte, whose length begins in the low `bits` of the next byte. */
export function readString(input: Cursor, bits = 7): string {
  const isCoded = (input.data.u8(input.at) >> bits & 1) === 1, length = readInteger(input, bits);
  if (!isCoded) return input.string(length);
  const start = input.at;
  input.skip(length).data.need(start, length);
  const decoded = decodeHuffman(input.data.slice(start, length));
  if (decoded === undefined) throw MALFORMED;
  return decoded;
}
