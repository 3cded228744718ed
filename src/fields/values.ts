/** Recorded values as the library hands them out. */

import { NANOSECONDS_PER_SECOND } from "../packet/packet.ts";
import { type Entry, Group, LayerLog } from "./log.ts";

/**
 * A field's value. Addresses and text are strings, times are seconds, 64-bit numbers are bigints, and a protocol or a
 * group is `true` where it is present.
 */
export type FieldValue = number | bigint | boolean | string | Uint8Array;

const FIRST_NON_ASCII = 0x80;
const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export function publicValue({ field, value }: Entry): FieldValue {
  if (typeof value === "string") return decodedString(value);
  if (typeof value === "bigint" && field.type === "time") return Number(value) / NANOSECONDS_PER_SECOND;
  if (typeof value !== "object" || value instanceof Uint8Array) return value;
  return value instanceof LayerLog || value instanceof Group || value.toString();
}

function isAscii(text: string): boolean {
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) >= FIRST_NON_ASCII) return false;
  return true;
}

/** A string of one character a byte, read as UTF-8 if it is that, and else left as Latin-1. */
export function decodedString(wire: string): string {
  if (isAscii(wire)) return wire;
  try {
    return STRICT_UTF8.decode(Uint8Array.from(wire, (character) => character.charCodeAt(0)));
  } catch {
    return wire;
  }
}

/** Text as it would be on the wire in UTF-8, one character a byte. */
export function wireString(text: string): string {
  if (isAscii(text)) return text;
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
}
