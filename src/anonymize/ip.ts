/** IPv4 and IPv6, with their options and extension headers. */

import {
  LOOSE_ROUTE,
  MOBILE_ROUTE,
  routedIpv4Destination,
  routedIpv6Destination,
  SEGMENT_ROUTE,
  SOURCE_ROUTE,
  STRICT_ROUTE,
} from "../dissect/source_routes.ts";
import { IPV4_SIZE, IPV6_SIZE } from "./address_map.ts";
import { walkOptions } from "./options.ts";
import type { Datagram, PacketCopy } from "./packet_copy.ts";

const IPV4_LENGTH = 20, IPV6_LENGTH = 40;
const RECORD_ROUTE = 7, TIMESTAMP = 68, ROUTER_ALERT = 148;
const HOP_BY_HOP = 0, ROUTING = 43, FRAGMENT = 44, DESTINATION_OPTIONS = 60;
const PAD_1 = 0, PAD_N = 1, IPV6_ROUTER_ALERT = 5, JUMBO = 0xc2, HOME_ADDRESS = 0xc9;
const FRAME_CHECK_LENGTH = 4;

export function ip(copy: PacketCopy, at: number): void {
  if (copy.u8(at) >> 4 === 4) ipv4(copy, at);
  else ipv6(copy, at);
}

/** For headers that do not say what follows. A MAC address can begin like IP, so the checksum or the length must fit too. */
export function guessedIp(copy: PacketCopy, at: number): void {
  const spare = copy.end - (at + IPV6_LENGTH + copy.u16(at + 4));
  if (copy.u8(at) >> 4 === 4 && copy.isChecksumRight(at, 4 * (copy.u8(at) & 0xf))) ipv4(copy, at);
  else if (spare === 0 || spare === FRAME_CHECK_LENGTH) ipv6(copy, at);
}

/** RFC 791. */
export function ipv4(copy: PacketCopy, at: number): void {
  const next = at + 4 * (copy.u8(at) & 0xf), totalLength = copy.u16(at + 2);
  if (copy.u8(at) >> 4 !== 4 || next < at + IPV4_LENGTH || !copy.keep(at, 10) || !copy.map(at + 12, IPV4_SIZE, 2)) {
    return;
  }
  copy.reachedNetwork = true;
  // Segmentation offload leaves the length zero.
  const end = totalLength === 0 ? copy.end : at + totalLength;
  const destination = routedIpv4Destination(copy, at + IPV4_LENGTH, next) ?? at + 16;
  const datagram = { source: at + 12, destination, addressSize: IPV4_SIZE, end };
  walkOptions(copy, at + IPV4_LENGTH, next, (option, length) => ipv4Option(copy, option, length));
  copy.mend(at + 10, at);
  copy.narrow(end);
  const isLaterFragment = (copy.u16(at + 6) & 0x1fff) !== 0;
  if (!isLaterFragment) copy.walkTransport(copy, next, copy.u8(at + 9), datagram);
}

/** A route or timestamp option has been filled in up to its pointer, which counts from 1. */
function ipv4Option(copy: PacketCopy, at: number, length: number): boolean {
  const kind = copy.u8(at), end = at + length, filledEnd = Math.min(end, at + copy.u8(at + 2) - 1);
  if (kind === ROUTER_ALERT) return length === 4 && copy.keep(at, length);
  if (kind === TIMESTAMP && length >= 4) {
    const flag = copy.u8(at + 3) & 0xf, isPrespecified = flag === 3;
    // The times are left out, since a wrong flag would pass addresses off as times.
    for (let entry = at + 4; flag !== 0 && entry + 8 <= (isPrespecified ? end : filledEnd); entry += 8) {
      copy.map(entry, IPV4_SIZE);
    }
    return copy.keep(at, 4);
  }
  if (![RECORD_ROUTE, LOOSE_ROUTE, STRICT_ROUTE].includes(kind) || length % IPV4_SIZE !== 3) return false;
  copy.map(at + 3, IPV4_SIZE, ((kind === RECORD_ROUTE ? filledEnd : end) - at - 3) / IPV4_SIZE);
  return copy.keep(at, 3);
}

/** RFC 8200. */
export function ipv6(copy: PacketCopy, at: number): void {
  if (copy.u8(at) >> 4 !== 6 || !copy.keep(at, 8) || !copy.map(at + 8, IPV6_SIZE, 2)) return;
  copy.reachedNetwork = true;
  const payloadLength = copy.u16(at + 4), end = payloadLength === 0 ? copy.end : at + IPV6_LENGTH + payloadLength;
  const datagram = { source: at + 8, destination: at + 24, addressSize: IPV6_SIZE, end };
  copy.narrow(end);
  let protocol = copy.u8(at + 6);
  for (at += IPV6_LENGTH; [HOP_BY_HOP, ROUTING, FRAGMENT, DESTINATION_OPTIONS].includes(protocol);) {
    const length = protocol === FRAGMENT ? 8 : 8 * (copy.u8(at + 1) + 1);
    if (!copy.descend() || !copy.blank(at, length)) return;
    copy.keep(at, protocol === FRAGMENT ? length : 2);
    if (protocol === ROUTING) route(copy, at, length, datagram);
    else if (protocol !== FRAGMENT) ipv6Options(copy, at + 2, at + length, datagram);
    else if (copy.u16(at + 2) >> 3 !== 0) return;
    protocol = copy.u8(at);
    at += length;
  }
  copy.walkTransport(copy, at, protocol, datagram);
}

/** An option that is not understood becomes padding. */
function ipv6Options(copy: PacketCopy, at: number, end: number, datagram: Datagram): void {
  for (let next = at; (at = next) < end;) {
    const kind = copy.u8(at), length = kind === PAD_1 ? 1 : 2 + copy.u8(at + 1);
    next += length;
    if (kind === PAD_1 || at + length > end) continue;
    copy.keep(at, 2);
    if ((kind === IPV6_ROUTER_ALERT && length === 4) || (kind === JUMBO && length === 6)) copy.keep(at, length);
    else if (kind === HOME_ADDRESS && length === 2 + IPV6_SIZE) copy.map(datagram.source = at + 2, IPV6_SIZE);
    else copy.fill(at, 1, PAD_N);
  }
}

/** RFC 8200 section 4.4, RFC 6275 section 6.4 and RFC 8754. */
function route(copy: PacketCopy, at: number, length: number, datagram: Datagram): void {
  const type = copy.u8(at + 2), isSegmented = type === SEGMENT_ROUTE, first = at + 8;
  copy.keep(at, isSegmented ? 6 : 4);
  if (!isSegmented && type !== SOURCE_ROUTE && type !== MOBILE_ROUTE) return;
  const count = Math.min(Math.floor((length - 8) / IPV6_SIZE), isSegmented ? copy.u8(at + 4) + 1 : Infinity);
  copy.map(first, IPV6_SIZE, count);
  datagram.destination = routedIpv6Destination(copy, at) ?? datagram.destination;
}
