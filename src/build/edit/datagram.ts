/** Finds the parts of an IP datagram that an edit touches. Offsets are from its first byte. */

import { Bytes } from "../../dissect/bytes.ts";
import { routedIpv4Destination, routedIpv6Destination } from "../../dissect/source_routes.ts";
import { IPV4_LENGTH, IPV6_LENGTH } from "../ip.ts";
import { refuse } from "./changes.ts";

export interface DatagramLayout {
  readonly addressSize: 4 | 16;
  /** The header's source address, which its destination follows. */
  readonly addresses: number;
  /** Where it ends on the wire. */
  readonly end: number;
  /** The addresses of the pseudo-header. The destination is undefined under a route of an unknown form. */
  source: number;
  destination: number | undefined;
  /** What follows the headers, and where. That is past the captured bytes if the headers are cut. */
  protocol: number;
  transport: number;
  /** Where a fragment's bytes belong. It is undefined for a whole datagram. */
  fragmentOffset: number | undefined;
  isJumbogram: boolean;
}

const HOP_BY_HOP = 0, ROUTING = 43, FRAGMENT = 44, DESTINATION_OPTIONS = 60, SHIM6 = 140, HOME_ADDRESS = 0xc9;
export const EXTENSIONS: readonly number[] = [HOP_BY_HOP, ROUTING, FRAGMENT, DESTINATION_OPTIONS, SHIM6];

/** `length` is how many bytes the wire had from the datagram's start on. */
export function layoutOf(bytes: Uint8Array, length: number): DatagramLayout {
  const data = Bytes.of(bytes), version = bytes[0] >> 4;
  if (bytes.length > 0 && version !== 4 && version !== 6) refuse(`its IP version is ${version}`);
  const headerLength = version === 4 ? 4 * (bytes[0] & 0xf) : IPV6_LENGTH;
  if (headerLength < IPV4_LENGTH) refuse(`its IP header claims to have only ${headerLength} bytes`);
  if (bytes.length < headerLength) refuse("its IP header is cut");
  // Segmentation offload and jumbograms leave the length zero.
  const declared = data.u16(version === 4 ? 2 : 4),
    end = declared === 0 ? length : declared + (version === 4 ? 0 : IPV6_LENGTH);
  if (end < headerLength || end > length) refuse(`its IP header claims ${end} bytes, where there are ${length}`);
  return version === 4 ? ipv4Layout(data, headerLength, end) : ipv6Layout(Bytes.of(bytes.subarray(0, end)), end);
}

function ipv4Layout(data: Bytes, transport: number, end: number): DatagramLayout {
  const fragment = data.u16(6);
  return {
    addressSize: 4,
    addresses: 12,
    end,
    source: 12,
    destination: routedIpv4Destination(data, IPV4_LENGTH, transport) ?? 16,
    protocol: data.u8(9),
    transport,
    fragmentOffset: fragment & 0x3fff ? 8 * (fragment & 0x1fff) : undefined,
    isJumbogram: false,
  };
}

function ipv6Layout(data: Bytes, end: number): DatagramLayout {
  const layout: DatagramLayout = {
    addressSize: 16,
    addresses: 8,
    end,
    source: 8,
    destination: 24,
    protocol: data.u8(6),
    transport: IPV6_LENGTH,
    fragmentOffset: undefined,
    isJumbogram: data.u16(4) === 0 && data.u8(6) === HOP_BY_HOP,
  };
  while (EXTENSIONS.includes(layout.protocol) && !layout.fragmentOffset) {
    const { protocol, transport: at } = layout;
    const next = at + 8 * (protocol === FRAGMENT || !data.has(at, 2) ? 1 : data.u8(at + 1) + 1);
    if (next > end) refuse("an IPv6 extension header runs past its end");
    layout.transport = next;
    if (!data.has(at, next - at)) break;
    layout.protocol = data.u8(at);
    if (protocol === ROUTING && data.u8(at + 3) > 0) layout.destination = routedIpv6Destination(data, at);
    else if (protocol === DESTINATION_OPTIONS) layout.source = homeAddress(data, at + 2, next) ?? layout.source;
    else if (protocol === FRAGMENT && data.u16(at + 2) & 0xfff9) layout.fragmentOffset = data.u16(at + 2) & 0xfff8;
  }
  return layout;
}

/** The offset of the home address, which stands in for the source in the pseudo-header: RFC 6275 section 6.3. */
function homeAddress(data: Bytes, at: number, end: number): number | undefined {
  for (; at + 18 <= end; at += data.u8(at) === 0 ? 1 : 2 + data.u8(at + 1)) {
    if (data.u8(at) === HOME_ADDRESS && data.u8(at + 1) === 16) return at + 2;
  }
}
