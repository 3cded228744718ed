/** Arithmetic on a packet's bytes. */

import { Refusal } from "../error.ts";
import * as Term from "../graph/terms.ts";
import { and, binary, compare, type Condition, load } from "../graph/terms.ts";
import { IpProtocol } from "../numbers.ts";
import type { Arithmetic, Relation } from "../syntax/tree.ts";
import type { Protocol } from "../syntax/vocabulary.ts";
import { requireFeature } from "./checks.ts";
import { hasTransportHeader, isFirstFragment, isIp, transportHeader } from "./ip.ts";
import type { Layers } from "./layers.ts";
import { isProtocol } from "./protocols.ts";

const NETWORK_HEADERS: readonly Protocol[] = [
  "ip",
  "ip6",
  "arp",
  "rarp",
  "atalk",
  "decnet",
  "sca",
  "lat",
  "moprc",
  "mopdl",
];
const IPV4_TRANSPORTS: readonly Protocol[] = ["tcp", "udp", "sctp", "icmp", "igmp", "igrp", "pim", "vrrp", "carp"];
/** A greater index is added at run time, where it wraps around as in libpcap. */
const MAX_FIXED_INDEX = 0x7fffffff;

/** Where a protocol's header lies, and the condition for its being there. */
function headerOf(layers: Layers, protocol: Protocol): [Term.Place, Condition] {
  if (protocol === "link") return [layers.header, true];
  if (protocol === "radio") {
    requireFeature(layers, "radio");
    return [Term.START, true];
  }
  if (protocol === "icmp6") return [transportHeader(layers, 6), hasTransportHeader(layers, 6, [IpProtocol.ICMP6])];
  if (NETWORK_HEADERS.includes(protocol)) return [layers.network, isProtocol(layers, protocol)];
  if (!IPV4_TRANSPORTS.includes(protocol)) throw new Refusal(`the bytes of '${protocol}' cannot be indexed`);
  return [transportHeader(layers, 4), and(isIp(layers, 4), isProtocol(layers, protocol), isFirstFragment(layers))];
}

/** A value, and the condition that the protocols which it reads are present. */
function evaluate(layers: Layers, tree: Arithmetic): [Term.Value, Condition] {
  switch (tree.kind) {
    case "number":
      return [Term.toValue(tree.value), true];
    case "length":
      return [Term.LENGTH, true];
    case "negation": {
      const [operand, present] = evaluate(layers, tree.operand);
      return [binary("-", 0, operand), present];
    }
    case "binary": {
      // libpcap asks only for the protocols of an operator's left side, and filters keep its meaning.
      const [left, present] = evaluate(layers, tree.left);
      const [right] = evaluate(layers, tree.right);
      return [binary(tree.operator, left, right), present];
    }
    case "bytes": {
      const [index, indexPresent] = evaluate(layers, tree.index);
      const [header, present] = headerOf(layers, tree.protocol);
      const fixed = index.kind === "constant" && index.value <= MAX_FIXED_INDEX;
      const place = fixed ? Term.past(header, index.value) : { ...header, base: binary("+", index, header.base ?? 0) };
      return [load(tree.size, place), and(indexPresent, present)];
    }
  }
}

export function comparison(layers: Layers, leftTree: Arithmetic, relation: Relation, rightTree: Arithmetic): Condition {
  const [left, leftPresent] = evaluate(layers, leftTree);
  const [right, rightPresent] = evaluate(layers, rightTree);
  return and(leftPresent, rightPresent, compare(left, relation, right));
}
