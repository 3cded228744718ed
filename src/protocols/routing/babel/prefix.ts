/** Addresses and prefixes in Babel's encodings: RFC 8966 section 4.1.5. */

import { type Bytes, type Emitter, type IpAddress, Ipv4Address, Ipv6Address } from "../../../dissect/mod.ts";
import { IPV4_BITS, IPV6_BITS, IPV6_LENGTH, prefixSize } from "../../common/prefix.ts";
import type { BabelFields } from "./fields.ts";

export const WILDCARD = 0, IPV4 = 1;
const IPV6 = 2, LINK_LOCAL = 3, LINK_LOCAL_PREFIX = [0xfe, 0x80, 0, 0, 0, 0, 0, 0];
const ZEROS: readonly number[] = Array.from({ length: IPV6_LENGTH }, () => 0);

export interface Prefix {
  readonly encoding: number;
  readonly address: IpAddress;
  readonly bits: number;
  readonly bytes: readonly number[];
  /** How many bytes were sent. */
  readonly size: number;
}

interface Abbreviation {
  readonly omitted?: number;
  readonly base?: readonly number[];
}

/** A whole address if `bits` is undefined. Gives nothing if it is malformed. */
export function readPrefix(
  data: Bytes,
  encoding: number,
  bits: number | undefined,
  { omitted = 0, base = ZEROS }: Abbreviation = {},
): Prefix | undefined {
  const maxBits = encoding === IPV4 ? IPV4_BITS : IPV6_BITS;
  bits ??= maxBits;
  if (encoding > LINK_LOCAL || bits > maxBits) return;
  const isAbbreviated = encoding === IPV4 || encoding === IPV6;
  if (isAbbreviated && omitted > maxBits / 8) return;
  const known = encoding === LINK_LOCAL ? LINK_LOCAL_PREFIX : isAbbreviated ? base.slice(0, omitted) : [];
  const size = encoding === WILDCARD ? 0 : Math.max(0, prefixSize(bits) - known.length);
  if (size > data.length) return;
  const bytes = ZEROS.slice();
  for (let at = 0; at < known.length; at++) bytes[at] = known[at];
  for (let at = 0; at < size; at++) bytes[known.length + at] = data.u8(at);
  const word = (at: number): number => bytes[at] << 24 | bytes[at + 1] << 16 | bytes[at + 2] << 8 | bytes[at + 3];
  const address = encoding === IPV4 ? new Ipv4Address(word(0)) : new Ipv6Address(word(0), word(4), word(8), word(12));
  return { encoding, address, bits, bytes, size };
}

/** `wildcard` is the text for encoding 0. */
export function printPrefix(
  { encoding, address, bits }: Prefix,
  out: Emitter,
  field: BabelFields,
  wildcard: string = "any",
): void {
  if (field.encoding(encoding) === WILDCARD) out.text(wildcard);
  else out.print`${field.prefix(address)}/${field.prefixLength(bits)}`;
}
