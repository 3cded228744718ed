/** The Internet checksum: RFC 1071. */

import type { IpAddress } from "./addresses.ts";
import type { Bytes } from "./bytes.ts";
import type { Datagram } from "./context.ts";
import { type ValueNames, valueNames } from "./value_names.ts";

/** The checksum of all of `data`, its checksum field included, which is zero when that field is right. */
export function checksum(data: Bytes): number {
  return finish(sumOfWords(data));
}

/** The checksum of the bytes between `start` and `end`, which the caller has checked. */
export function checksumAt(memory: DataView, start: number, end: number, initialSum: number): number {
  return finish(initialSum + sumBetween(memory, start, end));
}

/** The same for bytes that have no view yet. */
export function checksumIn(bytes: Uint8Array, start: number, end: number, initialSum: number): number {
  return checksumAt(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), start, end, initialSum);
}

/** The checksum of a transport segment and its pseudo-header: RFC 768 and RFC 8200 section 8.1. */
export function transportChecksum(data: Bytes, datagram: Datagram, protocol: number): number {
  const pseudoHeader = sumOfAddress(datagram.source) + sumOfAddress(datagram.finalDestination) + protocol + data.length;
  return finish(pseudoHeader + sumOfWords(data));
}

export const CHECKSUM_STATUSES: ValueNames = valueNames({ 0: "Bad", 1: "Good", 2: "Unverified" });

/** Wireshark's number for what a check came to, if it could be made. */
export function checksumStatus(result: number | undefined): number {
  return result === undefined ? 2 : Number(result === 0);
}

/** What a checksum field should have held, from what it holds and what the check came to. */
export function correctedChecksum(stored: number, result: number): number {
  return fold(stored + result);
}

function sumOfWords(data: Bytes): number {
  data.need(0, data.length);
  return sumBetween(data.memory, data.start, data.start + data.length);
}

/**
 * Byte order changes the folded sum only by a swap: section 2. To stay within 32 bits, it adds up whole words, wrapping,
 * and apart from that their upper halves. That is exact up to 256 KiB, the longest packet.
 */
function sumBetween(memory: DataView, at: number, end: number): number {
  let words = 0, uppers = 0;
  for (; at <= end - 16; at = at + 16 | 0) {
    const first = memory.getInt32(at, true), second = memory.getInt32(at + 4 | 0, true);
    const third = memory.getInt32(at + 8 | 0, true), fourth = memory.getInt32(at + 12 | 0, true);
    words = words + first + second + third + fourth | 0;
    uppers = uppers + (first >>> 16) + (second >>> 16) + (third >>> 16) + (fourth >>> 16) | 0;
  }
  let lowers = words - (uppers << 16) | 0;
  for (; at <= end - 2; at += 2) lowers = lowers + (memory.getInt16(at, true) & 0xffff) | 0;
  const odd = at < end ? memory.getInt8(at) & 0xff : 0;
  const sum = fold(sumOfHalves(lowers) + sumOfHalves(uppers) + odd);
  return sum >> 8 | (sum & 0xff) << 8;
}

function sumOfAddress(address: IpAddress): number {
  if (address.version === 4) return sumOfHalves(address.bits);
  const { word0, word1, word2, word3 } = address;
  return sumOfHalves(word0) + sumOfHalves(word1) + sumOfHalves(word2) + sumOfHalves(word3);
}

function sumOfHalves(word: number): number {
  return (word & 0xffff) + (word >>> 16);
}

/** Adds the carries back in. */
function fold(sum: number): number {
  return sumOfHalves(sumOfHalves(sum));
}

function finish(sum: number): number {
  return fold(sum) ^ 0xffff;
}
