/** Frames to send and to save. */

import { bytes, ethernet, ipv4, udp, vlan } from "../../src/build/mod.ts";

interface FrameOptions {
  readonly port?: number;
  readonly payloadLength?: number;
  /** VLAN numbers, outermost first. */
  readonly vlans?: readonly number[];
}

/** UDP from 192.0.2.1 to 192.0.2.2 over Ethernet, between stations that do not exist, so that nothing answers. */
export function udpFrame({ port = 9, payloadLength = 18, vlans = [] }: FrameOptions = {}): Uint8Array {
  const tags = vlans.map((id) => vlan({ id }));
  return bytes(
    ethernet(),
    ...tags,
    ipv4({ id: 0, checksum: 0 }),
    udp({ srcport: 0xc000, dstport: port, checksum: 0 }),
    ".".repeat(payloadLength),
  );
}
