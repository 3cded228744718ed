/** Tests of IPv4, IPv6, ARP and the ports of their transports. */

import { Refusal } from "../error.ts";
import * as Term from "../graph/terms.ts";
import { and, anyOf, binary, compare, type Condition, equals, load, maskedEquals, or, past } from "../graph/terms.ts";
import { EtherType, IpProtocol, IPV4, IPV6 } from "../numbers.ts";
import type { Direction } from "../syntax/tree.ts";
import { bytesEqual, directed } from "./checks.ts";
import type { Layers } from "./layers.ts";
import { carries, LINK_PROTOCOLS } from "./link_protocol.ts";

export type IpVersion = 4 | 6;

const FRAGMENT_OFFSET_MASK = 0x1fff;
const FIRST_IPV4_MULTICAST_BYTE = 224;
const IPV6_MULTICAST_BYTE = 0xff;

/** Where each protocol has its source and its destination address. */
const ADDRESS_OFFSETS = {
  ip: [IPV4.SOURCE, IPV4.DESTINATION],
  ip6: [IPV6.SOURCE, IPV6.DESTINATION],
  arp: [14, 24],
  rarp: [14, 24],
} as const;
export type AddressedProtocol = keyof typeof ADDRESS_OFFSETS;

export interface Network {
  readonly bytes: readonly number[];
  readonly mask?: readonly number[];
}

export function isIp(layers: Layers, version: IpVersion): Condition {
  return carries(layers, version === 4 ? EtherType.IP : EtherType.IP6);
}

export function networkAddress(
  layers: Layers,
  protocol: AddressedProtocol,
  direction: Direction,
  network: Network,
): Condition {
  const [source, destination] = ADDRESS_OFFSETS[protocol].map((offset) =>
    bytesEqual(past(layers.network, offset), network.bytes, network.mask)
  );
  return and(carries(layers, LINK_PROTOCOLS[protocol]), directed(direction, source, destination));
}

/** The protocol field of the fixed header. */
function protocolField({ network }: Layers, version: IpVersion): Term.Value {
  return load(1, network, version === 4 ? IPV4.PROTOCOL : IPV6.NEXT_HEADER);
}

/** For IPv6 this also looks behind a fragment header, but behind no other. */
export function ipProtocol(layers: Layers, version: IpVersion, protocol: number): Condition {
  const field = protocolField(layers, version);
  const fragmented = and(
    equals(field, IpProtocol.FRAGMENT),
    equals(load(1, layers.network, IPV6.HEADER_LENGTH), protocol),
  );
  return and(isIp(layers, version), or(equals(field, protocol), version === 6 && fragmented));
}

export function protocolChain(layers: Layers, version: IpVersion, wanted: number): Condition {
  const { base, offset } = layers.network;
  if (base) throw new Refusal("'protochain' is not supported after a header of variable length");
  return and(isIp(layers, version), equals({ kind: "header chain", version, offset, wanted }, wanted));
}

/** Whether an IPv4 packet is whole or a first fragment, and so has its transport header. */
export function isFirstFragment({ network }: Layers): Condition {
  return maskedEquals(load(2, network, IPV4.FRAGMENT), FRAGMENT_OFFSET_MASK, 0);
}

export function transportHeader({ network }: Layers, version: IpVersion): Term.Place {
  if (version === 6) return past(network, IPV6.HEADER_LENGTH);
  const headerLength = binary("<<", binary("&", load(1, network), 0xf), 2);
  return {
    base: network.base ? Term.kept(binary("+", headerLength, network.base)) : headerLength,
    offset: network.offset,
  };
}

/** Whether the header of one of these transports directly follows the IP header. */
export function hasTransportHeader(layers: Layers, version: IpVersion, transports: readonly number[]): Condition {
  const isTransport = equals(protocolField(layers, version), ...transports);
  return and(isIp(layers, version), isTransport, version === 6 || isFirstFragment(layers));
}

interface Ports {
  readonly transports: readonly number[];
  readonly first: number;
  readonly last: number;
}

export function portRange(layers: Layers, direction: Direction, { transports, first, last }: Ports): Condition {
  return anyOf([6, 4] as const, (version) => {
    const [source, destination] = [0, 2].map((offset) => {
      const port = load(2, transportHeader(layers, version), offset);
      return first === last ? equals(port, first) : and(compare(port, ">=", first), compare(port, "<=", last));
    });
    return and(hasTransportHeader(layers, version, transports), directed(direction, source, destination));
  });
}

export function ipMulticast(layers: Layers, version: IpVersion): Condition {
  const isGroup = version === 4
    ? compare(load(1, layers.network, IPV4.DESTINATION), ">=", FIRST_IPV4_MULTICAST_BYTE)
    : equals(load(1, layers.network, IPV6.DESTINATION), IPV6_MULTICAST_BYTE);
  return and(isIp(layers, version), isGroup);
}

/** Whether the host part of the destination is all ones, or all zeros as in old BSDs. */
export function ipBroadcast(layers: Layers, netmask: number | undefined): Condition {
  if (netmask === undefined) throw new Refusal("the netmask is not known, so 'ip broadcast' is not supported");
  return and(isIp(layers, 4), maskedEquals(load(4, layers.network, IPV4.DESTINATION), ~netmask, 0, ~netmask));
}
