/** Damages stretches of real programs' traffic, so that the protocols on streams meet faults in every state. */

import type { Packet } from "../../src/packet/packet.ts";
import { mutateBytes, pick, type Random } from "./mutate.ts";
import { describePackets, readConnections } from "./reading.ts";
import type { Target } from "./targets.ts";

const STRETCH = 100, MOST_FAULTS = 8;
/** Ethernet, IPv4 and TCP with timestamps. Damage to these would only lose the packet. */
const HEADERS_LENGTH = 66;

export function connectionTarget(recordings: readonly Packet[][]): Target {
  return (random) => {
    const packets = damagedStretch(pick(random, recordings), random), wantsFields = random(4) > 0;
    return { describe: () => describePackets(packets), run: () => readConnections(packets, wantsFields) };
  };
}

export function damagedStretch(recording: readonly Packet[], random: Random): Packet[] {
  const start = Math.max(0, random(recording.length) - STRETCH / 2), packets = recording.slice(start, start + STRETCH);
  for (let count = 1 + random(MOST_FAULTS); count > 0 && packets.length > 1; count--) damage(packets, random);
  return packets;
}

/** A payload keeps its length, so that the stream goes on after it. */
function damage(packets: Packet[], random: Random): void {
  const at = random(packets.length), packet = packets[at], data = packet.data.slice();
  const payload = data.subarray(HEADERS_LENGTH), kind = random(8);
  if (kind === 0) packets.splice(at, 1);
  else if (kind === 1) packets.splice(random(packets.length), 0, ...packets.splice(at, 1));
  else if (kind === 2) packets[at] = { ...packet, data: data.subarray(0, HEADERS_LENGTH + random(payload.length + 1)) };
  else {
    payload.set(mutateBytes(payload, random, pick(random, packets).data).subarray(0, payload.length));
    packets[at] = { ...packet, data };
  }
}
