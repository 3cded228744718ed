/** Domain names as they are sent: RFC 1035 sections 3.1 and 4.1.4, with the bit-string labels of RFC 2673. */

import { type Bytes, type Emitter, hexBytes, isWanted, TRUNCATED } from "../../dissect/mod.ts";

const KIND_MASK = 0xc0, POINTER = 0xc0, EXTENDED = 0x40, BIT_STRING = 0x41;
const POINTER_MASK = 0x3fff, MAX_BITS = 256;
const MAX_NAME_LENGTH = 255;
const SPACE = 0x20, DOT = 0x2e, DELETE = 0x7f;

/** What `skipName` gives for a name that is cut short or unreadable. */
export const NO_NAME = -1;

/** The offset after the name at `at`. It never throws. */
export function skipName(message: Bytes, at: number): number {
  while (at < message.captured) {
    const head = message.u8(at++);
    if (head === 0) return at;
    if (head >= POINTER) return at + 1;
    if ((head & KIND_MASK) === 0) at += head;
    else if (head === BIT_STRING && at < message.captured) at += 1 + bitStringSize(message.u8(at));
    else break;
  }
  return NO_NAME;
}

/** Prints the name at `start` with a dot after each label, and returns the offset after it. */
export function printName(message: Bytes, out: Emitter, start: number): number {
  let at = start + 1, head = message.u8(start), end = 0, earliest = start, printed = 0;
  if (head === 0) out.char(DOT);
  while ((head & KIND_MASK) !== 0 || (head !== 0 && at < message.captured)) {
    if (head >= POINTER) {
      const target = message.u16(at - 1) & POINTER_MASK;
      end ||= at + 1;
      // Pointers that only lead backwards cannot loop.
      if (target >= earliest) {
        out.invalid("<BAD PTR>");
        throw TRUNCATED;
      }
      at = earliest = target;
    } else if ((head & KIND_MASK) === 0) {
      if (printed < MAX_NAME_LENGTH) printLabel(message, out, at, Math.min(head, MAX_NAME_LENGTH - printed));
      at += head;
      printed += head;
      if (printed++ <= MAX_NAME_LENGTH) out.char(DOT);
    } else at = printExtendedLabel(message, out, at, head);
    head = message.u8(at++);
  }
  if (printed > MAX_NAME_LENGTH) out.invalid("<DOMAIN NAME TOO LONG>");
  return end || at + head;
}

/** The name without its final dot, as fields hold it. The root is `<Root>`, as in Wireshark. */
export function readName(message: Bytes, start: number): string {
  const { buffer } = message, name: number[] = [];
  for (let at = start, earliest = start; name.length <= MAX_NAME_LENGTH;) {
    const head = message.u8(at);
    if (head >= POINTER) {
      at = message.u16(at) & POINTER_MASK;
      if (at >= earliest) break;
      earliest = at;
    } else if (head === 0 || head & KIND_MASK) break;
    else {
      message.need(++at, head);
      if (name.length > 0) name.push(DOT);
      for (const end = at + head; at < end; at++) name.push(buffer[message.start + at]);
    }
  }
  return name.length > 0 ? String.fromCharCode.apply(undefined, name) : "<Root>";
}

/** Prints a name and reports it to `record`. Returns the offset after it. */
export function dissectName(message: Bytes, out: Emitter, at: number, record: (name: string) => unknown): number {
  const end = printName(message, out, at);
  if (isWanted(record)) record(readName(message, at));
  return end;
}

/** Prints as much of a label as was captured, before giving up on the rest. */
export function printLabel(message: Bytes, out: Emitter, at: number, length: number): void {
  const count = Math.min(length, message.captured - at);
  if (out.printing && count > 0) {
    out.reserve(count);
    const { buffer } = message, { bytes, end } = out, from = message.start + at;
    let index = 0;
    for (; index < count; index++) {
      const byte = buffer[from + index];
      if (byte < SPACE || byte >= DELETE) break;
      bytes[end + index] = byte;
    }
    out.end = end + index;
    if (index < count) out.escaped(message.string(at + index, count - index));
  }
  if (count < length) throw TRUNCATED;
}

function bitStringSize(count: number): number {
  return Math.ceil((count || MAX_BITS) / 8);
}

function printExtendedLabel(message: Bytes, out: Emitter, at: number, head: number): number {
  if (head !== BIT_STRING) {
    out.invalid((head & KIND_MASK) === EXTENDED ? `<ELT ${head & ~KIND_MASK}>` : "<BAD LABEL TYPE>");
    throw TRUNCATED;
  }
  const count = message.u8(at) || MAX_BITS, size = bitStringSize(count);
  const bits = Uint8Array.from(message.array(at + 1, size));
  bits[size - 1] &= 0xff << 8 * size - count;
  out.print`\\[x${hexBytes(bits).slice(0, Math.ceil(count / 4))}/${count}].`;
  return at + 1 + size;
}
