/** Primitives made of qualifiers and an id. */

import { Refusal } from "../error.ts";
import { anyOf, type Condition } from "../graph/terms.ts";
import type { NameLookup } from "../names.ts";
import type { Qualified } from "../syntax/tree.ts";
import { named } from "./checks.ts";
import { gateway, hostOrNetwork } from "./hosts.ts";
import { ipProtocol, type IpVersion, protocolChain } from "./ip.ts";
import type { Layers } from "./layers.ts";
import { carries, LINK_PROTOCOLS } from "./link_protocol.ts";
import { isisPdu, NLPIDS, osiProtocol } from "./osi.ts";
import { ports } from "./ports.ts";

function protocolNumber({ id }: Qualified, lookUp?: (name: string) => number): number {
  if (id.kind === "number") return id.value;
  if (id.kind === "name" && lookUp) return lookUp(id.name);
  throw new Refusal("invalid protocol", { expected: lookUp ? "a protocol number or name" : "a number" });
}

function overIp(layers: Layers, primitive: Qualified, names: NameLookup): Condition {
  const { protocol, type } = primitive;
  if (protocol !== undefined && protocol !== "ip" && protocol !== "ip6") {
    throw new Refusal(`'${protocol}' cannot qualify '${type}'`);
  }
  const versions: IpVersion[] = protocol === undefined ? [4, 6] : protocol === "ip" ? [4] : [6];
  const number = protocolNumber(primitive, (name) => names.ipProtocol(name));
  return anyOf(versions, (version) => (type === "proto" ? ipProtocol : protocolChain)(layers, version, number));
}

function proto(layers: Layers, primitive: Qualified, names: NameLookup): Condition {
  switch (primitive.protocol) {
    case "link":
      return carries(layers, protocolNumber(primitive, (name) => named(LINK_PROTOCOLS, "ether proto", name)));
    case "iso":
      return osiProtocol(layers, protocolNumber(primitive, (name) => named(NLPIDS, "iso proto", name)));
    case "isis":
      return isisPdu(layers, [protocolNumber(primitive)]);
    default:
      return overIp(layers, primitive, names);
  }
}

const BY_TYPE = {
  host: hostOrNetwork,
  net: hostOrNetwork,
  gateway,
  port: ports,
  portrange: ports,
  proto,
  protochain: overIp,
};

export function qualified(layers: Layers, primitive: Qualified, names: NameLookup): Condition {
  return BY_TYPE[primitive.type](layers, primitive, names);
}
