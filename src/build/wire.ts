/** Putting numbers and bytes side by side, in network byte order. */

import { bytesOfWord } from "../text/addresses.ts";

export const u16 = (...values: number[]): number[] => values.flatMap((value) => [value >> 8, value & 0xff]);
export const u32 = (...values: number[]): number[] => values.flatMap(bytesOfWord);

export function join(pieces: readonly ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** A length for a field of 16 bits. */
export function fitting(owner: string, length: number): number {
  if (length > 0xffff) throw new RangeError(`${owner}: a length of ${length} bytes does not fit; the most is 65535`);
  return length;
}

const MAX_OPTIONS_LENGTH = 40;

/** The options of IPv4 or TCP, padded to whole words. */
export function paddedOptions(owner: string, pieces: readonly ArrayLike<number>[]): Uint8Array {
  const options = join(pieces), { length } = options;
  if (length > MAX_OPTIONS_LENGTH) {
    throw new RangeError(`${owner}: ${length} bytes of options do not fit; the most is ${MAX_OPTIONS_LENGTH}`);
  }
  return join([options, new Uint8Array(-length & 3)]);
}
