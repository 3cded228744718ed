/** EtherTypes: IEEE 802 clause 9.2. */

import { type Bytes, type Emitter, type Frame, valueNames } from "../../dissect/mod.ts";

/** Up to here, the type field of an Ethernet header is an IEEE 802.3 length. */
export const MAX_ETHERNET_LENGTH = 1500;

export const EtherType = {
  IPV4: 0x0800,
  ARP: 0x0806,
  TRAILER: 0x1000,
  BRIDGED_ETHERNET: 0x6558,
  REVERSE_ARP: 0x8035,
  APPLETALK: 0x809b,
  VLAN: 0x8100,
  IPV6: 0x86dd,
  MPLS: 0x8847,
  MPLS_MULTICAST: 0x8848,
  JUMBO_LLC: 0x8870,
  SERVICE_VLAN: 0x88a8,
  MACSEC: 0x88e5,
  NSH: 0x894f,
  VLAN_9100: 0x9100,
  VLAN_9200: 0x9200,
} as const;

export const ETHER_TYPE_NAMES = valueNames({
  0x00fe: "GRE-OSI",
  0x0200: "PUP",
  0x0500: "Sprite",
  0x0600: "NS",
  0x0707: "GeoNet (old)",
  [EtherType.IPV4]: "IPv4",
  [EtherType.ARP]: "ARP",
  [EtherType.TRAILER]: "Trail",
  0x1111: "CALM FAST",
  0x6001: "MOP DL",
  0x6002: "MOP RC",
  0x6003: "DN",
  0x6004: "LAT",
  0x6007: "SCA",
  [EtherType.BRIDGED_ETHERNET]: "TEB",
  [EtherType.REVERSE_ARP]: "Reverse ARP",
  0x8038: "Lanbridge",
  0x803c: "DEC DNS",
  0x803e: "DEC DTS",
  0x805b: "VEXP",
  0x805c: "VPROD",
  [EtherType.APPLETALK]: "Appletalk",
  0x80f3: "Appletalk ARP",
  [EtherType.VLAN]: "802.1Q",
  0x8137: "IPX",
  [EtherType.IPV6]: "IPv6",
  0x8808: "MPCP",
  0x8809: "Slow Protocols",
  0x880b: "PPP",
  [EtherType.MPLS]: "MPLS unicast",
  [EtherType.MPLS_MULTICAST]: "MPLS multicast",
  0x8863: "PPPoE D",
  0x8864: "PPPoE S",
  0x886f: "MS NLB heartbeat",
  [EtherType.JUMBO_LLC]: "Jumbo",
  0x888e: "EAPOL",
  0x8899: "Realtek protocols",
  0x88a2: "AoE",
  [EtherType.SERVICE_VLAN]: "802.1Q-QinQ",
  0x88ca: "TIPC",
  0x88cc: "LLDP",
  [EtherType.MACSEC]: "802.1AE MACsec",
  0x88f7: "PTP",
  0x8902: "CFM",
  0x893a: "IEEE1905.1",
  0x8947: "GeoNet",
  [EtherType.NSH]: "NSH",
  0x9000: "Loopback",
  [EtherType.VLAN_9100]: "802.1Q-9100",
  [EtherType.VLAN_9200]: "802.1Q-9200",
  0xabcd: "CFM (old)",
  0xd28b: "Arista Vendor Specific Protocol",
  0xfefe: "OSI",
});

/** Runs the protocol that an EtherType stands for. False if there is none. */
export function dissectEtherType(data: Bytes, out: Emitter, type: number, frame: Frame): boolean {
  const carried = out.tables.etherType.get(type);
  if (carried !== undefined) out.dissect(carried, data, frame);
  return carried !== undefined;
}
