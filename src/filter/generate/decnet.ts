/** DECnet Phase IV addresses. */

import { Refusal } from "../error.ts";
import { and, anyOf, type Condition, load, maskedEquals, past } from "../graph/terms.ts";
import { EtherType } from "../numbers.ts";
import type { Direction, Id } from "../syntax/tree.ts";
import { atMost, bytesEqual, directed } from "./checks.ts";
import type { Layers } from "./layers.ts";
import { carries } from "./link_protocol.ts";

const NODE_BITS = 10;
const MAX_AREA = 63;
const MAX_NODE = 1023;
/** The routing header follows a two-byte length. */
const FLAGS = 2;
const FORMAT_MASK = 0x07;
const ONE_PADDING_BYTE = 0x8100;

/** The short and the long data packet header: the format in its flags, and where its addresses lie past them. */
const HEADERS = [{ format: 2, destination: 1, source: 3 }, { format: 6, destination: 7, source: 15 }];

function addressOf(id: Id): number {
  if (id.kind === "number") return atMost(0xffff, "DECnet address", id.value);
  const [area, node, extra] = id.kind === "dotted" ? id.text.split(".").map(Number) : [];
  if (node === undefined || extra !== undefined) throw new Refusal("invalid DECnet address", { expected: "AREA.NODE" });
  return atMost(MAX_AREA, "DECnet area", area) << NODE_BITS | atMost(MAX_NODE, "DECnet node", node);
}

export function decnetHost(layers: Layers, direction: Direction, id: Id): Condition {
  const address = addressOf(id);
  const littleEndian = [address & 0xff, address >> 8];
  const flags = past(layers.network, FLAGS);
  const [source, destination] = (["source", "destination"] as const).map((role) =>
    anyOf(HEADERS, (header) =>
      anyOf([0, 1], (padding) => {
        const hasFormat = padding === 0
          ? maskedEquals(load(1, flags), FORMAT_MASK, header.format)
          : maskedEquals(load(2, flags), 0xff00 | FORMAT_MASK, ONE_PADDING_BYTE | header.format);
        return and(hasFormat, bytesEqual(past(flags, padding + header[role]), littleEndian));
      }))
  );
  return and(carries(layers, EtherType.DECNET), directed(direction, source, destination));
}
