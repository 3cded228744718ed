/** The Internet checksum: RFC 1071. */

import type { IpAddress } from "./addresses.ts";
import type { Bytes } from "./bytes.ts";
import type { Datagram } from "./context.ts";

/** The checksum of all of `data`, its checksum field included, which is zero when that field is right. */
export function checksum(data: Bytes, initialSum: number = 0): number {
  return finish(initialSum + sumOfWords(data));
}

/** The same over a transport segment and its pseudo-header: RFC 768 and RFC 8200 section 8.1. */
export function transportChecksum(data: Bytes, datagram: Datagram, protocol: number): number {
  const pseudoHeader = sumOfAddress(datagram.source) + sumOfAddress(datagram.finalDestination) + protocol + data.length;
  return finish(pseudoHeader + sumOfWords(data));
}

/** What a checksum field should have held, from what it holds and what the check came to. */
export function correctedChecksum(stored: number, result: number): number {
  return fold(stored + result);
}

function sumOfWords(data: Bytes): number {
  data.need(0, data.length);
  const { memory } = data, end = data.start + data.length;
  // Neither the width of the words nor their byte order changes the folded sum, but for a swap: section 2.
  let at = data.start, sum = 0;
  for (; at + 16 <= end; at += 16) {
    sum += memory.getUint32(at, true) + memory.getUint32(at + 4, true) + memory.getUint32(at + 8, true) +
      memory.getUint32(at + 12, true);
  }
  for (; at + 2 <= end; at += 2) sum += memory.getUint16(at, true);
  const swapped = fold(at < end ? sum + memory.getUint8(at) : sum);
  return swapped >> 8 | (swapped & 0xff) << 8;
}

function sumOfAddress(address: IpAddress): number {
  if (address.version === 4) return address.bits >>> 0;
  return (address.word0 >>> 0) + (address.word1 >>> 0) + (address.word2 >>> 0) + (address.word3 >>> 0);
}

/** Adds the carries back in. The sum may exceed 32 bits. */
function fold(sum: number): number {
  sum = (sum & 0xffff) + (sum >>> 16) + (sum / 2 ** 32 | 0);
  sum = (sum & 0xffff) + (sum >>> 16);
  return (sum & 0xffff) + (sum >>> 16);
}

function finish(sum: number): number {
  return fold(sum) ^ 0xffff;
}
