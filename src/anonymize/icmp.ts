/** ICMP (RFC 792), ICMPv6 (RFC 4443) and neighbour discovery (RFC 4861). The caller mends the checksum. */

import { IPV4_SIZE, IPV6_SIZE, MAC_SIZE } from "./address_map.ts";
import { ipv4, ipv6 } from "./ip.ts";
import type { PacketCopy } from "./packet_copy.ts";

const HEADER_LENGTH = 8;
const UNREACHABLE = 3, SOURCE_QUENCH = 4, REDIRECT = 5, TIME_EXCEEDED = 11, PARAMETER_PROBLEM = 12;
const FRAGMENTATION_NEEDED = 4;
/** Echo, timestamp, information and mask messages, which have an identifier and a sequence number. */
const QUERIES = [0, 8, 13, 14, 15, 16, 17, 18];

const UNREACHABLE_6 = 1, TOO_BIG = 2, TIME_EXCEEDED_6 = 3, PARAMETER_PROBLEM_6 = 4, ECHO = 128, ECHO_REPLY = 129;
/**
 * The messages of neighbour discovery. `kept` bytes of flags and timers follow the checksum. From `start` come a number
 * of `addresses`, and then the options.
 */
const DISCOVERY: ReadonlyMap<number, { kept: number; start: number; addresses: number }> = new Map([
  [133, { kept: 0, start: 8, addresses: 0 }],
  [134, { kept: 12, start: 16, addresses: 0 }],
  [135, { kept: 0, start: 8, addresses: 1 }],
  [136, { kept: 1, start: 8, addresses: 1 }],
  [137, { kept: 0, start: 8, addresses: 2 }],
]);
const SOURCE_LINK = 1, TARGET_LINK = 2, PREFIX = 3, REDIRECTED_HEADER = 4, MTU = 5, ROUTE = 24, DNS_SERVERS = 25;

export function icmp(copy: PacketCopy, at: number): void {
  if (!copy.keep(at, 2) || !copy.blank(at, HEADER_LENGTH)) return;
  const type = copy.u8(at);
  if (QUERIES.includes(type)) copy.keep(at + 4, 4);
  else if (type === REDIRECT) copy.map(at + 4, IPV4_SIZE);
  else if (type === PARAMETER_PROBLEM) copy.keep(at + 4, 1);
  else if (type === UNREACHABLE && copy.u8(at + 1) === FRAGMENTATION_NEEDED) copy.keep(at + 6, 2);
  const isError = [UNREACHABLE, SOURCE_QUENCH, REDIRECT, TIME_EXCEEDED, PARAMETER_PROBLEM].includes(type);
  if (isError) ipv4(copy, at + HEADER_LENGTH);
}

export function icmpv6(copy: PacketCopy, at: number): void {
  if (!copy.keep(at, 2) || !copy.blank(at, HEADER_LENGTH)) return;
  const type = copy.u8(at), layout = DISCOVERY.get(type);
  if ([TOO_BIG, PARAMETER_PROBLEM_6, ECHO, ECHO_REPLY].includes(type)) copy.keep(at + 4, 4);
  if ([UNREACHABLE_6, TOO_BIG, TIME_EXCEEDED_6, PARAMETER_PROBLEM_6].includes(type)) ipv6(copy, at + HEADER_LENGTH);
  else if (layout && copy.keep(at + 4, layout.kept) && copy.map(at + layout.start, IPV6_SIZE, layout.addresses)) {
    discoveryOptions(copy, at + layout.start + layout.addresses * IPV6_SIZE);
  }
}

/** An option that is not understood keeps only its type and length. */
function discoveryOptions(copy: PacketCopy, at: number): void {
  for (let length: number; (length = 8 * copy.u8(at + 1)) > 0 && copy.has(at, length); at += length) {
    const type = copy.u8(at);
    copy.keep(at, 2);
    if (type === REDIRECTED_HEADER) {
      copy.narrow(at + length);
      return ipv6(copy, at + 8);
    }
    copy.blank(at, length);
    if ((type === SOURCE_LINK || type === TARGET_LINK) && length === 8) copy.map(at + 2, MAC_SIZE);
    else if (type === MTU && length === 8) copy.keep(at + 4, 4);
    else if (type === PREFIX && length === 32) {
      copy.keep(at, 12);
      copy.mapPrefix(at + 16, IPV6_SIZE, copy.u8(at + 2));
    } else if (type === ROUTE && length <= 24) {
      copy.keep(at, 8);
      if (length > 8) copy.mapPrefix(at + 8, length - 8, copy.u8(at + 2));
    } else if (type === DNS_SERVERS) {
      copy.keep(at + 4, 4);
      copy.map(at + 8, IPV6_SIZE, (length - 8) / IPV6_SIZE);
    }
  }
}
