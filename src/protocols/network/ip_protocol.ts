/** IP protocol numbers, and the step from IPv4 or IPv6 to what they carry. */

import { type Bytes, type Datagram, type Emitter, type Protocol, valueNames } from "../../dissect/mod.ts";

export const IpProtocol = {
  HOP_BY_HOP: 0,
  ICMP: 1,
  IGMP: 2,
  IPV4: 4,
  TCP: 6,
  UDP: 17,
  DCCP: 33,
  IPV6: 41,
  ROUTING: 43,
  FRAGMENT: 44,
  ICMPV6: 58,
  NO_NEXT_HEADER: 59,
  DESTINATION_OPTIONS: 60,
  SCTP: 132,
  ETHERNET: 143,
} as const;

export const IP_PROTOCOL_NAMES = valueNames({
  [IpProtocol.HOP_BY_HOP]: "Options",
  [IpProtocol.ICMP]: "ICMP",
  [IpProtocol.IGMP]: "IGMP",
  [IpProtocol.IPV4]: "IPIP",
  [IpProtocol.TCP]: "TCP",
  8: "EGP",
  9: "IGRP",
  [IpProtocol.UDP]: "UDP",
  [IpProtocol.DCCP]: "DCCP",
  [IpProtocol.IPV6]: "IPv6",
  [IpProtocol.ROUTING]: "Routing",
  [IpProtocol.FRAGMENT]: "Fragment",
  46: "RSVP",
  47: "GRE",
  50: "ESP",
  51: "AH",
  55: "Mobile IP",
  [IpProtocol.ICMPV6]: "ICMPv6",
  62: "Mobile IP (old)",
  88: "EIGRP",
  89: "OSPF",
  103: "PIM",
  108: "Compressed IP",
  112: "VRRP",
  113: "PGM",
  [IpProtocol.SCTP]: "SCTP",
  135: "Mobility",
  [IpProtocol.ETHERNET]: "Ethernet",
}, "unknown");

/** Whether the protocol prints the addresses itself, each with its port. */
export function hasPorts(number: number): boolean {
  return number === IpProtocol.TCP || number === IpProtocol.UDP || number === IpProtocol.SCTP ||
    number === IpProtocol.DCCP;
}

export function printAddresses(out: Emitter, datagram: Datagram): void {
  out.host(datagram.source).text(" > ").host(datagram.destination).text(": ");
  datagram.addressesPrinted = true;
}

/** The protocol's name from the system's table, or `ip-proto-N`. */
export function ipProtocolText(out: Emitter, number: number): string {
  return out.names?.ipProtocol(number) ?? `ip-proto-${number}`;
}

/** Runs the protocol that a datagram carries. A protocol whose `accepts` declines is printed as unknown. */
export function dissectIpPayload(data: Bytes, out: Emitter, number: number, datagram: Datagram): void {
  const carried: Protocol<Datagram> | undefined = out.tables.ipProtocol.get(number);
  if (number !== IpProtocol.TCP && number !== IpProtocol.UDP) {
    const version = requiredVersion(number);
    if (version !== undefined && version !== datagram.version) {
      out.print`[${IP_PROTOCOL_NAMES.name(number)} requires IPv${version}]`;
      return out.invalid();
    }
  }
  if (carried !== undefined && carried.accepts?.(data, out, datagram) !== false) out.dissect(carried, data, datagram);
  else if (number === IpProtocol.NO_NEXT_HEADER) out.text("no next header");
  else out.print` ${ipProtocolText(out, number)} ${data.length}`;
}

function requiredVersion(number: number): 4 | 6 | undefined {
  if (number === IpProtocol.ICMP || number === IpProtocol.IGMP) return 4;
  return number === IpProtocol.ICMPV6 || number === IpProtocol.ETHERNET ? 6 : undefined;
}
