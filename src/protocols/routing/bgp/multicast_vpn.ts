/** Multicast in VPNs: the routes and provider tunnels of RFC 6514, and the distribution trees of RFC 6037. */

import { bitNames, type Bytes, type Emitter, hex, type IpAddress, valueNames } from "../../../dissect/mod.ts";
import { cutShort } from "../../common/faults.ts";
import { IPV4_BITS, IPV6_BITS } from "../../common/prefix.ts";
import { asNumberText, RD_LENGTH, routeDistinguisherText } from "../../common/route_distinguisher.ts";
import type { BgpFields } from "./fields.ts";
import type { RoutePrinter } from "./routes.ts";

const Route = {
  INTRA_AS: 1,
  INTER_AS: 2,
  SELECTIVE: 3,
  LEAF: 4,
  SOURCE_ACTIVE: 5,
  SHARED_JOIN: 6,
  SOURCE_JOIN: 7,
} as const;
const Tunnel = { RSVP: 1, LDP_P2MP: 2, PIM_SSM: 3, PIM_SM: 4, PIM_BIDIR: 5, INGRESS: 6, LDP_MP2MP: 7 } as const;
const TUNNEL_HEADER_LENGTH = 5, TREE_BITS = 128;

const ROUTES = valueNames({
  [Route.INTRA_AS]: "Intra-AS I-PMSI",
  [Route.INTER_AS]: "Inter-AS I-PMSI",
  [Route.SELECTIVE]: "S-PMSI",
  [Route.LEAF]: "Intra-AS Segment-Leaf",
  [Route.SOURCE_ACTIVE]: "Source-Active",
  [Route.SHARED_JOIN]: "Shared Tree Join",
  [Route.SOURCE_JOIN]: "Source Tree Join",
});
const TUNNELS = valueNames({
  [Tunnel.RSVP]: "RSVP-TE P2MP LSP",
  [Tunnel.LDP_P2MP]: "LDP P2MP LSP",
  [Tunnel.PIM_SSM]: "PIM-SSM Tree",
  [Tunnel.PIM_SM]: "PIM-SM Tree",
  [Tunnel.PIM_BIDIR]: "PIM-Bidir Tree",
  [Tunnel.INGRESS]: "Ingress Replication",
  [Tunnel.LDP_MP2MP]: "LDP MP2MP LSP",
});
const TUNNEL_FLAGS = bitNames([[0x01, "Leaf Information required"]]);

export const printMulticastRoute: RoutePrinter = (data, out, field) => {
  const type = field.mvpnType(data.u8(0)), route = data.window(2, data.u8(1));
  out.print`\n\t      Route-Type: ${ROUTES.name(type)} (${type}), length: ${route.length}`;
  if (ROUTES.has(type) && type !== Route.LEAF) {
    out.print`, RD: ${routeDistinguisherText(route, out, field.rd)}`;
    let rest = route.from(RD_LENGTH);
    if (type === Route.INTER_AS || type >= Route.SHARED_JOIN) {
      out.print`, Source-AS ${asNumberText(out, field.mvpnSourceAs(rest.u32(0)))}`;
      rest = rest.from(4);
    }
    if (type >= Route.SELECTIVE && rest.length > 0) {
      rest = printCountedAddress(rest, out, ", Source ", field.mvpnSource);
      rest = printCountedAddress(rest, out, ", Group ", field.mvpnGroup);
    }
    // For a selective tunnel, tcpdump counts the distinguisher into the originator's length.
    const bits = 8 * (rest.length + (type === Route.SELECTIVE && out.printing ? RD_LENGTH : 0));
    if (type === Route.INTRA_AS || type === Route.SELECTIVE) {
      printAddress(rest, out.text(", Originator "), bits, field.mvpnOrigin);
    }
  }
  return 2 + route.length;
};

type AddressRecorder = (address: IpAddress) => IpAddress;

/** Returns what follows the address. */
function printCountedAddress(data: Bytes, out: Emitter, heading: string, record: AddressRecorder): Bytes {
  const bits = data.u8(0);
  if (bits > 0) printAddress(data.from(1), out.text(heading), bits, record);
  return data.from(1 + (bits >> 3));
}

function printAddress(data: Bytes, out: Emitter, bits: number, record: AddressRecorder): void {
  if (bits === IPV4_BITS) out.host(record(data.ipv4(0)));
  else if (bits === IPV6_BITS) out.host(record(data.ipv6(0)));
  else out.invalid(`bogus address length ${bits >>> 0}`);
}

export const printDistributionTree: RoutePrinter = (data, out, field) => {
  if (data.u8(0) !== TREE_BITS) return "illegal";
  data.need(1, TREE_BITS / 8);
  out.print`\n\t      RD: ${routeDistinguisherText(data.from(1), out, field.rd)}`;
  out.print`, VPN IP Address: ${field.mdtAddress(data.ipv4(9))}, MC Group Address: ${field.mdtGroup(data.ipv4(13))}`;
  return 1 + TREE_BITS / 8;
};

export function printProviderTunnel(value: Bytes, out: Emitter, field: BgpFields): boolean | void {
  if (value.length < TUNNEL_HEADER_LENGTH) return cutShort(out);
  const type = field.tunnelType(value.u8(1)), id = value.from(TUNNEL_HEADER_LENGTH);
  out.print`\n\t    Tunnel-type ${TUNNELS.name(type)} (${type}), Flags [${
    TUNNEL_FLAGS.list(field.tunnelFlags(value.u8(0)))
  }]`;
  out.print`, MPLS Label ${field.tunnelLabel(value.u24(2) >> 4)}`;
  if (!TUNNELS.has(type)) return void (out.verbosity <= 1 && out.hexDump(id, "\n\t      "));
  const node = field.tunnelNode(id.ipv4(0));
  switch (type) {
    case Tunnel.INGRESS:
      return out.print`\n\t      Tunnel-Endpoint ${node}`;
    case Tunnel.RSVP:
      return out.print`\n\t      Extended-Tunnel-ID ${node}, P2MP-ID 0x${hex(field.tunnelLsp(id.u32(4)), 8)}`;
    case Tunnel.LDP_P2MP:
    case Tunnel.LDP_MP2MP:
      return out.print`\n\t      Root-Node ${node}, LSP-ID 0x${hex(field.tunnelLsp(id.u32(4)), 8)}`;
  }
  out.print`\n\t      ${type === Tunnel.PIM_SSM ? "Root-Node" : "Sender"} ${node}, P-Group ${
    field.tunnelGroup(id.ipv4(4))
  }`;
}
