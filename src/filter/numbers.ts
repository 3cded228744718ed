/** The assigned numbers and header offsets that filters test. */

// deno-fmt-ignore
export const EtherType = {
  XNS: 0x0600, IP: 0x0800, ARP: 0x0806, MOPDL: 0x6001, MOPRC: 0x6002, DECNET: 0x6003, LAT: 0x6004, SCA: 0x6007,
  BRIDGED_ETHERNET: 0x6558, RARP: 0x8035, ATALK: 0x809b, AARP: 0x80f3, IPX: 0x8137, IP6: 0x86dd, MPLS: 0x8847,
  PPPOE_DISCOVERY: 0x8863, PPPOE_SESSION: 0x8864, LOOPBACK: 0x9000,
} as const;

/** 802.1Q, 802.1ad, and the type that stacked tags had before 802.1ad. In ascending order. */
export const VLAN_ETHER_TYPES: readonly number[] = [0x8100, 0x88a8, 0x9100];
export const VLAN_TAG_LENGTH = 4;

export const ETHERNET = { TYPE: 12, HEADER_LENGTH: 14, MAX_PAYLOAD: 1500 } as const;

/** 802.2 service access points. A link protocol number up to 1500 is one of these, and a greater one an EtherType. */
export const Sap = { IP: 0x06, STP: 0x42, IPX: 0xe0, NETBEUI: 0xf0, ISO: 0xfe } as const;

// deno-fmt-ignore
export const IpProtocol = {
  HOP_BY_HOP: 0, ICMP: 1, IGMP: 2, TCP: 6, IGRP: 9, UDP: 17, ROUTING: 43, FRAGMENT: 44, ESP: 50, AH: 51, ICMP6: 58,
  DESTINATION_OPTIONS: 60, PIM: 103, VRRP: 112, SCTP: 132,
} as const;

export const IPV4 = { FRAGMENT: 6, PROTOCOL: 9, SOURCE: 12, DESTINATION: 16 } as const;
export const IPV6 = { NEXT_HEADER: 6, SOURCE: 8, DESTINATION: 24, HEADER_LENGTH: 40 } as const;

/** Linux's packet type for what the host itself sent. */
export const PACKET_OUTGOING = 4;
