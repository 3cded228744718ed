/** The Internet checksum: RFC 1071. */

import { type IpAddress, Ipv4Address } from "./addresses.ts";
import type { Bytes } from "./bytes.ts";
import type { Datagram } from "./context.ts";

/** The checksum of all of `data`, its checksum field included, which is zero when that field is right. */
export function checksum(data: Bytes): number {
  return finish(sumOfWords(data));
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
  const { buffer } = data, end = data.start + data.length;
  let at = data.start, high = 0, low = 0;
  for (; at + 8 <= end; at += 8) {
    high += buffer[at] + buffer[at + 2] + buffer[at + 4] + buffer[at + 6];
    low += buffer[at + 1] + buffer[at + 3] + buffer[at + 5] + buffer[at + 7];
  }
  for (; at + 2 <= end; at += 2) {
    high += buffer[at];
    low += buffer[at + 1];
  }
  if (at < end) high += buffer[at];
  return high * 0x100 + low;
}

function sumOfAddress(address: IpAddress): number {
  if (address instanceof Ipv4Address) return address.bits >>> 0;
  return (address.word0 >>> 0) + (address.word1 >>> 0) + (address.word2 >>> 0) + (address.word3 >>> 0);
}

/** Adds the carries back in. The sum may exceed 32 bits. */
function fold(sum: number): number {
  sum = (sum & 0xffff) + Math.floor(sum / 0x10000);
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16);
  return sum;
}

function finish(sum: number): number {
  return fold(sum) ^ 0xffff;
}
