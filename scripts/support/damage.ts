/** Ways to damage a packet. Each result says what was done to it. */

import type { Packet } from "../../src/packet/packet.ts";

export type DamagedPacket = Packet & { readonly damage: string };

const EDGE_VALUES = [0x00, 0x01, 0x7f, 0x80, 0xff];

/** The packet as each shorter snapshot length, from `first` on, would have captured it. */
export function* cutsOf(packet: Packet, first: number = 1): Generator<DamagedPacket> {
  for (let count = first; count < packet.data.length; count++) {
    yield { ...packet, data: packet.data.subarray(0, count), damage: `cut to ${count}` };
  }
}

/** The packet with one byte changed, at `first` or later. */
export function mutated(packet: Packet, random: (bound: number) => number, first: number = 0): DamagedPacket {
  const data = packet.data.slice(), start = Math.min(first, data.length - 1), at = start + random(data.length - start);
  const before = data[at];
  const candidates = [random(256), random(32), before + 1, before - 1, before ^ 1 << random(8), EDGE_VALUES[random(5)]];
  data[at] = candidates[random(candidates.length)];
  return { ...packet, data, damage: `byte ${at} ${before}->${data[at]}` };
}
