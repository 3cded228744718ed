/** Frame Relay addresses: ITU-T Q.922 section 3.3. */

import type { Bytes } from "../../../dissect/mod.ts";

/** Set in the last byte of an address. */
const FINAL = 0x01;
/** In the last byte of a long address: its bits are for the core protocol's control. */
const DLCI_OR_CORE = 0x02;

export const Flag = { COMMAND: 0x0200, FECN: 0x0008, BECN: 0x0004, DISCARD: 0x0002, CORE_CONTROL: 0x10000 } as const;
const FLAGS_MASK = Flag.COMMAND | Flag.FECN | Flag.BECN | Flag.DISCARD;

export interface Q922Address {
  readonly dlci: number;
  readonly length: number;

  readonly flags: number;
}

/** Undefined if the address does not end where it may. */
export function readQ922Address(data: Bytes): Q922Address | undefined {
  const head = data.u16(0);
  if (head >> 8 & FINAL) return undefined;
  let dlci = head >> 6 & 0x3f0 | head >> 4 & 0xf, length = 2;
  if (!(head & FINAL)) {
    if (!(data.u8(length) & FINAL)) dlci = dlci << 7 | data.u8(length++) >> 1;
    if (!(data.u8(length) & FINAL)) return undefined;
    dlci = dlci << 6 | data.u8(length++) >> 2;
  }
  const core = length > 2 && data.u8(length - 1) & DLCI_OR_CORE ? Flag.CORE_CONTROL : 0;
  return { dlci, length, flags: head & FLAGS_MASK | core };
}
