/** What an IP protocol number leads to. */

import { icmp, icmpv6 } from "./icmp.ts";
import { ipv4, ipv6 } from "./ip.ts";
import { ethernet, mpls } from "./links.ts";
import { walkOptions } from "./options.ts";
import type { Datagram, PacketCopy } from "./packet_copy.ts";
import { gre, udpTunnel } from "./tunnels.ts";

const ICMP = 1, IPV4 = 4, TCP = 6, UDP = 17, DCCP = 33, IPV6 = 41, GRE = 47, ESP = 50, AH = 51, ICMPV6 = 58;
const SCTP = 132, UDP_LITE = 136, MPLS = 137, ETHERNET = 143;
const TCP_LENGTH = 20, UDP_LENGTH = 8, AH_LENGTH = 12, SACK = 5, SACK_BLOCK_LENGTH = 8;
/** The options that are kept, by kind, with their lengths: maximum segment size, window scale, SACK permitted, timestamps. */
const KEPT_OPTIONS: ReadonlyMap<number, number> = new Map([[2, 4], [3, 3], [4, 2], [8, 10]]);
/** The MD5 signature, the authentication option and the Fast Open cookie, whose presence is worth knowing. */
const EMPTIED_OPTIONS = [19, 29, 34];

export function transport(copy: PacketCopy, at: number, protocol: number, datagram: Datagram): void {
  if (!copy.descend()) return;
  switch (protocol) {
    case TCP:
      tcp(copy, at);
      return copy.mend(at + 16, at, pseudoHeader(copy, datagram, TCP, datagram.end - at));
    case UDP:
      return udp(copy, at, datagram);
    case ICMP:
      icmp(copy, at);
      return copy.mend(at + 2, at);
    case ICMPV6:
      icmpv6(copy, at);
      return copy.mend(at + 2, at, pseudoHeader(copy, datagram, ICMPV6, datagram.end - at));
    case IPV4:
      return ipv4(copy, at);
    case IPV6:
      return ipv6(copy, at);
    case GRE:
      return gre(copy, at);
    case MPLS:
      return mpls(copy, at);
    case ETHERNET:
      return ethernet(copy, at);
    case AH:
      return authenticationHeader(copy, at, datagram);
    case ESP:
      return void copy.keep(at, 8);
    case SCTP:
      return void (copy.keep(at, 8) && copy.blank(at + 8, 4));
    case DCCP:
    case UDP_LITE:
      return void copy.keep(at, 4);
  }
}

function pseudoHeader(copy: PacketCopy, datagram: Datagram, protocol: number, length: number): number {
  const { source, destination, addressSize } = datagram;
  return copy.sum(source, addressSize) + copy.sum(destination, addressSize) + protocol + length;
}

/** It is kept piece by piece, since an ICMP error may quote no more than the ports and the sequence number. */
function tcp(copy: PacketCopy, at: number): void {
  if (!copy.keep(at, 4) || !copy.keep(at + 4, 4) || !copy.keep(at + 8, 8) || !copy.keep(at + 18, 2)) return;
  const end = at + Math.max(TCP_LENGTH, 4 * (copy.u8(at + 12) >> 4));
  walkOptions(copy, at + TCP_LENGTH, end, (option, length) => {
    const kind = copy.u8(option);
    if (EMPTIED_OPTIONS.includes(kind)) return copy.keep(option, 2);
    const isKept = kind === SACK ? length % SACK_BLOCK_LENGTH === 2 : KEPT_OPTIONS.get(kind) === length;
    return isKept && copy.keep(option, length);
  });
}

function udp(copy: PacketCopy, at: number, datagram: Datagram): void {
  if (!copy.keep(at, 4) || !copy.keep(at + 4, 2) || !copy.blank(at + 6, 2)) return;
  const length = copy.u16(at + 4), hasChecksum = copy.u16(at + 6) !== 0;
  if (length >= UDP_LENGTH) copy.narrow(at + length);
  udpTunnel(copy, at + UDP_LENGTH, copy.u16(at), copy.u16(at + 2));
  if (hasChecksum) copy.mend(at + 6, at, pseudoHeader(copy, datagram, UDP, length), true);
}

/** RFC 4302. The integrity check value follows from the original, so it is left out. */
function authenticationHeader(copy: PacketCopy, at: number, datagram: Datagram): void {
  const length = 4 * (copy.u8(at + 1) + 2);
  if (length < AH_LENGTH || !copy.keep(at, AH_LENGTH) || !copy.blank(at, length)) return;
  transport(copy, at + length, copy.u8(at), datagram);
}
