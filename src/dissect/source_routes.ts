/** A transport's checksum covers the final destination, which under a source route is not the one in the IP header. */

interface Readable {
  u8(at: number): number;
}

const END_OF_OPTIONS = 0, NO_OPERATION = 1, IPV4_SIZE = 4, IPV6_SIZE = 16;
export const LOOSE_ROUTE = 131, STRICT_ROUTE = 137;
export const SOURCE_ROUTE = 0, MOBILE_ROUTE = 2, SEGMENT_ROUTE = 4;

/** Where the last address is of an unfinished route among the IPv4 options from `at` to `end`: RFC 791. */
export function routedIpv4Destination(data: Readable, at: number, end: number): number | undefined {
  while (at + 2 <= end && data.u8(at) !== END_OF_OPTIONS) {
    const kind = data.u8(at), length = kind === NO_OPERATION ? 1 : data.u8(at + 1);
    if (kind !== NO_OPERATION && (length < 2 || at + length > end)) return;
    const isRoute = (kind === LOOSE_ROUTE || kind === STRICT_ROUTE) && length > 3 && length % IPV4_SIZE === 3;
    if (isRoute && data.u8(at + 2) <= length) return at + length - IPV4_SIZE;
    at += length;
  }
}

/**
 * The same for the IPv6 routing header at `at`, if it lists whole addresses: RFC 8200 section 4.4, RFC 6275 section 6.4
 * and RFC 8754. Segments are listed last first.
 */
export function routedIpv6Destination(data: Readable, at: number): number | undefined {
  const count = data.u8(at + 1) >> 1, type = data.u8(at + 2), first = at + 8;
  if (count === 0 || data.u8(at + 3) === 0) return;
  if (type === SEGMENT_ROUTE) return first;
  if (type === SOURCE_ROUTE || type === MOBILE_ROUTE) return first + (count - 1) * IPV6_SIZE;
}
