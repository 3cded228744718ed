/** Finds a frame's MAC addresses and its network layer. */

import { LinkType, linkTypeName } from "../../packet/link_types.ts";
import { viewOf } from "../../packet/options.ts";
import { EtherType } from "../../protocols/link/ether_type.ts";
import { refuse } from "./changes.ts";

export interface LinkLayout {
  /** The offsets of the addresses that it has. */
  readonly srcMac?: number;
  readonly dstMac?: number;
  /** The EtherType of what follows it and its VLAN tags, and where that begins. It is undefined if it was not captured. */
  readonly type: number | undefined;
  readonly network: number;
}

export const MAC_SIZE = 6;
const TAGS: readonly number[] = [EtherType.VLAN, EtherType.SERVICE_VLAN, EtherType.VLAN_9100, EtherType.VLAN_9200];
const TAG_LENGTH = 4;
/** AF_INET, and AF_INET6 on the various systems. */
const FAMILIES = new Map([
  [2, EtherType.IPV4 as number],
  ...[10, 23, 24, 28, 30].map((n) => [n, EtherType.IPV6] as const),
]);
/** The kinds of Linux device whose cooked header has no EtherType: Frame Relay, radiotap and netlink. */
const WITHOUT_ETHER_TYPE = [770, 803, 824];

export function linkLayoutOf(data: Uint8Array, linkType: number): LinkLayout {
  const word = (at: number): number | undefined => at + 2 <= data.length ? viewOf(data).getUint16(at) : undefined;
  const untagged = (type: number | undefined, network: number) => {
    for (; type !== undefined && TAGS.includes(type); network += TAG_LENGTH) type = word(network + 2);
    return { type, network };
  };
  const cooked = (hardware: number, addressLength: number, address: number, type: number, network: number) => ({
    srcMac: data[addressLength] === MAC_SIZE ? address : undefined,
    ...untagged(WITHOUT_ETHER_TYPE.includes(word(hardware) ?? 0) ? 0 : word(type), network),
  });
  switch (linkType) {
    case LinkType.EN10MB:
      return { dstMac: 0, srcMac: MAC_SIZE, ...untagged(word(12), 14) };
    case LinkType.LINUX_SLL:
      return cooked(2, 5, 6, 14, 16);
    case LinkType.LINUX_SLL2:
      return cooked(8, 11, 12, 0, 20);
    case LinkType.NULL:
    case LinkType.LOOP:
      // The address family is in either byte order.
      return { type: FAMILIES.get(data[0] | data[3]) ?? 0, network: 4 };
    case LinkType.RAW:
    case LinkType.IPV4:
    case LinkType.IPV6:
      return { type: data[0] >> 4 === 6 ? EtherType.IPV6 : EtherType.IPV4, network: 0 };
  }
  return refuse(
    `its link type is ${linkTypeName(linkType) ?? linkType}, not Ethernet, Linux cooked, loopback or raw IP`,
  );
}
