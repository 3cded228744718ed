/** The notation in which recipes and tests write bytes. */

import { Setting } from "../../src/build/settings.ts";
import { join } from "../../src/build/wire.ts";

/** Bytes, hexadecimal digits (white space is ignored), or a list of either. */
export type Part = Uint8Array | string | readonly Part[];

export function bytes(...parts: Part[]): Uint8Array {
  return join(parts.map((part) => {
    if (typeof part === "string") return Uint8Array.fromHex(part.replace(/\s/g, ""));
    return part instanceof Uint8Array ? part : bytes(...part);
  }));
}

const numbers = (size: number) => (...values: (number | bigint)[]): Uint8Array =>
  bytes(values.map((value) => BigInt.asUintN(8 * size, BigInt(value)).toString(16).padStart(2 * size, "0")));

export const u8 = numbers(1), u16 = numbers(2), u24 = numbers(3), u32 = numbers(4), u64 = numbers(8);
export const u16le = (...values: number[]): Uint8Array => bytes(values.map((value) => u16(value).reverse()));
export const u32le = (...values: number[]): Uint8Array => bytes(values.map((value) => u32(value).reverse()));
export const zeros = (count: number): Uint8Array => new Uint8Array(count);
export const size = (...parts: Part[]): number => bytes(parts).length;

/** One byte a character, padded with zeros up to `width`. */
export function text(value: string, width: number = 0): Uint8Array {
  return Uint8Array.from(value.padEnd(width, "\0"), (character) => character.charCodeAt(0));
}

/** Padded with zeros to a multiple of `unit` bytes. */
export function padded(unit: number, ...parts: Part[]): Uint8Array {
  return bytes(parts, zeros((unit - size(parts) % unit) % unit));
}

/** After a byte that gives their length. */
export const counted = (...parts: Part[]): Uint8Array => bytes(u8(size(parts)), parts);
/** An item whose type and length are a byte each. */
export const byteTlv = (type: number, ...value: Part[]): Uint8Array => bytes(u8(type), counted(value));

/** An IPv4 or IPv6 address. */
export const address = (written: string): Uint8Array => new Setting("address", written).ip();
