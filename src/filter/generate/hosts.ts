/** `host`, `net` and `gateway`. */

import { quoted } from "../../text/diagnostic.ts";
import { Refusal } from "../error.ts";
import { and, anyOf, type Condition, not } from "../graph/terms.ts";
import type { NameLookup } from "../names.ts";
import { bytesOfWord, IPV4_OCTETS, parseOctets, prefixMask } from "../../text/addresses.ts";
import type { Qualified } from "../syntax/tree.ts";
import { atMost } from "./checks.ts";
import { decnetHost } from "./decnet.ts";
import { type AddressedProtocol, type Network, networkAddress } from "./ip.ts";
import type { Layers } from "./layers.ts";
import { arcnetAddress, macAddress } from "./link_addresses.ts";

const isIpv4 = ({ bytes }: Network) => bytes.length === IPV4_OCTETS;

/** Missing parts are zeros at the end, and outside the mask: `10.1` is 10.1.0.0/16. */
function abbreviated(octets: readonly number[]): Required<Network> {
  const bytes = Array.from({ length: IPV4_OCTETS }, (_, index) => octets[index] ?? 0);
  return { bytes, mask: prefixMask(8 * octets.length, IPV4_OCTETS) };
}

function dotted(text: string): Required<Network> {
  const octets = parseOctets(text);
  if (octets === undefined) throw new Refusal(`invalid IPv4 address ${quoted(text)}`);
  return abbreviated(octets);
}

function withMask(bytes: readonly number[], { type, mask: written }: Qualified): Network {
  const bits = 8 * bytes.length;
  const mask = typeof written === "string"
    ? dotted(written).bytes
    : prefixMask(atMost(bits, "prefix length", written ?? bits), bytes.length);
  const network = bytes.map((byte, index) => byte & mask[index]);
  if (type !== "net" && (isIpv4({ bytes }) || written !== bits)) {
    throw new Refusal("a mask applies to networks only", { suggestion: `did you mean 'net' in place of '${type}'?` });
  }
  if (network.some((byte, index) => byte !== bytes[index])) {
    const suggestion = isIpv4({ bytes }) ? `the network is ${network.join(".")}` : undefined;
    throw new Refusal("the address has bits set outside its network mask", { suggestion });
  }
  return { bytes, mask };
}

function networksOf(primitive: Qualified, names: NameLookup): Network[] {
  const { id, type, mask } = primitive;
  switch (id.kind) {
    case "name":
      return type === "net"
        ? [{ bytes: bytesOfWord(names.network(id.name)) }]
        : names.host(id.name).map((bytes) => ({ bytes }));
    case "number": {
      const bytes = bytesOfWord(id.value);
      return [type === "net" && id.value !== 0 ? abbreviated(bytes.slice(bytes.findIndex(Boolean))) : { bytes }];
    }
    case "dotted":
      return [mask === undefined ? dotted(id.text) : withMask(dotted(id.text).bytes, primitive)];
    case "ipv6":
      return [mask === undefined ? { bytes: id.bytes } : withMask(id.bytes, primitive)];
    default:
      throw new Refusal("a link-layer address needs the 'ether' or 'link' qualifier", {
        suggestion: "write 'ether host', 'ether src' or 'ether dst' before it",
      });
  }
}

function protocolsFor(layers: Layers, network: Network): AddressedProtocol[] {
  if (!isIpv4(network)) return ["ip6"];
  return layers.labelled ? ["ip"] : ["ip", "arp", "rarp"];
}

function networkHost(layers: Layers, primitive: Qualified, names: NameLookup): Condition {
  const { protocol, direction, type } = primitive;
  if (protocol !== undefined && protocol !== "ip" && protocol !== "ip6" && protocol !== "arp" && protocol !== "rarp") {
    throw new Refusal(`'${protocol}' cannot qualify '${type}'`, {
      suggestion: `did you mean '${protocol} and ${type} ...'?`,
    });
  }
  const networks = networksOf(primitive, names).filter((network) =>
    !protocol || isIpv4(network) !== (protocol === "ip6")
  );
  if (networks.length === 0) {
    throw new Refusal(`'${protocol}' needs an ${protocol === "ip6" ? "IPv6" : "IPv4"} address`);
  }
  return anyOf(networks, (network) =>
    anyOf(
      protocol ? [protocol] : protocolsFor(layers, network),
      (carrier) => networkAddress(layers, carrier, direction, network),
    ));
}

function linkHost(layers: Layers, { id, type, direction }: Qualified, names: NameLookup): Condition {
  if (type === "net") throw new Refusal("the link layer has hosts but no networks");
  if (id.kind === "arcnet") return arcnetAddress(layers, direction, id.value);
  if (id.kind === "mac") return macAddress(layers, direction, id.bytes);
  if (id.kind === "name") return macAddress(layers, direction, names.mac(id.name));
  throw new Refusal("invalid link-layer address", { expected: "a MAC address, such as 02:00:5e:00:53:01" });
}

export function hostOrNetwork(layers: Layers, primitive: Qualified, names: NameLookup): Condition {
  if (primitive.protocol === "link") return linkHost(layers, primitive, names);
  if (primitive.protocol !== "decnet") return networkHost(layers, primitive, names);
  if (primitive.mask !== undefined) throw new Refusal("a DECnet address takes no mask");
  return decnetHost(layers, primitive.direction, primitive.id);
}

/** Frames to or from a host's MAC address that are neither to nor from its IP address. */
export function gateway(layers: Layers, primitive: Qualified, names: NameLookup): Condition {
  if (primitive.id.kind !== "name") {
    throw new Refusal("'gateway' requires a name", {
      suggestion: "with addresses, write 'ether host MAC and not host IP'",
    });
  }
  return and(linkHost(layers, primitive, names), not(networkHost(layers, primitive, names)));
}
