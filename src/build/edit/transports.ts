/** What an edit has to know of each protocol that IP carries. */

import { ICMP, ICMPV6, sumOf, TCP, UDP } from "../checksums.ts";
import { TCP_CHECKSUM, UDP_CHECKSUM } from "../transport.ts";

export interface Transport {
  readonly name: string;
  /** The offset of its Internet checksum. */
  readonly checksum: number;
  /** Whether the checksum of this message covers the addresses. The default is that it does. */
  readonly hasPseudoHeader?: (isIpv6: boolean, message: Uint8Array) => boolean;
  /** Set if its payload can be replaced. The checksum of these covers the whole message, and so can be made anew. */
  readonly headerLength?: (message: Uint8Array) => number;
  readonly hasPorts?: boolean;
  /** Whether a checksum of zero is written in its other form. */
  readonly avoidsZero?: boolean;
  /** Whether this message quotes the packet that caused it. */
  readonly isError?: (type: number) => boolean;
}

const eight = (): number => 8, overIpv6 = (isIpv6: boolean): boolean => isIpv6;
const ICMP_ERRORS = [3, 4, 5, 11, 12];

export const TRANSPORTS: ReadonlyMap<number, Transport> = new Map<number, Transport>([
  [ICMP, {
    name: "ICMP",
    checksum: 2,
    hasPseudoHeader: () => false,
    headerLength: eight,
    isError: (type) => ICMP_ERRORS.includes(type),
  }],
  [TCP, {
    name: "TCP",
    checksum: TCP_CHECKSUM,
    hasPorts: true,
    headerLength: (message) => Math.max(20, message[12] >> 4 << 2),
  }],
  [UDP, { name: "UDP", checksum: UDP_CHECKSUM, hasPorts: true, headerLength: eight, avoidsZero: true }],
  [33, { name: "DCCP", checksum: 6, hasPorts: true }],
  [ICMPV6, { name: "ICMPv6", checksum: 2, headerLength: eight, isError: (type) => type >= 1 && type <= 4 }],
  // With an authentication trailer its checksum may be left zero: RFC 7166.
  [89, {
    name: "OSPF",
    checksum: 12,
    hasPseudoHeader: (isIpv6, message) => isIpv6 && (message[12] | message[13]) !== 0,
  }],
  [103, { name: "PIM", checksum: 2, hasPseudoHeader: overIpv6 }],
  // Over IPv4, senders of version 3 differ on whether to cover the addresses, so the old checksum has to tell.
  [112, {
    name: "VRRP",
    checksum: 6,
    hasPseudoHeader: (isIpv6, message) => isIpv6 || (message[0] >> 4 === 3 && sumOf(message) !== 0xffff),
  }],
  [135, { name: "Mobile IPv6", checksum: 4 }],
  [136, { name: "UDP-Lite", checksum: 6, hasPorts: true, avoidsZero: true }],
  [139, { name: "HIP", checksum: 4 }],
]);
