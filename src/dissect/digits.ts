/**
 * Decimal digits, four at a time and without tables or branches on their count, which both cost more than arithmetic.
 * Each writer returns where its digits end, and may scribble on up to three bytes after that.
 */

const QUAD = 10_000, TWO_QUADS = 100_000_000;
const ASCII_ZEROS = 0x30303030;

/** The digits of a number below 10,000, one a byte, in the order of a little-endian store. */
function digitsOf(value: number): number {
  // Multiplying and shifting divides by 100, and then both halves at once by 10.
  const hundreds = Math.imul(value, 5243) >> 19;
  const pairs = hundreds | value - Math.imul(hundreds, 100) << 16;
  const tens = Math.imul(pairs, 103) >> 10 & 0x000f000f;
  return tens | pairs - Math.imul(tens, 10) << 8;
}

/** A number below 10,000, with its leading zeros. */
export function writeFourDigits(view: DataView, at: number, value: number): number {
  view.setInt32(at, digitsOf(value) | ASCII_ZEROS, true);
  return at + 4 | 0;
}

/** A number below 10,000, without leading zeros. */
export function writeSmallUint(view: DataView, at: number, value: number): number {
  const digits = digitsOf(value), significant = digits | 1 << 24;
  const zeroBits = 31 - Math.clz32(significant & 0 - significant) & 24;
  view.setInt32(at, (digits | ASCII_ZEROS) >> zeroBits, true);
  return at + 4 - (zeroBits >> 3) | 0;
}

/** An unsigned 32-bit number. A negative one wraps around. */
export function writeUint(view: DataView, at: number, bits: number): number {
  const value = bits >>> 0;
  if (value < QUAD) return writeSmallUint(view, at, value | 0);
  const upper = value / QUAD >>> 0;
  if (value < TWO_QUADS) at = writeSmallUint(view, at, upper);
  else {
    const top = upper / QUAD | 0;
    at = writeFourDigits(view, writeSmallUint(view, at, top), upper - Math.imul(top, QUAD) | 0);
  }
  return writeFourDigits(view, at, value - Math.imul(upper, QUAD) | 0);
}
