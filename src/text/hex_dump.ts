/** The dumps of `-x`, `-X` and `-A`, which dissectors also use for bytes that they cannot decode. */

import { hexPair } from "./digits.ts";
import type { TextBuffer } from "./text_buffer.ts";

const BYTES_PER_LINE = 16;
/** A line has "xxxx: ", and after that its glyphs follow eight groups of " xxxx" and a gap of two. */
const OFFSET_COLUMNS = 6, GLYPHS_AT = 42;
const TAB = 0x09, LINE_FEED = 0x0a, CARRIAGE_RETURN = 0x0d, SPACE = 0x20, DOT = 0x2e, COLON = 0x3a, DELETE = 0x7f;

const GLYPHS = Uint8Array.from({ length: 256 }, (_, byte) => byte > SPACE && byte < DELETE ? byte : DOT);
/** For each byte, its two digits and above them its glyph, in the order of a little-endian store. */
const FORMS = Int32Array.from(GLYPHS, (glyph, byte) => hexPair(byte) | glyph << 16);

export function dumpHex(out: TextBuffer, data: Uint8Array, indent: string): void {
  for (let offset = 0; offset < data.length; offset += BYTES_PER_LINE) {
    const count = writeLine(out, data, offset, indent);
    out.end += 2 * count + (count + 1 >> 1);
  }
}

export function dumpHexAndAscii(out: TextBuffer, data: Uint8Array, indent: string): void {
  for (let offset = 0; offset < data.length; offset += BYTES_PER_LINE) {
    const count = writeLine(out, data, offset, indent);
    out.end += GLYPHS_AT + count;
  }
}

/** The bytes as text on a new line, keeping tabs and line ends, with dots for the rest that is not printable. */
export function dumpAscii(out: TextBuffer, data: Uint8Array): void {
  const end = data.length;
  out.char(LINE_FEED).reserve(end);
  const { bytes } = out;
  for (let at = 0; at < end; at++) {
    const byte = data[at];
    // tcpdump drops a carriage return among the last two bytes, whatever follows it.
    if (byte === CARRIAGE_RETURN && (at + 2 >= end || data[at + 1] === LINE_FEED)) continue;
    bytes[out.end++] = byte === TAB || byte === LINE_FEED || byte === SPACE ? byte : GLYPHS[byte];
  }
}

/** Appends a line's offset, and writes its digits and glyphs past the end of the text. Returns how many bytes it shows. */
function writeLine(out: TextBuffer, data: Uint8Array, offset: number, indent: string): number {
  out.text(indent).text("0x");
  if (offset > 0xffff) out.hex(offset >>> 16);
  out.reserve(OFFSET_COLUMNS + GLYPHS_AT + BYTES_PER_LINE);
  const { view } = out, end = out.end += OFFSET_COLUMNS;
  view.setInt32(end - OFFSET_COLUMNS, hexPair(offset >> 8 & 0xff) | hexPair(offset & 0xff) << 16, true);
  view.setInt16(end - 2, COLON | SPACE << 8, true);
  const count = Math.min(BYTES_PER_LINE, data.length - offset);
  let at = end, index = 0;
  for (; index + 4 <= count; index += 4, at += 10) {
    const from = offset + index;
    const a = FORMS[data[from]], b = FORMS[data[from + 1]], c = FORMS[data[from + 2]], d = FORMS[data[from + 3]];
    view.setInt32(at, SPACE | (a & 0xffff) << 8 | b << 24, true);
    view.setInt32(at + 4, b >> 8 & 0xff | SPACE << 8 | c << 16, true);
    view.setInt16(at + 8, d, true);
    view.setInt32(end + GLYPHS_AT + index, a >> 16 | b >> 16 << 8 | c >> 16 << 16 | d >> 16 << 24, true);
  }
  for (; index < count; index++, at += 2) {
    if (index % 2 === 0) view.setInt8(at++, SPACE);
    view.setInt16(at, FORMS[data[offset + index]], true);
    view.setInt8(end + GLYPHS_AT + index, GLYPHS[data[offset + index]]);
  }
  while (at < end + GLYPHS_AT) view.setInt8(at++, SPACE);
  return count;
}
