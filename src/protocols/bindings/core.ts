/** Where the protocols of everyday traffic are found. */

import type { Tables } from "../../dissect/mod.ts";
import { LinkType } from "../../packet/link_types.ts";
import { dns, DNS_PORT, MDNS_PORT } from "../application/dns/dns.ts";
import { ftp } from "../application/ftp.ts";
import { httpLines } from "../application/http.ts";
import { smtp } from "../application/smtp.ts";
import { ssh } from "../application/ssh.ts";
import { EtherType } from "../link/ether_type.ts";
import { ethernet } from "../link/ethernet.ts";
import { linuxCooked, linuxCooked2 } from "../link/linux_cooked.ts";
import { llc, Sap } from "../link/llc.ts";
import { BsdFamily, nullLoopback } from "../link/null.ts";
import { rawIp } from "../link/raw_ip.ts";
import { snap } from "../link/snap.ts";
import { serviceVlan, vlan } from "../link/vlan.ts";
import { arp } from "../network/arp.ts";
import { icmp } from "../network/icmp/icmp.ts";
import { IpProtocol } from "../network/ip_protocol.ts";
import { ipv4 } from "../network/ipv4.ts";
import { ipv6 } from "../network/ipv6.ts";
import { fragmentHeader } from "../network/ipv6_fragment.ts";
import { destinationOptions, hopByHopOptions } from "../network/ipv6_options.ts";
import { routingHeader } from "../network/ipv6_routing.ts";
import { tcp } from "../transport/tcp/tcp.ts";
import { udp } from "../transport/udp.ts";
import { broadcomLi } from "../tunnel/broadcom_li.ts";

/** The protocol is rare, but most clients choose this port first, and any busy capture would load every protocol for it. */
export const BROADCOM_LI_PORT = 49152;

export function bindCore(tables: Tables): void {
  const { linkType, etherType, llcSap, addressFamily, ipProtocol, tcpPort, udpPort } = tables;
  linkType.bind(ethernet, LinkType.EN10MB);
  linkType.bind(nullLoopback, LinkType.NULL, LinkType.LOOP);
  linkType.bind(linuxCooked, LinkType.LINUX_SLL);
  linkType.bind(linuxCooked2, LinkType.LINUX_SLL2);
  linkType.bind(rawIp, LinkType.RAW, LinkType.IPV4, LinkType.IPV6);
  tables.nested(vlan, serviceVlan, llc, snap, hopByHopOptions, destinationOptions, fragmentHeader, routingHeader);

  etherType.bind(arp, EtherType.ARP, EtherType.REVERSE_ARP);
  etherType.bind(ipv4, EtherType.IPV4);
  etherType.bind(ipv6, EtherType.IPV6);
  llcSap.bind(ipv4, Sap.IP);
  addressFamily.bind(ipv4, BsdFamily.IPV4);
  addressFamily.bind(ipv6, BsdFamily.IPV6_NETBSD, BsdFamily.IPV6_FREEBSD, BsdFamily.IPV6_DARWIN);

  ipProtocol.bind(ipv4, IpProtocol.IPV4);
  ipProtocol.bind(ipv6, IpProtocol.IPV6);
  ipProtocol.bind(ethernet, IpProtocol.ETHERNET);
  ipProtocol.bind(icmp, IpProtocol.ICMP);
  ipProtocol.bind(tcp, IpProtocol.TCP);
  ipProtocol.bind(udp, IpProtocol.UDP);

  tcpPort.bind(ftp, 21);
  tcpPort.bind(ssh, 22);
  tcpPort.bind(smtp, 25);
  tcpPort.bind(httpLines, 80, 8080);
  tcpPort.bind(dns, DNS_PORT);
  udpPort.bind(dns, DNS_PORT, MDNS_PORT);
  tables.tcpType.bind(dns, "domain");
  tables.udpType.bind(dns, "domain");
  udpPort.bindSource(broadcomLi, BROADCOM_LI_PORT);
}
