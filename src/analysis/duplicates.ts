/**
 * Tells the further copies of a packet that a mirror port, a bridge or a capture on every interface sees. Copies agree
 * from the IP header on, apart from what a router changes. What they differ in says where each was seen.
 */

import { secondsOf } from "../fields/time.ts";
import type { PacketRecord } from "../packet/batch.ts";
import { LinkType } from "../packet/link_types.ts";
import type { CaptureInterface } from "../packet/packet.ts";

const IPV4_TYPE = 0x0800, ARP_TYPE = 0x0806, IPV6_TYPE = 0x86dd, VLAN_TYPES = [0x8100, 0x88a8, 0x9100];
const TAG_LENGTH = 4, IPV4_LENGTH = 20, IPV6_LENGTH = 40, ARP_LENGTH = 28, TCP_LENGTH = 20, TCP = 6, SYN = 2;
/** Where a link header has the type of its payload, and where that begins. */
const LINKS: Readonly<Record<number, readonly [type: number, payload: number]>> = {
  [LinkType.EN10MB]: [12, 14],
  [LinkType.LINUX_SLL]: [14, 16],
  [LinkType.LINUX_SLL2]: [0, 20],
};
/** A snapshot length cuts copies at different places if their link headers differ, by up to this much. */
const LINK_ALLOWANCE = 28;
/** Two generations of this many packets are remembered at most. */
const MAX_REMEMBERED = 500_000;
/** No sender repeats data sooner than this, and a mirror that has just doubled a packet is taken to go on for this long. */
const SOONEST_REPEAT_SECONDS = 1e-4, MIRRORING_SECONDS = 1;

interface FirstCopy {
  readonly time: number;
  readonly origin: CaptureInterface;
  /** The hash of the link header and the TTL. */
  readonly place: number;
  hasCopy: boolean;
}

export class DuplicateFinder {
  #recent = new Map<number, FirstCopy>();
  #older = new Map<number, FirstCopy>();
  #turnedAt = -Infinity;
  #mirroredAt = -Infinity;

  constructor(private readonly seconds: number) {}

  /** Takes every packet in order. */
  isCopy(record: PacketRecord, bytes: Uint8Array): boolean {
    const frame = bytes.subarray(record.offset, record.offset + record.capturedLength), time = secondsOf(record);
    const { content, place, kind } = identify(frame, record);
    if (Math.abs(time - this.#turnedAt) > this.seconds || this.#recent.size >= MAX_REMEMBERED) {
      [this.#older, this.#recent, this.#turnedAt] = [this.#recent, new Map(), time];
    }
    const first = this.#recent.get(content) ?? this.#older.get(content), gap = Math.abs(time - (first?.time ?? NaN));
    if (first !== undefined && gap <= this.seconds) {
      if (first.place !== place || first.origin !== record.interface) return first.hasCopy = true;
      // TCP without an IP identifier sends the very same bytes as a duplicate ACK or a fast retransmission.
      const isQuick = gap < SOONEST_REPEAT_SECONDS, isSure = kind !== "ack" && (kind !== "data" || isQuick);
      // Some senders never change the identifier, so a third copy is dropped only if it follows at once.
      if (first.hasCopy ? kind === "numbered" && isQuick : isSure || time - this.#mirroredAt < MIRRORING_SECONDS) {
        this.#mirroredAt = time;
        return first.hasCopy = true;
      }
    }
    this.#recent.set(content, { time, origin: record.interface, place, hasCopy: false });
    return false;
  }
}

interface Identity {
  readonly content: number;
  readonly place: number;
  /** IPv4 with an identifier; else TCP after its SYN, with data or without; else anything. */
  readonly kind: "numbered" | "data" | "ack" | "other";
}

function identify(frame: Uint8Array, { length, interface: { linkType, snapLength } }: PacketRecord): Identity {
  const u16 = (at: number) => frame[at] << 8 | frame[at + 1], link = LINKS[linkType];
  let start = link?.[1] ?? 0, type = link ? u16(link[0]) : 0;
  for (; VLAN_TYPES.includes(type); start += TAG_LENGTH) type = u16(start + 2);
  if (linkType === LinkType.RAW) type = frame[0] >> 4 === 6 ? IPV6_TYPE : IPV4_TYPE;
  const isIpv4 = type === IPV4_TYPE && frame.length >= start + IPV4_LENGTH;
  const isIpv6 = type === IPV6_TYPE && frame.length >= start + IPV6_LENGTH;
  const place = new Hash().add(frame, 0, Math.min(start, frame.length));
  // Lengths come from the headers, since Ethernet pads a short frame on the wire but not before. Offload leaves them 0.
  const declared = isIpv4 ? u16(start + 2) : isIpv6 ? u16(start + 4) && IPV6_LENGTH + u16(start + 4) : 0;
  const size = declared || (type === ARP_TYPE ? ARP_LENGTH : length - start);
  const end = Math.min(frame.length, start + Math.min(size, Math.max(snapLength - LINK_ALLOWANCE, IPV6_LENGTH)));
  if (!isIpv4 && !isIpv6) {
    return { content: new Hash(type).add(frame, start, end).value, place: place.value, kind: "other" };
  }

  // The TTL and the header's checksum are left out, and so is the traffic class, which a router may mark.
  const ttl = start + (isIpv4 ? 8 : 7), protocol = start + (isIpv4 ? 9 : 6), addresses = start + (isIpv4 ? 12 : 8);
  const content = new Hash(frame[protocol]).add(frame, start + 2, start + (isIpv4 ? 8 : 6)).add(frame, addresses, end);
  const tcp = start + (isIpv4 ? 4 * (frame[start] & 0xf) : IPV6_LENGTH);
  const kind = isIpv4 && u16(start + 4) !== 0
    ? "numbered"
    : frame[protocol] !== TCP || tcp + TCP_LENGTH > frame.length || frame[tcp + 13] & SYN
    ? "other"
    : tcp + 4 * (frame[tcp + 12] >> 4) < start + size
    ? "data"
    : "ack";
  return { content: content.value, place: place.add(frame, ttl, ttl + 1).value, kind };
}

/** Two multiplicative hashes side by side, which make the 53 bits that a number holds. */
class Hash {
  #low = 0x811c9dc5 | 0;
  #high: number;

  constructor(seed = 0) {
    this.#high = seed;
  }

  get value(): number {
    return (this.#high >>> 11) * 2 ** 32 + (this.#low >>> 0);
  }

  add(bytes: Uint8Array, start: number, end: number): this {
    let low = this.#low, high = this.#high;
    for (let at = start; at < end; at++) {
      low = Math.imul(low ^ bytes[at], 0x01000193);
      high = Math.imul((high << 5 | high >>> 27) ^ low, 0x9e3779b1);
    }
    this.#low = low;
    this.#high = high;
    return this;
  }
}
