/** What the OSI network protocols share: addresses (ISO 8348 annex A), checksums and identifier lists. */

import { type Bytes, type Emitter, hex, hexGroups } from "../../../dissect/mod.ts";
import { NLPID_NAMES } from "../../common/nlpid.ts";

const MAX_NSAP_LENGTH = 20, MODULUS = 255;

/** All of `data` as `49.0001.1920`. */
export function nsapText(data: Bytes): string {
  if (data.length < 1 || data.length > MAX_NSAP_LENGTH) return "isonsap_string: illegal length";
  const rest = hexGroups(data.array(1, data.length - 1), 2, ".");
  return `${hex(data.u8(0), 2)}${rest && "."}${rest}`;
}

/** The bytes that the length at `offset` counts. */
export function counted(data: Bytes, offset: number): Bytes {
  return data.window(offset + 1, data.u8(offset));
}

export function printNlpids(data: Bytes, out: Emitter, record: (nlpid: number) => number): void {
  for (let at = 0; at < data.length; at++) {
    const nlpid = record(data.u8(at));
    out.print`${NLPID_NAMES.name(nlpid)} (0x${hex(nlpid, 2)})${at + 1 < data.length ? ", " : ""}`;
  }
}

/** Says whether `stored` is the Fletcher checksum that belongs at `offset` of `data`. Zero means that there is none. */
export function printVerdict(data: Bytes, out: Emitter, stored: number, offset: number): void {
  if (stored === 0 || !data.isComplete || offset > data.length || !data.has(offset, 2)) {
    return void out.text(" (unverified)");
  }
  const expected = fletcherChecksum(data.capturedBytes(), offset);
  if (expected === stored) out.text(" (correct)");
  else out.problem` (incorrect should be 0x${hex(expected, 4)})`;
}

/** ISO 8473-1 annex C. */
function fletcherChecksum(bytes: Uint8Array, offset: number): number {
  let sum = 0, sumOfSums = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (at !== offset && at !== offset + 1) sum += bytes[at];
    sumOfSums += sum;
  }
  const weighted = (bytes.length - offset) * sum;
  const octet = (value: number): number => (value % MODULUS + MODULUS) % MODULUS || MODULUS;
  return octet(weighted - sum - sumOfSums) << 8 | octet(sumOfSums - weighted);
}
