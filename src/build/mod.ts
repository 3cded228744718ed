/**
 * Building packets: a function for each header, {@link packet} to stack them, and {@link conversation} for a whole TCP
 * connection. They throw a `TypeError` or `RangeError` for an unknown key or a value that does not fit.
 *
 * @module
 */

export { checksummed, type ChecksumSettings } from "./checksummed.ts";
export { conversation, type ConversationOptions, type Turn } from "./conversation.ts";
export { dns, type DnsData, type DnsFields, type DnsQuestion, type DnsRecord } from "./dns.ts";
export { bytes, type Header, type Part } from "./header.ts";
export { icmp, type IcmpFields, icmpv6 } from "./icmp.ts";
export { type IpFields, ipv4, type Ipv4Fields, ipv6, type Ipv6Fields } from "./ip.ts";
export { arp, type ArpFields, ethernet, type EthernetFields, vlan, type VlanFields } from "./link.ts";
export { type CaptureSettings, packet } from "./packet.ts";
export type { Payload } from "./settings.ts";
export { type Side, TcpConversation, type TcpConversationOptions } from "./tcp_conversation.ts";
export type { Time } from "./time.ts";
export { tcp, type TcpFields, type TransportFields, udp, type UdpFields } from "./transport.ts";
