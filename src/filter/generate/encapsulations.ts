/** Primitives that test for an inner layer, and make the rest of the expression look at it. */

import { Refusal } from "../error.ts";
import * as Term from "../graph/terms.ts";
import {
  and,
  anyOf,
  binary,
  choice,
  type Condition,
  equals,
  kept,
  load,
  maskedEquals,
  not,
  past,
} from "../graph/terms.ts";
import { ETHERNET, EtherType, IpProtocol, VLAN_ETHER_TYPES, VLAN_TAG_LENGTH } from "../numbers.ts";
import type { Encapsulation } from "../syntax/vocabulary.ts";
import { ATM_CARRIES_LANE } from "./atm.ts";
import { atMost, requireFeature } from "./checks.ts";
import { hasTransportHeader, isIp, transportHeader } from "./ip.ts";
import type { Layers } from "./layers.ts";
import { ethernet, ppp } from "./link_layers.ts";
import { carries, isBottomOfStack } from "./link_protocol.ts";

export interface Entered {
  /** Whether the packet has the inner layer. */
  readonly present: Condition;
  readonly inner: Layers;
}

const MPLS_ENTRY_LENGTH = 4;
const PPPOE_HEADER_LENGTH = 6;
const UDP_HEADER_LENGTH = 8;
const TUNNEL_HEADER_LENGTH = 8;
const GENEVE = { PORT: 6081, VERSION_MASK: 0xc0, OPTION_WORDS_MASK: 0x3f, PROTOCOL: 2 };
const VXLAN = { PORT: 4789, FLAGS: 0x08 };
const LANE = { MARKER: 4, CONTROL_FRAME: 0xff00, HEADER: 6 };

/** Tests an optional identifier that takes `bits` bits of a field, `shift` bits from its low end. */
function hasId(what: string, id: number | undefined, field: Term.Value, bits: number, shift = 0): Condition {
  const maximum = 2 ** bits - 1;
  return id === undefined || maskedEquals(field, maximum << shift, atMost(maximum, what, id) << shift);
}

/** IEEE 802.1Q. */
function vlan(layers: Layers, id?: number): Entered {
  if (layers.labelled) throw new Refusal("'vlan' cannot follow 'mpls'");
  requireFeature(layers, "vlan");
  const tagged = anyOf(VLAN_ETHER_TYPES, (type) => carries(layers, type));
  const [type, payload, network, osi] = [layers.type, layers.payload, layers.network, layers.osi]
    .map((place) => past(place, VLAN_TAG_LENGTH));
  return {
    present: and(tagged, hasId("VLAN ID", id, load(2, layers.network), 12)),
    inner: { ...layers, type, payload, network, osi },
  };
}

/** RFC 3032. */
function mpls(layers: Layers, label?: number): Entered {
  requireFeature(layers, "mpls");
  const labelled = layers.labelled
    ? not(isBottomOfStack(layers))
    : carries(layers, layers.mplsProtocol ?? EtherType.MPLS);
  return {
    present: and(labelled, hasId("MPLS label", label, load(4, layers.network), 20, 12)),
    inner: { ...layers, labelled: true, network: past(layers.network, MPLS_ENTRY_LENGTH) },
  };
}

/** RFC 2516. */
function pppoes(layers: Layers, session?: number): Entered {
  const { network } = layers;
  return {
    present: and(carries(layers, EtherType.PPPOE_SESSION), hasId("PPPoE session", session, load(2, network, 2), 16)),
    inner: { ...ppp(0, past(network, PPPOE_HEADER_LENGTH)), name: "PPP" },
  };
}

/** Finds a tunnel header that follows UDP and has a 24-bit network identifier in its second word. */
function udpTunnel(
  layers: Layers,
  { port, vni, isValid }: { port: number; vni?: number; isValid: (firstByte: Term.Value) => Condition },
): [present: Condition, header: Term.Place] {
  const present = anyOf([4, 6] as const, (version) => {
    const udp = transportHeader(layers, version);
    return and(
      hasTransportHeader(layers, version, [IpProtocol.UDP]),
      equals(load(2, udp, 2), port),
      isValid(load(1, udp, UDP_HEADER_LENGTH)),
      hasId("VNI", vni, load(4, udp, UDP_HEADER_LENGTH + 4), 24, 8),
    );
  });
  const [overIpv4, overIpv6] = ([4, 6] as const).map((version) => {
    const { base = 0, offset } = transportHeader(layers, version);
    return binary("+", base, offset - layers.network.offset);
  });
  const base = kept(choice(isIp(layers, 4), overIpv4, overIpv6));
  return [present, { base, offset: layers.network.offset + UDP_HEADER_LENGTH }];
}

/** RFC 8926. The payload is an Ethernet frame, or else directly the protocol that the Geneve header names. */
function geneve(layers: Layers, vni?: number): Entered {
  const isValid = (firstByte: Term.Value) => maskedEquals(firstByte, GENEVE.VERSION_MASK, 0);
  const [present, tunnel] = udpTunnel(layers, { port: GENEVE.PORT, vni, isValid });
  const optionsLength = binary("*", binary("&", load(1, tunnel), GENEVE.OPTION_WORDS_MASK), 4);
  const pastOptions = kept(binary("+", optionsLength, tunnel.base!));
  const header = { base: pastOptions, offset: tunnel.offset + TUNNEL_HEADER_LENGTH };
  const isEthernet = equals(load(2, tunnel, GENEVE.PROTOCOL), EtherType.BRIDGED_ETHERNET);

  const innerType = binary("+", pastOptions, TUNNEL_HEADER_LENGTH + ETHERNET.TYPE - GENEVE.PROTOCOL);
  const type = { base: kept(choice(isEthernet, innerType, tunnel.base!)), offset: tunnel.offset + GENEVE.PROTOCOL };
  const innerLength = choice(isEthernet, ETHERNET.HEADER_LENGTH, 0);
  const payload = { base: kept(binary("+", innerLength, pastOptions)), offset: header.offset };
  const frame = ethernet(past(payload, -ETHERNET.HEADER_LENGTH));
  return { present, inner: { ...frame, name: "Ethernet", header, type, hasAddresses: isEthernet } };
}

/** RFC 7348. */
function vxlan(layers: Layers, vni?: number): Entered {
  const [present, tunnel] = udpTunnel(layers, {
    port: VXLAN.PORT,
    vni,
    isValid: (flags) => equals(flags, VXLAN.FLAGS),
  });
  return { present, inner: { ...ethernet(past(tunnel, TUNNEL_HEADER_LENGTH)), name: "Ethernet" } };
}

/** ATM LAN Emulation: Ethernet frames, and control frames that have none of Ethernet's fields. */
export function lane(layers: Layers): Entered {
  requireFeature(layers, "atm", "lane");
  const frame = ethernet({ offset: LANE.HEADER });
  const isData = not(equals(load(2, Term.START, LANE.MARKER), LANE.CONTROL_FRAME));
  const features = [...frame.features, "atm" as const];
  return {
    present: ATM_CARRIES_LANE,
    inner: { ...frame, name: "Ethernet", features, hasProtocol: isData, hasAddresses: isData },
  };
}

export const ENCAPSULATIONS: Readonly<Record<Encapsulation, (layers: Layers, id?: number) => Entered>> = {
  vlan,
  mpls,
  pppoes,
  geneve,
  vxlan,
};
