/** Addresses of which only the leading bytes are sent. */

import { Bytes, type Ipv4Address, type Ipv6Address } from "../../dissect/mod.ts";

export const IPV4_LENGTH = 4, IPV6_LENGTH = 16;
export const IPV4_BITS = 32, IPV6_BITS = 128;

/** How many bytes hold a prefix of `bits` bits. */
export function prefixSize(bits: number): number {
  return bits + 7 >> 3;
}

/** The address that begins with `bits` bits from `offset`, and is zero after them. */
export function ipv4Prefix(data: Bytes, offset: number, bits: number): Ipv4Address {
  return zeroExtended(data, offset, Math.min(bits, IPV4_BITS)).ipv4(0);
}

/** The same for IPv6. */
export function ipv6Prefix(data: Bytes, offset: number, bits: number): Ipv6Address {
  return zeroExtended(data, offset, Math.min(bits, IPV6_BITS)).ipv6(0);
}

function zeroExtended(data: Bytes, offset: number, bits: number): Bytes {
  const address = new Uint8Array(IPV6_LENGTH), size = prefixSize(bits);
  address.set(data.array(offset, size));
  if (bits % 8 !== 0) address[size - 1] &= 0xff00 >> bits % 8;
  return Bytes.of(address);
}

/** The number of leading ones in an IPv4 mask, or -1 if its ones are not contiguous. */
export function maskLength(mask: number): number {
  const length = Math.clz32(~mask);
  return length === IPV4_BITS || mask << length === 0 ? length : -1;
}

/** The whole address at `offset`, which is `size` bytes long. */
export function addressOfSize(data: Bytes, offset: number, size: number): Ipv4Address | Ipv6Address {
  return size === IPV4_LENGTH ? data.ipv4(offset) : data.ipv6(offset);
}
