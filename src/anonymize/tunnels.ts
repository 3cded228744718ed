/** GRE, and tunnels over UDP. */

import { IPV4_SIZE } from "./address_map.ts";
import { guessedIp, ip } from "./ip.ts";
import { ethernet, etherType, mpls, type Walker } from "./links.ts";
import type { PacketCopy } from "./packet_copy.ts";

const HAS_CHECKSUM = 0x8000, HAS_ROUTING = 0x4000, HAS_KEY = 0x2000, HAS_SEQUENCE = 0x1000, HAS_ACKNOWLEDGEMENT = 0x80;
const ERSPAN = 0x88be, ERSPAN_3 = 0x22eb;

const UDP_TUNNELS: ReadonlyMap<number, Walker> = new Map<number, Walker>([
  [2152, gtp],
  [4789, vxlan],
  [4790, vxlanGpe],
  [6081, geneve],
  [6635, mpls],
  [8472, vxlan],
]);

/** A port proves nothing, so a payload counts as a tunnel only if it leads to IP or ARP. */
export function udpTunnel(copy: PacketCopy, at: number, sourcePort: number, destinationPort: number): void {
  const walk = UDP_TUNNELS.get(destinationPort) ?? UDP_TUNNELS.get(sourcePort);
  if (walk === undefined) return;
  copy.reachedNetwork = false;
  walk(copy, at);
  if (!copy.reachedNetwork) copy.cut(at);
  // For any tunnel around this one, the datagram's own IP header still counts.
  copy.reachedNetwork = true;
}

/** RFC 2784, RFC 2890 and, for version 1, RFC 2637. */
export function gre(copy: PacketCopy, at: number): void {
  const flags = copy.u16(at), type = copy.u16(at + 2), version = flags & 7;
  if (!copy.keep(at, 4) || flags & HAS_ROUTING || version > 1) return;
  let next = at + 4;
  for (const flag of [HAS_CHECKSUM, HAS_KEY, HAS_SEQUENCE, version === 1 ? HAS_ACKNOWLEDGEMENT : 0]) {
    if (!(flags & flag)) continue;
    // People often set a tunnel's key to one of its IPv4 addresses.
    if (flag === HAS_KEY && version === 0) copy.map(next, IPV4_SIZE);
    else if (flag === HAS_CHECKSUM) copy.blank(next, 4);
    else copy.keep(next, 4);
    next += 4;
  }
  if (type === ERSPAN && !(flags & HAS_SEQUENCE)) ethernet(copy, next);
  else if (type === ERSPAN || type === ERSPAN_3) erspan(copy, next);
  else etherType(copy, next, type);
  if (flags & HAS_CHECKSUM) copy.mend(at + 4, at);
}

/** Type II has version 1 and type III version 2. Type III says whether its frame is Ethernet, and may have a subheader. */
function erspan(copy: PacketCopy, at: number): void {
  const version = copy.u8(at) >> 4;
  if (version === 1 && copy.keep(at, 8)) ethernet(copy, at + 8);
  else if (version === 2 && copy.keep(at, 12) && (copy.u8(at + 10) & 0x7c) === 0) {
    ethernet(copy, at + (copy.u8(at + 11) & 1 ? 20 : 12));
  }
}

/** RFC 7348. */
function vxlan(copy: PacketCopy, at: number): void {
  if (copy.keep(at, 1) && copy.keep(at + 4, 3)) ethernet(copy, at + 8);
}

function vxlanGpe(copy: PacketCopy, at: number): void {
  if (!copy.keep(at, 1) || !copy.keep(at + 3, 4)) return;
  const protocol = copy.u8(at + 3);
  if (protocol === 1 || protocol === 2) ip(copy, at + 8);
  else if (protocol === 3) ethernet(copy, at + 8);
  else if (protocol === 5) mpls(copy, at + 8);
}

/** RFC 8926. Options become zeros, which read as empty options. */
function geneve(copy: PacketCopy, at: number): void {
  if (copy.u8(at) >> 6 === 0 && copy.keep(at, 7)) etherType(copy, at + 8 + 4 * copy.u8(at), copy.u16(at + 2));
}

/** A user's packet in GTP-U: 3GPP TS 29.281. An extension header keeps its length and the type of the next. */
function gtp(copy: PacketCopy, at: number): void {
  const flags = copy.u8(at), hasOptionalFields = (flags & 7) !== 0;
  let next = at + (hasOptionalFields ? 12 : 8);
  if (flags >> 4 !== 3 || copy.u8(at + 1) !== 0xff || !copy.keep(at, next - at)) return;
  while (flags & 4 && copy.u8(next - 1) !== 0) {
    const length = 4 * copy.u8(next);
    if (length === 0 || !copy.keep(next, 1) || !copy.keep(next + length - 1, 1)) return;
    next += length;
  }
  guessedIp(copy, next);
}
