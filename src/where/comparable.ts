/** Every type of value as one of two things that can be ordered and put in a set: numbers and strings of bytes. */

import { Ipv4Address, Ipv6Address, MacAddress } from "../dissect/addresses.ts";
import { Bytes } from "../dissect/bytes.ts";
import { type EntryValue, LayerLog } from "../fields/log.ts";

/** A number is a bigint only where it must be, so that equal values are identical. */
export type Comparable = number | bigint | string;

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
