/** Addresses and prefixes in Babel's encodings: RFC 8966 section 4.1.5. */

import { Bytes, type Emitter, type IpAddress } from "../../../dissect/mod.ts";
import { IPV4_BITS, ipv4Prefix, IPV6_BITS, IPV6_LENGTH, ipv6Prefix, prefixSize } from "../../common/prefix.ts";
import type { BabelFields } from "./fields.ts";

export const WILDCARD = 0, IPV4 = 1;
const IPV6 = 2, LINK_LOCAL = 3, LINK_LOCAL_PREFIX = [0xfe, 0x80, 0, 0, 0, 0, 0, 0];

export interface Prefix {
  readonly encoding: number;
  readonly address: IpAddress;
  readonly bits: number;
  readonly bytes: Uint8Array;
  /** How many bytes were sent. */
  readonly size: number;
}

interface Abbreviation {
  readonly omitted?: number;
  readonly base?: Uint8Array;
}

/** A whole address if `bits` is undefined. Gives nothing if it is malformed. */
export function readPrefix(
  data: Bytes,
  encoding: number,
  bits: number | undefined,
  { omitted = 0, base }: Abbreviation = {},
): Prefix | undefined {
  const maxBits = encoding === IPV4 ? IPV4_BITS : IPV6_BITS, bytes = new Uint8Array(IPV6_LENGTH);
  bits ??= maxBits;
  if (encoding > LINK_LOCAL || bits > maxBits) return;
  const isAbbreviated = encoding === IPV4 || encoding === IPV6;
  if (isAbbreviated && omitted > maxBits / 8) return;
  const known = encoding === LINK_LOCAL ? LINK_LOCAL_PREFIX : isAbbreviated ? (base ?? bytes).subarray(0, omitted) : [];
  const size = encoding === WILDCARD ? 0 : Math.max(0, prefixSize(bits) - known.length);
  if (size > data.length) return;
  bytes.set(known);
  bytes.set(data.array(0, size), known.length);
  const address = (encoding === IPV4 ? ipv4Prefix : ipv6Prefix)(
    Bytes.of(bytes),
    0,
    Math.max(8 * prefixSize(bits), 8 * known.length),
  );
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
