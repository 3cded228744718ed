/** The Huffman code of HPACK and QPACK (RFC 7541, appendix B). */

import type { Bytes } from "../../../dissect/mod.ts";

const codesOf = (text: string): number[] => Array.from(text, (character) => character.charCodeAt(0));

const END_OF_STRING = 256, LONGEST_CODE = 30;

/** The code is canonical: codes count upwards through this list, so the length of each symbol's code defines it all. */
// deno-fmt-ignore
const SYMBOLS_BY_LENGTH: Readonly<Record<number, readonly number[]>> = {
  5: codesOf("012aceiost"),
  6: codesOf(" %-./3456789=A_bdfghlmnpru"),
  7: codesOf(":BCDEFGHIJKLMNOPQRSTUVWYjkqvwxyz"),
  8: codesOf("&*,;XZ"),
  10: codesOf('!"()?'),
  11: codesOf("'+|"),
  12: codesOf("#>"),
  13: codesOf("\0$@[]~"),
  14: codesOf("^}"),
  15: codesOf("<`{"),
  19: [92, 195, 208],
  20: [128, 130, 131, 162, 184, 194, 224, 226],
  21: [153, 161, 167, 172, 176, 177, 179, 209, 216, 217, 227, 229, 230],
  22: [129, 132, 133, 134, 136, 146, 154, 156, 160, 163, 164, 169, 170, 173, 178, 181, 185, 186, 187, 189, 190, 196,
    198, 228, 232, 233],
  23: [1, 135, 137, 138, 139, 140, 141, 143, 147, 149, 150, 151, 152, 155, 157, 158, 165, 166, 168, 174, 175, 180, 182,
    183, 188, 191, 197, 231, 239],
  24: [9, 142, 144, 145, 148, 159, 171, 206, 215, 225, 236, 237],
  25: [199, 207, 234, 235],
  26: [192, 193, 200, 201, 202, 205, 210, 213, 218, 219, 238, 240, 242, 243, 255],
  27: [203, 204, 211, 212, 214, 221, 222, 223, 241, 244, 245, 246, 247, 248, 250, 251, 252, 253, 254],
  28: [2, 3, 4, 5, 6, 7, 8, 11, 12, 14, 15, 16, 17, 18, 19, 20, 21, 23, 24, 25, 26, 27, 28, 29, 30, 31, 127, 220, 249],
  30: [10, 13, 22, END_OF_STRING],
};

const ROWS = Array.from({ length: LONGEST_CODE + 1 }, (_, length) => SYMBOLS_BY_LENGTH[length] ?? []);

/** `String.fromCharCode` takes only so many arguments. */
const CHUNK = 8192;

/** By the next eight bits: the length and the symbol of a code that is no longer than those. Nearly all text has such. */
const SHORT_CODES = Uint16Array.from(
  ROWS.slice(0, 9).flatMap((row, length) => row.flatMap((symbol) => Array(1 << 8 - length).fill(length << 8 | symbol))),
);

/** Gives one character a byte, or nothing if the string holds the end mark or its padding is not up to seven ones. */
export function decodeHuffman(input: Bytes): string | undefined {
  const end = 8 * input.length;
  let text = "", symbols: number[] = [], position = 0;
  while (position < end) {
    const next = bitsAt(input, position);
    if (next === 0xff && end - position < 8) break;
    const code = next < SHORT_CODES.length ? SHORT_CODES[next] : longCode(input, position);
    position += code >> 8;
    if (code === 0 || position > end) return undefined;
    if (symbols.push(code & 0xff) < CHUNK) continue;
    text += String.fromCharCode.apply(undefined, symbols);
    symbols = [];
  }
  return text + String.fromCharCode.apply(undefined, symbols);
}

/** Eight bits, which past the end are ones. */
function bitsAt(input: Bytes, position: number): number {
  const at = position >> 3;
  const pair = at + 1 < input.length ? input.u16(at) : at < input.length ? input.u8(at) << 8 | 0xff : 0xffff;
  return pair >> 8 - (position & 7) & 0xff;
}

/** The length and the symbol of any code, or 0 for the end mark. */
function longCode(input: Bytes, position: number): number {
  // `rank` is the place of the bits so far among the codes, and beginnings of longer codes, that have their length.
  for (let length = 1, rank = 0;; rank -= ROWS[length++].length) {
    rank = rank << 1 | bitsAt(input, position + length - 1) >> 7;
    if (rank < ROWS[length].length) return ROWS[length][rank] === END_OF_STRING ? 0 : length << 8 | ROWS[length][rank];
  }
}
