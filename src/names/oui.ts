/** The few IEEE organisationally unique identifiers that tcpdump names. */

import { type ValueNames, valueNames } from "../dissect/mod.ts";

export const Oui = {
  ETHERNET: 0x000000,
  CISCO: 0x00000c,
  IANA: 0x00005e,
  CISCO_BRIDGED: 0x0000f8,
  IEEE_802_1: 0x0080c2,
  APPLETALK: 0x080007,
} as const;

export const OUI_NAMES: ValueNames = valueNames({
  [Oui.ETHERNET]: "Ethernet",
  [Oui.CISCO]: "Cisco",
  [Oui.IANA]: "IANA",
  0x000081: "Nortel Networks SONMP",
  [Oui.CISCO_BRIDGED]: "Cisco bridged",
  0x00049f: "Freescale",
  0x0004ea: "HP-Labs",
  0x001018: "Broadcom",
  0x00120f: "IEEE 802.3 Private",
  0x0012bb: "ANSI/TIA",
  0x0015ad: "Netronome",
  0x001b21: "DCBX",
  0x002320: "Nicira Networks",
  0x002481: "HP",
  [Oui.IEEE_802_1]: "Ethernet bridged",
  0x009069: "Juniper",
  0x00a03e: "ATM Forum",
  0x00e004: "PMC-Sierra",
  0x00e02f: "DOCSIS Spanning Tree",
  [Oui.APPLETALK]: "Appletalk",
  0x080009: "Hewlett-Packard",
  0x5c16c7: "Big Switch Networks",
  0xb0d2f5: "Vello Systems",
  0xd0f0db: "Ericsson",
});
