/** Frames to send and to save. */

export interface FrameOptions {
  readonly port?: number;
  readonly payloadLength?: number;
  /** VLAN numbers, outermost first. */
  readonly vlans?: readonly number[];
}

/** UDP from 192.0.2.1 to 192.0.2.2 over Ethernet, between stations that do not exist, so that nothing answers. */
export function udpFrame({ port = 9, payloadLength = 18, vlans = [] }: FrameOptions = {}): Uint8Array {
  const word = (value: number) => value.toString(16).padStart(4, "0");
  const ethernet = `020000000002020000000001${vlans.map((vlan) => `8100${word(vlan)}`).join("")}0800`;
  const ip = `4500${word(28 + payloadLength)}0000000040110000c0000201c0000202`;
  const udp = `c000${word(port)}${word(8 + payloadLength)}0000`;
  return Uint8Array.fromHex(ethernet + ip + udp + "2e".repeat(payloadLength));
}
