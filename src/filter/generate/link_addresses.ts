/** Tests of link-layer addresses. */

import { and, anyBitSet, type Condition, equals, load, past, type Place } from "../graph/terms.ts";
import type { Direction } from "../syntax/tree.ts";
import { bytesEqual, directed, unsupported } from "./checks.ts";
import type { Layers } from "./layers.ts";
import { wlanAddress } from "./wlan.ts";

const BROADCAST_MAC = [0xff, 0xff, 0xff, 0xff, 0xff, 0xff];
const GROUP_BIT = 0x01;
const ARCNET_BROADCAST = 0;

function macMatches(
  layers: Layers,
  what: string,
  direction: Direction,
  matches: (address: Place) => Condition,
): Condition {
  const { addressing, header, hasAddresses = true } = layers;
  if (addressing?.kind === "wlan") return wlanAddress(header, direction, matches);
  if (addressing?.kind !== "mac") throw unsupported(what, layers);
  const [source, destination] = [addressing.source, addressing.destination].map((at) => matches(past(header, at)));
  return and(hasAddresses, directed(direction, source, destination));
}

export function macAddress(layers: Layers, direction: Direction, bytes: readonly number[]): Condition {
  return macMatches(layers, "a MAC address", direction, (address) => bytesEqual(address, bytes));
}

export function arcnetAddress(layers: Layers, direction: Direction, address: number): Condition {
  if (layers.addressing?.kind !== "arcnet") throw unsupported("an ARCnet address", layers);
  return directed(direction, equals(load(1, layers.header), address), equals(load(1, layers.header, 1), address));
}

export function linkCast(layers: Layers, kind: "broadcast" | "multicast"): Condition {
  if (layers.addressing?.kind === "arcnet") return arcnetAddress(layers, "dst", ARCNET_BROADCAST);
  return macMatches(
    layers,
    `link-layer '${kind}'`,
    "dst",
    (address) => kind === "broadcast" ? bytesEqual(address, BROADCAST_MAC) : anyBitSet(load(1, address), GROUP_BIT),
  );
}
