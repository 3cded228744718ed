/** Links between packets and those that were made from them, in both directions. */

import type { Packet } from "../../packet/packet.ts";
import { InspectedPacket } from "./inspected_packet.ts";

/** The links are in weak maps, so that a packet stays a plain object, may be frozen, and takes its links with it. */
const ANCESTORS = new WeakMap<Packet, Set<Packet>>(), DESCENDANTS = new WeakMap<Packet, Set<Packet>>();

/** The packets that this one was made from, such as a datagram's fragments. A dissection has the links of its packet. */
export function ancestorsOf(packet: Packet): Packet[] {
  return [...ANCESTORS.get(InspectedPacket.sourceOf(packet)) ?? []];
}

/**
 * The packets that were made from this one. For a fragment that is its datagram, once a `Defragmenter` has completed it.
 *
 * ```ts
 * import { Defragmenter, descendantsOf, openSavefile } from "@wiredump/wiredump";
 *
 * await using file = await openSavefile("testdata/sample.pcap");
 * const packets = await Array.fromAsync(file), defragmenter = new Defragmenter();
 * for (const packet of packets) defragmenter.add(packet);
 * for (const packet of packets) for (const datagram of descendantsOf(packet)) console.log(datagram.length);
 * ```
 */
export function descendantsOf(packet: Packet): Packet[] {
  return [...DESCENDANTS.get(InspectedPacket.sourceOf(packet)) ?? []];
}

/**
 * Notes, on both, that one packet was made from another. Each then keeps the other in memory. False if they were linked.
 *
 * @throws {RangeError} If they are the same packet.
 */
export function linkPackets(ancestor: Packet, descendant: Packet): boolean {
  const [from, to] = [ancestor, descendant].map(InspectedPacket.sourceOf);
  if (from === to) throw new RangeError("a packet cannot be its own ancestor");
  if (DESCENDANTS.get(from)?.has(to)) return false;
  DESCENDANTS.set(from, (DESCENDANTS.get(from) ?? new Set<Packet>()).add(to));
  ANCESTORS.set(to, (ANCESTORS.get(to) ?? new Set<Packet>()).add(from));
  return true;
}

/** Removes a link from both its ends. False if there was none. */
export function unlinkPackets(ancestor: Packet, descendant: Packet): boolean {
  const [from, to] = [ancestor, descendant].map(InspectedPacket.sourceOf);
  ANCESTORS.get(to)?.delete(from);
  return DESCENDANTS.get(from)?.delete(to) ?? false;
}
