/** Ethernet, its VLAN tags, and ARP. */

import { LinkType } from "../packet/link_types.ts";
import { EtherType } from "../protocols/link/ether_type.ts";
import { CLIENT, SERVER } from "./defaults.ts";
import { announced, checkNotNested, type Header, header } from "./header.ts";
import { Settings } from "./settings.ts";
import { join, u16 } from "./wire.ts";

const CARRIED = ["vlan", "arp", "ipv4", "ipv6"];

/** The fields of an Ethernet header. */
export interface EthernetFields {
  /** The default is `02:00:00:00:00:01`. */
  readonly src?: string;
  /** The default is `02:00:00:00:00:02`. */
  readonly dst?: string;
  /** The EtherType. The default is that of the next header. */
  readonly type?: number;
}

/** An Ethernet header. The frame gets no padding and no check sequence, as in a capture on the sender. */
export function ethernet(fields: EthernetFields = {}): Header {
  checkNotNested("ethernet", arguments);
  const given = new Settings("ethernet", fields, ["src", "dst", "type"]), type = given.optional("type")?.uint(16);
  const addresses = [given.get("dst", SERVER.mac).mac(), given.get("src", CLIENT.mac).mac()];
  return header({
    name: "ethernet",
    carries: CARRIED,
    linkType: LinkType.EN10MB,
    encode: (payload, { inner }) =>
      join([...addresses, u16(announced("ethernet", "type", type ?? inner?.etherType)), payload]),
  });
}

/** The fields of an IEEE 802.1Q tag. */
export interface VlanFields {
  /** From 0 to 4095. */
  readonly id: number;
  /** From 0, the default, to 7. */
  readonly priority?: number;
  /** Whether the frame is eligible for dropping. */
  readonly dei?: boolean;
  /** The EtherType of what follows. The default is that of the next header. */
  readonly type?: number;
}

/** A VLAN tag. For an 802.1ad service tag, give the header before it `type: 0x88a8`. */
export function vlan(fields: VlanFields): Header {
  checkNotNested("vlan", arguments);
  const given = new Settings("vlan", fields, ["id", "priority", "dei", "type"]);
  const control = given.get("priority", 0).uint(3) << 13 | given.get("dei", false).bit() << 12 |
    given.get("id").uint(12);
  const type = given.optional("type")?.uint(16);
  return header({
    name: "vlan",
    carries: CARRIED,
    etherType: EtherType.VLAN,
    encode: (payload, { inner }) => join([u16(control, announced("vlan", "type", type ?? inner?.etherType)), payload]),
  });
}

/** The fields of ARP for IPv4 on Ethernet. */
export interface ArpFields {
  /** The default is a request. */
  readonly opcode?: "request" | "reply" | number;
  /** The sender's IPv4 address. The default is `192.0.2.1`. */
  readonly src?: string;
  /** The target's IPv4 address. The default is `192.0.2.2`. */
  readonly dst?: string;
  /** The default is `02:00:00:00:00:01`. */
  readonly srcMac?: string;
  /** The default is all zeros in a request, and otherwise `02:00:00:00:00:02`. */
  readonly dstMac?: string;
}

const REQUEST = 1, OPCODES = new Map([["request", REQUEST], ["reply", 2]]), ETHERNET_HARDWARE = 1;

/** An ARP message: RFC 826. */
export function arp(fields: ArpFields = {}): Header {
  checkNotNested("arp", arguments);
  const given = new Settings("arp", fields, ["opcode", "src", "dst", "srcMac", "dstMac"]);
  const opcode = given.get("opcode", REQUEST).named(16, OPCODES);
  const message = join([
    [...u16(ETHERNET_HARDWARE, EtherType.IPV4), 6, 4, ...u16(opcode)],
    given.get("srcMac", CLIENT.mac).mac(),
    given.get("src", CLIENT[4]).ip(4),
    given.get("dstMac", opcode === REQUEST ? "00:00:00:00:00:00" : SERVER.mac).mac(),
    given.get("dst", SERVER[4]).ip(4),
  ]);
  return header({ name: "arp", carries: [], etherType: EtherType.ARP, encode: (padding) => join([message, padding]) });
}
