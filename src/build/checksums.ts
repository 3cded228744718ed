/** The Internet checksum of a message that is being built or edited. */

import { checksumIn } from "../dissect/checksum.ts";
import { u16 } from "./wire.ts";

export const ICMP = 1, TCP = 6, UDP = 17, ICMPV6 = 58;

/** The sum of the words of `bytes`, added to an earlier one. */
export function sumOf(bytes: Uint8Array, earlier = 0): number {
  return checksumIn(bytes, 0, bytes.length, earlier) ^ 0xffff;
}

/** RFC 768 and RFC 8200 section 8.1. */
export function pseudoHeaderSum(source: Uint8Array, destination: Uint8Array, protocol: number, length: number): number {
  return sumOf(source, sumOf(destination, protocol + length));
}

/**
 * Writes the checksum that goes with a sum. In UDP zero means no checksum, so `avoidsZero` writes 0xffff in its place.
 */
export function writeChecksum(message: Uint8Array, at: number, sum: number, avoidsZero: boolean): void {
  message.set(u16(sum ^ 0xffff || (avoidsZero ? 0xffff : 0)), at);
}

/** Sets the field at `at` to the checksum of the whole message. */
export function fillChecksum(message: Uint8Array, at: number, pseudoHeader = 0, avoidsZero = false): void {
  writeChecksum(message, at, sumOf(message.fill(0, at, at + 2), pseudoHeader), avoidsZero);
}
