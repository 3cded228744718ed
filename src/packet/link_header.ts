/** A reassembled datagram is raw IP. It remembers its link header, so that it can be saved among whole frames. */

import type { Packet } from "./packet.ts";

export interface LinkHeader {
  readonly linkType: number;
  readonly data: Uint8Array;
}

const LINK_HEADER = Symbol("link header");

export function linkHeaderOf(packet: Packet): LinkHeader | undefined {
  return (packet as { [LINK_HEADER]?: LinkHeader })[LINK_HEADER];
}

export function noteLinkHeader<Noted extends Packet>(packet: Noted, header: LinkHeader | undefined): Noted {
  return header === undefined ? packet : Object.defineProperty(packet, LINK_HEADER, { value: header });
}

/** The packet itself, unless it remembers one. */
export function withLinkHeader(packet: Packet): Packet {
  const header = linkHeaderOf(packet);
  if (header === undefined) return packet;
  const { timestamp, interfaceName } = packet, { length } = header.data;
  const data = new Uint8Array(length + packet.data.length);
  data.set(header.data);
  data.set(packet.data, length);
  return { data, length: length + packet.length, timestamp, linkType: header.linkType, interfaceName };
}
