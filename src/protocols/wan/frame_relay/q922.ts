/** Frame Relay addresses: ITU-T Q.922 section 3.3. */

import type { Bytes } from "../../../dissect/mod.ts";

/** Set in the last byte of an address. */
const FINAL = 0x01;

export interface Q922Address {
  readonly dlci: number;
  readonly length: number;
  /** The command, congestion and discard bits, where they lie in the first two bytes. */
  readonly flags: number;
}

/** Undefined if the address does not end where it may. */
export function readQ922Address(data: Bytes): Q922Address | undefined {
  if (data.u8(0) & FINAL) return undefined;
  const head = data.u16(0);
  let dlci = head >> 6 & 0x3f0 | head >> 4 & 0xf, length = 2;
  if (!(head & FINAL)) {
    if (!(data.u8(length) & FINAL)) dlci = dlci << 7 | data.u8(length++) >> 1;
    if (!(data.u8(length) & FINAL)) return undefined;
    dlci = dlci << 6 | data.u8(length++) >> 2;
  }
  return { dlci, length, flags: head & 0x020e };
}
