import { linkHeaderOf, noteLinkHeader } from "../../packet/link_header.ts";
import type { Packet } from "../../packet/packet.ts";
import { checkPacket } from "../../packet/soundness.ts";

/**
 * A plain copy of a packet, with bytes of its own and no links to others. `changes` replaces any of its members. New
 * `data` is copied too, and is taken to be whole unless `length` is given.
 *
 * ```ts
 * import { clonePacket, dissect, openSavefile } from "@wiredump/wiredump";
 *
 * await using file = await openSavefile("testdata/dns.pcap");
 * const [frame] = await Array.fromAsync(file);
 * const rawIp = clonePacket(frame, { data: dissect(frame).layer("ip")!.data, linkType: 101 });
 * console.log(`${dissect(rawIp)}`);
 * ```
 *
 * @throws {TypeError} If the changes make it invalid.
 */
export function clonePacket(packet: Packet, changes?: Partial<Packet>): Packet<ArrayBuffer> {
  const { data = packet.data, timestamp = packet.timestamp, linkType = packet.linkType } = changes ?? {};
  const length = changes?.length ?? changes?.data?.length ?? packet.length;
  const clone = { data, length, timestamp, linkType, interfaceName: changes?.interfaceName ?? packet.interfaceName };
  if (changes !== undefined) checkPacket(clone);
  // Copying the descriptors keeps the hidden mark on the timestamp of a packet whose record was invalid in its file.
  const time = Object.defineProperties({ ...timestamp }, Object.getOwnPropertyDescriptors(timestamp));
  const header = linkType === packet.linkType && data[0] >> 4 === packet.data[0] >> 4
    ? linkHeaderOf(packet)
    : undefined;
  return noteLinkHeader({ ...clone, data: new Uint8Array(data), timestamp: time }, header);
}
