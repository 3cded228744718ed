/** Link headers, and what an EtherType leads to. */

import { LinkType } from "../packet/link_types.ts";
import { IPV4_SIZE, MAC_SIZE } from "./address_map.ts";
import { guessedIp, ip, ipv4, ipv6 } from "./ip.ts";
import type { PacketCopy } from "./packet_copy.ts";

/** Copies what is safe of the header at `at`, and goes on to the next if that is understood. */
export type Walker = (copy: PacketCopy, at: number) => void;

const IPV4_TYPE = 0x0800, RARP_TYPE = 0x8035, MAX_802_3_LENGTH = 1500;
/** The kinds of Linux device whose cooked header has no EtherType: Frame Relay, radiotap and netlink. */
const WITHOUT_ETHER_TYPE = [770, 803, 824];
/** AF_INET, and AF_INET6 on the various systems. */
const IP_FAMILIES = [2, 10, 23, 24, 28, 30];

export const LINKS: ReadonlyMap<number, Walker> = new Map<number, Walker>([
  [LinkType.EN10MB, ethernet],
  [LinkType.LINUX_SLL, cooked],
  [LinkType.LINUX_SLL2, cooked2],
  [LinkType.RAW, ip],
  [LinkType.IPV4, ip],
  [LinkType.IPV6, ip],
  [LinkType.NULL, loopback],
  [LinkType.LOOP, loopback],
  [LinkType.PPP, ppp],
  [LinkType.PPP_SERIAL, ppp],
  [LinkType.PPP_ETHER, pppoe],
  [LinkType.C_HDLC, ciscoHdlc],
  [LinkType.SLIP, slip],
]);

export function ethernet(copy: PacketCopy, at: number): void {
  if (copy.map(at, MAC_SIZE, 2)) typeField(copy, at + 2 * MAC_SIZE);
}

export function etherType(copy: PacketCopy, at: number, type: number): void {
  if (!copy.descend()) return;
  switch (type) {
    case IPV4_TYPE:
      return ipv4(copy, at);
    case 0x86dd:
      return ipv6(copy, at);
    case 0x0806:
    case RARP_TYPE:
      return arp(copy, at);
    case 0x8100:
    case 0x88a8:
    case 0x9100:
    case 0x9200:
      return vlan(copy, at);
    case 0x8847:
    case 0x8848:
      return mpls(copy, at);
    case 0x8864:
      return pppoe(copy, at);
    case 0x6558:
      return ethernet(copy, at);
    case 0x880b:
      return ppp(copy, at);
  }
}

/** An EtherType, or a length and then SNAP with one: RFC 1042. */
function typeField(copy: PacketCopy, at: number): void {
  if (!copy.keep(at, 2)) return;
  if (copy.u16(at) > MAX_802_3_LENGTH) return etherType(copy, at + 2, copy.u16(at));
  const isSnap = copy.u16(at + 2) === 0xaaaa && copy.u16(at + 4) === 0x0300 && copy.u16(at + 6) === 0;
  if (isSnap && copy.keep(at + 2, 8)) etherType(copy, at + 10, copy.u16(at + 8));
}

function vlan(copy: PacketCopy, at: number): void {
  if (copy.keep(at, 2)) typeField(copy, at + 2);
}

function cooked(copy: PacketCopy, at: number): void {
  if (!copy.keep(at, 6) || !copy.keep(at + 14, 2)) return;
  if (copy.u16(at + 4) === MAC_SIZE) copy.map(at + 6, MAC_SIZE);
  if (!WITHOUT_ETHER_TYPE.includes(copy.u16(at + 2))) etherType(copy, at + 16, copy.u16(at + 14));
}

function cooked2(copy: PacketCopy, at: number): void {
  if (!copy.keep(at, 2) || !copy.keep(at + 4, 8) || !copy.blank(at + 12, 8)) return;
  if (copy.u8(at + 11) === MAC_SIZE) copy.map(at + 12, MAC_SIZE);
  if (!WITHOUT_ETHER_TYPE.includes(copy.u16(at + 8))) etherType(copy, at + 20, copy.u16(at));
}

/** The address family is in either byte order. */
function loopback(copy: PacketCopy, at: number): void {
  if (copy.keep(at, 4) && IP_FAMILIES.includes(copy.u8(at) | copy.u8(at + 3))) ip(copy, at + 4);
}

/** Cisco uses RARP's type for its own SLARP, which is cut. */
function ciscoHdlc(copy: PacketCopy, at: number): void {
  if (copy.keep(at, 4) && copy.u16(at + 2) !== RARP_TYPE) etherType(copy, at + 4, copy.u16(at + 2));
}

/** The direction and the packet's type are followed by its compressed header, and then the whole packet. */
function slip(copy: PacketCopy, at: number): void {
  if (copy.keep(at, 1) && copy.fill(at + 1, 1, copy.u8(at + 1) & 0xf0)) ip(copy, at + 16);
}

/** RFC 1661. The address and control bytes may be left out, and the protocol may have one byte. */
function ppp(copy: PacketCopy, at: number): void {
  const field = copy.u16(at) === 0xff03 ? at + 2 : at, isShort = (copy.u8(field) & 1) === 1;
  const protocol = isShort ? copy.u8(field) : copy.u16(field), next = field + (isShort ? 1 : 2);
  if (!copy.keep(at, next - at)) return;
  if (protocol === 0x21) ipv4(copy, next);
  else if (protocol === 0x57) ipv6(copy, next);
}

/** A session's packet: RFC 2516 section 6. */
function pppoe(copy: PacketCopy, at: number): void {
  if (copy.u16(at) === 0x1100 && copy.keep(at, 6)) ppp(copy, at + 6);
}

/** RFC 3032. Nothing says what follows the last label. */
export function mpls(copy: PacketCopy, at: number): void {
  for (; copy.descend() && copy.keep(at, 4); at += 4) {
    if (copy.u8(at + 2) & 1) return guessedIp(copy, at + 4);
  }
}

/** RFC 826, for IPv4 over links with MAC addresses. */
function arp(copy: PacketCopy, at: number): void {
  if (copy.u16(at + 2) !== IPV4_TYPE || copy.u8(at + 4) !== MAC_SIZE || copy.u8(at + 5) !== IPV4_SIZE) return;
  if (!copy.keep(at, 8)) return;
  copy.reachedNetwork = true;
  for (const party of [at + 8, at + 8 + MAC_SIZE + IPV4_SIZE]) {
    copy.map(party, MAC_SIZE);
    copy.map(party + MAC_SIZE, IPV4_SIZE);
  }
}
