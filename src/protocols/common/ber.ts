/** The basic encoding rules of ASN.1: ITU-T X.690. */

import type { Bytes } from "../../dissect/mod.ts";

export const TagClass = { UNIVERSAL: 0, APPLICATION: 1, CONTEXT: 2, PRIVATE: 3 } as const;
const CONSTRUCTED = 0x20, NUMBER_MASK = 0x1f, CLASS_SHIFT = 6;
/** Marks a long length, and every byte but the last of a base-128 number. */
const MORE = 0x80;
const ARCS_PER_ROOT = 40, LAST_ROOT = 2;

export interface Element {
  readonly tagClass: number;
  readonly constructed: boolean;
  readonly number: number;
  /** It need not have been captured. */
  readonly content: Bytes;
  /** What follows the element. */
  readonly rest: Bytes;
}

/** The element at the start of `data`, or tcpdump's words for what is wrong with it. */
export function readElement(data: Bytes): Element | string {
  if (data.length < 1) return "[nothing to parse]";
  const first = data.u8(0);
  let at = 1, number = first & NUMBER_MASK;
  if (number === NUMBER_MASK) {
    number = 0;
    do {
      number = number << 7 | data.u8(at) & ~MORE;
      if (at >= data.length) return "[Xtagfield?]";
    } while (data.u8(at++) & MORE);
  }
  if (at >= data.length) return "[no asnlen]";
  let length = data.u8(at++);
  if (length & MORE) {
    const size = length & ~MORE;
    if (size > data.length - at) return `[asnlen? ${data.length - at}<${size}]`;
    length = unsignedOf(data.slice(at, size));
    at += size;
  }
  if (length > data.length - at) return `[len${data.length - at}<asnlen${length}]`;
  const tagClass = first >> CLASS_SHIFT, constructed = (first & CONSTRUCTED) !== 0;
  return { tagClass, constructed, number, content: data.slice(at, length), rest: data.from(at + length) };
}

/** Yields the elements of a constructed value, up to the first that is malformed. */
export function* elements(content: Bytes): Generator<Element, void> {
  for (let next = readElement(content); typeof next !== "string"; next = readElement(next.rest)) yield next;
}

/** The low 32 bits. */
export function unsignedOf(content: Bytes): number {
  return shiftedInto(0, content) >>> 0;
}

/** The low 32 bits, in two's complement. */
export function signedOf(content: Bytes): number {
  return shiftedInto(content.i8(0) < 0 ? -1 : 0, content);
}

function shiftedInto(bits: number, content: Bytes): number {
  for (let at = 0; at < content.length; at++) bits = bits << 8 | content.u8(at);
  return bits;
}

/** The low 64 bits. */
export function unsigned64Of(content: Bytes): bigint {
  return content.array(0, content.length).reduce((sum, byte) => BigInt.asUintN(64, sum << 8n | BigInt(byte)), 0n);
}

/** The numbers of an object identifier. The first two are sent as one. */
export function arcsOf(content: Bytes): number[] {
  const arcs: number[] = [];
  let arc = 0;
  for (let at = 0; at < content.length; at++) {
    const byte = content.u8(at);
    arc = (arc << 7 | byte & ~MORE) >>> 0;
    if (byte & MORE) continue;
    if (arcs.length > 0) arcs.push(arc);
    else {
      const root = Math.min(LAST_ROOT, Math.floor(arc / ARCS_PER_ROOT));
      arcs.push(root, arc - root * ARCS_PER_ROOT);
    }
    arc = 0;
  }
  return arcs;
}
