/** What may be changed in a packet, and the error for a packet in which it cannot be. */

import { Settings } from "../settings.ts";

/** What to replace in a packet. In a tunnel, these are the outermost. */
export interface PacketChanges {
  /** The source MAC address. */
  readonly srcMac?: string;
  /** The destination MAC address. */
  readonly dstMac?: string;
  /** The source IP address, or ARP's sender. It must be of the packet's version. */
  readonly src?: string;
  /** The destination IP address, or ARP's target. */
  readonly dst?: string;
  /** The source port of TCP or UDP. */
  readonly srcport?: number;
  /** The destination port. */
  readonly dstport?: number;
  /** What follows the header of TCP or UDP, or the first eight bytes of ICMP or ICMPv6. */
  readonly payload?: Uint8Array | string;
}

/** A packet lacks what was to be changed, or would not be valid afterwards. */
export class PacketEditError extends Error {
  /** `PacketEditError`. */
  override readonly name = "PacketEditError";
}

export function refuse(reason: string): never {
  throw new PacketEditError(`cannot edit this packet: ${reason}`);
}

/** The changes, checked and as bytes. */
export interface Edits {
  readonly srcMac?: Uint8Array;
  readonly dstMac?: Uint8Array;
  readonly src?: Uint8Array;
  readonly dst?: Uint8Array;
  readonly srcport?: number;
  readonly dstport?: number;
  readonly payload?: Uint8Array;
}

export function editsOf(changes: PacketChanges): Edits {
  const given = new Settings("editPacket", changes, [
    "srcMac",
    "dstMac",
    "src",
    "dst",
    "srcport",
    "dstport",
    "payload",
  ]);
  return {
    srcMac: given.optional("srcMac")?.mac(),
    dstMac: given.optional("dstMac")?.mac(),
    src: given.optional("src")?.ip(),
    dst: given.optional("dst")?.ip(),
    srcport: given.optional("srcport")?.uint(16),
    dstport: given.optional("dstport")?.uint(16),
    payload: given.optional("payload")?.payload(),
  };
}

export const touchesAddresses = ({ src, dst }: Edits): boolean => (src ?? dst) !== undefined;
export const touchesPorts = ({ srcport, dstport }: Edits): boolean => (srcport ?? dstport) !== undefined;
export const touchesTransport = (edits: Edits): boolean => touchesPorts(edits) || edits.payload !== undefined;

/** Writes the IP addresses that are given, where a header has room for `size` bytes of each. */
export function writeAddresses(
  data: Uint8Array,
  edits: Edits,
  source: number,
  destination: number,
  size: number,
): void {
  for (const [key, at] of [["src", source], ["dst", destination]] as const) {
    const address = edits[key];
    if (address === undefined) continue;
    if (address.length !== size) {
      refuse(`it has IPv${size === 4 ? 4 : 6} addresses, and ${key} is of the other version`);
    }
    data.set(address, at);
  }
}

export function isSame(left: Uint8Array, right: Uint8Array): boolean {
  return left.length === right.length && left.every((byte, index) => byte === right[index]);
}
