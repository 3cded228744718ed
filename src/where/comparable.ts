/** Every type of value as one of two things that can be ordered and put in a set: numbers and strings of bytes. */

import { Ipv4Address, Ipv6Address, MacAddress } from "../dissect/addresses.ts";
import { Bytes } from "../dissect/bytes.ts";
import { type EntryValue, LayerLog } from "../fields/log.ts";
import type { ValueType } from "./types.ts";

/** A number is a bigint only where it must be, so that equal values are identical. */
export type Comparable = number | bigint | string;

/** How a recorded value is taken. */
export type Form = (value: EntryValue) => Comparable;

/** IPv6 addresses lie above this, where no IPv4 network reaches. */
export const IPV6_ORIGIN = 1n << 128n;
const STATIONS = 2 ** 24;

export function narrowed(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** A layer stands for its bytes. */
export function comparableOf(value: EntryValue): Comparable {
  if (typeof value === "number" || typeof value === "string") return value;
  if (typeof value === "boolean") return Number(value);
  if (typeof value === "bigint") return narrowed(value);
  if (value instanceof Ipv4Address) return value.bits >>> 0;
  if (value instanceof MacAddress) return value.oui * STATIONS + value.station;
  if (value instanceof Ipv6Address) {
    const words = [value.word0, value.word1, value.word2, value.word3];
    return words.reduce((bits, word) => bits << 32n | BigInt(word >>> 0), 1n);
  }
  if (value instanceof LayerLog) return value.data.string(0, value.data.capturedBytes().length);
  return value instanceof Uint8Array ? Bytes.of(value).string(0, value.length) : 1;
}

/** As in Wireshark's slices and `len`, a layer stands for its own bytes, without its payload. The frame is whole. */
export function ownBytesOf(value: EntryValue): Comparable {
  if (!(value instanceof LayerLog)) return comparableOf(value);
  const { data, payload } = value, { length } = data.capturedBytes();
  const headerLength = payload?.memory === data.memory ? payload.start - data.start : 0;
  return data.string(0, headerLength > 0 ? Math.min(headerLength, length) : length);
}

/** An address of that type as it is on the wire. */
export function addressBytes(address: Comparable, type: ValueType): string {
  const size = type === "mac" ? 6 : typeof address === "bigint" ? 16 : 4;
  let bytes = "";
  for (let bits = BigInt(address); bytes.length < size; bits >>= 8n) {
    bytes = String.fromCharCode(Number(bits & 0xffn)) + bytes;
  }
  return bytes;
}

/** An address of that type in its usual notation. */
export function addressText(address: Comparable, type: ValueType): string {
  const data = Bytes.of(bytesOf(addressBytes(address, type)));
  return String(type === "mac" ? data.mac(0) : data.length === 4 ? data.ipv4(0) : data.ipv6(0));
}

/** The bytes of a string that has one character a byte. */
export function bytesOf(value: Comparable): Uint8Array {
  return Uint8Array.from(String(value), (byte) => byte.charCodeAt(0));
}
