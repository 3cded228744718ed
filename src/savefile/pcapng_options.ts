/** Reads the options of pcapng blocks in either byte order, and packs them. */

import { entriesOf, Option, type OptionEntry, padded, viewOf } from "../packet/options.ts";

/** For each option that holds numbers, the sizes of its parts. Big-endian ones are reversed part by part. */
type NumberSizes = Readonly<Record<number, readonly number[]>>;

/** Custom options begin with an enterprise number, and come in kinds that may be copied and kinds that may not. */
const CUSTOM: NumberSizes = { 2988: [4], 2989: [4] }, NOT_TO_BE_COPIED = [19372, 19373];
export const PACKET_NUMBERS: NumberSizes = { 2: [4], 4: [8], 5: [8], 6: [4], 7: [1, 8], 8: [4, 4] };
export const INTERFACE_NUMBERS: NumberSizes = { 8: [8], 10: [4], 14: [8], 16: [8], 17: [8] };
export const STATISTICS_NUMBERS: NumberSizes = { 2: [4, 4], 3: [4, 4], 4: [8], 5: [8], 6: [8], 7: [8], 8: [8] };

/** A block's options that may be copied, with their numbers little-endian. */
export function readOptions(bytes: Uint8Array, little: boolean, sizes: NumberSizes = {}): OptionEntry[] {
  const entries = entriesOf(bytes, little).filter(([code]) => !NOT_TO_BE_COPIED.includes(code));
  return little ? entries : entries.map(([code, value]) => [code, swapped(value, sizes[code] ?? CUSTOM[code] ?? [])]);
}

export function swapped(value: Uint8Array, sizes: readonly number[]): Uint8Array {
  const copy = value.slice();
  let at = 0;
  for (const size of sizes) copy.subarray(at, at += size).reverse();
  return copy;
}

export function sizeOfOptions(entries: readonly OptionEntry[]): number {
  return entries.reduce((sum, [, value]) => sum + Option.VALUE + padded(value.length), 0);
}

/** Gives nothing for an empty list. */
export function packOptions(entries: readonly OptionEntry[]): Uint8Array | undefined {
  if (entries.length === 0) return undefined;
  const bytes = new Uint8Array(sizeOfOptions(entries));
  let at = 0;
  for (const [code, value] of entries) {
    bytes.set([code, code >> 8, value.length, value.length >> 8], at);
    bytes.set(value, at + Option.VALUE);
    at += Option.VALUE + padded(value.length);
  }
  return bytes;
}

export function uint64(value: number): Uint8Array {
  const bytes = new Uint8Array(BigUint64Array.BYTES_PER_ELEMENT);
  viewOf(bytes).setBigUint64(0, BigInt(value), true);
  return bytes;
}
