/** Recognises the packet that most captures are made of: TCP in IP without options or fragments, over bare Ethernet. */

import { Bytes, type Memory } from "../../dissect/bytes.ts";
import { Datagram, type IpAddress, Ipv4Address, Ipv6Address } from "../../dissect/mod.ts";
import type { PacketRecord } from "../../packet/batch.ts";
import { TcpHeader } from "../transport/tcp/header.ts";

// The engine folds a module's own constants into the code, and not those that it imports.
const ETHERNET = 1, ETHER_TYPE = 12, IP = 14, IPV4_TYPE = 0x0800, IPV6_TYPE = 0x86dd, TCP = 6;
const IPV4_LENGTH = 20, IPV6_LENGTH = 40, PLAIN_IPV4 = 0x45, FRAGMENT_BITS = 0x3fff, TCP_LENGTH = 20;

/** Where the last such packet lies in its memory. One is reused, because making one a packet would cost too much. */
export class PlainTcp {
  /** Where each header begins. */
  declare ip: number;
  declare tcp: number;
  /** Where the two addresses begin. The two ports follow them directly. */
  declare addresses: number;
  /** Where the payload begins, which may be past what was captured. */
  declare payload: number;
  /** Where the datagram ends, and where what was captured of it does. */
  declare end: number;
  declare capturedEnd: number;

  constructor() {
    this.ip = this.tcp = this.addresses = 0;
    this.payload = this.end = this.capturedEnd = 0;
  }

  /** False, unless it is such a packet, its lengths agree, and its headers were captured up to TCP's options. */
  locate({ offset, capturedLength, length, interface: { linkType } }: PacketRecord, memory: Memory): boolean {
    if (linkType !== ETHERNET || capturedLength < IP + IPV4_LENGTH + TCP_LENGTH) return false;
    const ip = offset + IP, type = memory.getUint16(offset + ETHER_TYPE), first = memory.getUint8(ip);
    const isIpv4 = type === IPV4_TYPE, tcp = ip + (isIpv4 ? IPV4_LENGTH : IPV6_LENGTH);
    const isPlain = isIpv4
      ? first === PLAIN_IPV4 && (memory.getUint16(ip + 6) & FRAGMENT_BITS) === 0 && memory.getUint8(ip + 9) === TCP
      : type === IPV6_TYPE && first >> 4 === 6 && memory.getUint8(ip + 6) === TCP;
    if (!isPlain || tcp + TCP_LENGTH > offset + capturedLength) return false;
    const end = isIpv4 ? ip + memory.getUint16(ip + 2) : tcp + memory.getUint16(ip + 4);
    const payload = tcp + (memory.getUint8(tcp + 12) >> 4 << 2);
    this.ip = ip;
    this.tcp = tcp;
    this.addresses = ip + (isIpv4 ? 12 : 8);
    this.payload = payload;
    this.end = end;
    this.capturedEnd = Math.min(end, offset + capturedLength);
    return payload >= tcp + TCP_LENGTH && payload <= end && end <= offset + length;
  }

  get isIpv4(): boolean {
    return this.tcp - this.ip === IPV4_LENGTH;
  }

  /** The packet from `start` on. */
  viewFrom(start: number, memory: Memory): Bytes {
    return new Bytes(memory, start, this.capturedEnd - start, this.end - start);
  }

  /** The source for 0, and the destination for 1. */
  address(memory: Memory, index: number): IpAddress {
    const { addresses } = this;
    return this.isIpv4
      ? new Ipv4Address(memory.getInt32(addresses + 4 * index))
      : ipv6At(memory, addresses + 16 * index);
  }

  header(memory: Memory): TcpHeader {
    const { isIpv4 } = this, ttl = memory.getUint8(this.ip + (isIpv4 ? 8 : 7));
    const datagram = new Datagram(isIpv4 ? 4 : 6, this.address(memory, 0), this.address(memory, 1), ttl);
    return new TcpHeader(this.viewFrom(this.tcp, memory), datagram);
  }
}

function ipv6At(memory: Memory, at: number): Ipv6Address {
  return new Ipv6Address(
    memory.getInt32(at),
    memory.getInt32(at + 4),
    memory.getInt32(at + 8),
    memory.getInt32(at + 12),
  );
}
