/**
 * Digits, four at a time from tables, and without branches on their count, which would be mispredicted.
 * Each writer returns where its digits end, and may scribble on up to three bytes after that.
 */

const QUAD = 10_000;
const ZERO = 0x30, DOT = 0x2e;

const DIGIT_PAIRS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, "0"));
/** The characters of each number below 100 and 10,000. They are joined as text, as a loop would slow start-up. */
const PAIRS = new Int16Array(encode(DIGIT_PAIRS));
const QUADS = new Int32Array(encode(DIGIT_PAIRS.map((upper) => upper + DIGIT_PAIRS.join(upper))));

function encode(texts: readonly string[]): ArrayBuffer {
  return new TextEncoder().encode(texts.join("")).buffer;
}

/** The characters of a byte in decimal and a dot, and then zeros. */
const DOTTED_OCTETS = QUADS.slice(0, 256).map((digits, octet) =>
  (digits >> 8 | DOT << 24) >> (octet < 10 ? 16 : octet < 100 ? 8 : 0)
);

const hexDigit = (value: number): number => value.toString(16).charCodeAt(0);
const HEX_PAIRS = Int32Array.from({ length: 256 }, (_, byte) => hexDigit(byte >> 4) | hexDigit(byte & 0xf) << 8);

/** A number below 10,000, with its leading zeros. */
export function writeFourDigits(view: DataView, at: number, value: number): number {
  view.setInt32(at, QUADS[value], true);
  return at + 4 | 0;
}

/** A number below 100, with its leading zero. */
export function writeTwoDigits(view: DataView, at: number, value: number): number {
  view.setInt16(at, PAIRS[value], true);
  return at + 2 | 0;
}

/** An unsigned 32-bit number. A negative one wraps around. */
export function writeUint(view: DataView, at: number, bits: number): number {
  const upper = (bits >>> 0) / QUAD | 0, top = upper / QUAD | 0;
  const first = top !== 0 ? top : upper !== 0 ? upper : bits | 0;
  const zeros = (first - 10 >>> 31) + (first - 100 >>> 31) + (first - 1000 >>> 31);
  view.setInt32(at, QUADS[first] >> (zeros << 3), true);
  at = at + 4 - zeros | 0;
  if (upper === 0) return at;
  if (top !== 0) {
    view.setInt32(at, QUADS[upper - Math.imul(top, QUAD) | 0], true);
    at = at + 4 | 0;
  }
  view.setInt32(at, QUADS[bits - Math.imul(upper, QUAD) | 0], true);
  return at + 4 | 0;
}

/** A number below 65,536. It is short enough for the engine to inline, and has no branch. */
export function writeUint16(view: DataView, at: number, value: number): number {
  const first = value / QUAD | 0, zeros = (value - 10 >>> 31) + (value - 100 >>> 31) + (value - 1000 >>> 31);
  view.setInt8(at, ZERO + first);
  at = at + (QUAD - 1 - value >>> 31) | 0;
  view.setInt32(at, QUADS[value - first * QUAD | 0] >> (zeros << 3), true);
  return at + 4 - zeros | 0;
}

/** The four bytes of a word in decimal, with dots between. A fourth dot lies where they end. */
export function writeDottedQuad(view: DataView, at: number, bits: number): number {
  for (let shift = 24; shift >= 0; shift -= 8) {
    const text = DOTTED_OCTETS[bits >> shift & 0xff];
    view.setInt32(at, text, true);
    at = at + 4 - (Math.clz32(text) >> 3) | 0;
  }
  return at - 1 | 0;
}

/** A decimal point and nine digits. */
export function writeNanoseconds(view: DataView, at: number, nanoseconds: number): number {
  // With a 1 in front the fraction has its leading zeros, and the point then takes the 1's place.
  const end = writeUint(view, at, 1e9 + nanoseconds);
  view.setInt8(at, DOT);
  return end;
}

/** The two hexadecimal digits of a byte, in the order of a little-endian store. */
export function hexPair(byte: number): number {
  return HEX_PAIRS[byte];
}

/** A 16-bit number in hexadecimal, with leading zeros up to `width` digits. */
export function writeShortHex(view: DataView, at: number, value: number, width: number): number {
  const zeros = Math.min(Math.clz32(value) - 16 >> 2, 4 - width);
  view.setInt32(at, (HEX_PAIRS[value >> 8] | HEX_PAIRS[value & 0xff] << 16) >> (zeros << 3), true);
  return at + 4 - zeros | 0;
}
