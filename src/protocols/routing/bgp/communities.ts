/** Communities: plain (RFC 1997), extended (RFC 4360) and large (RFC 8092). */

import { bitNames, type Bytes, type Emitter, hex, hexBytes, valueNames } from "../../../dissect/mod.ts";
import { L2VPN_ENCAPSULATIONS } from "../../common/l2vpn.ts";
import { asNumberText } from "../../common/route_distinguisher.ts";
import { bandwidthText } from "../../common/traffic_engineering.ts";
import type { BgpFields, Printer } from "./fields.ts";

const EXTENDED_LENGTH = 8, LARGE_LENGTH = 12;
const OSPF_EXTERNAL = 5, OSPF_NSSA = 7, TYPE_2_METRIC = 0x01;

const WELL_KNOWN = valueNames({
  0xffffff01: "NO_EXPORT",
  0xffffff02: "NO_ADVERTISE",
  0xffffff03: "NO_EXPORT_SUBCONFED",
});
const FLAGS = bitNames([[0x8000, "vendor-specific"], [0x4000, "non-transitive"]]);
const OSPF_ROUTE_TYPES = valueNames({
  1: "Router",
  2: "Network",
  3: "Summary",
  [OSPF_EXTERNAL]: "External",
  [OSPF_NSSA]: "NSSA External",
  129: "MPLS-VPN Sham",
}, (type) => `unknown (0x${hex(type, 2)})`);
const TUNNEL_TYPES = valueNames({
  1: "L2TPv3 over IP",
  2: "GRE",
  3: "Transmit Tunnel",
  4: "IPsec",
  5: "IP in IP with IPsec",
  6: "MPLS in IP with IPsec",
  7: "IP in IP",
  8: "VXLAN",
  9: "NVGRE",
  10: "MPLS",
  11: "MPLS in GRE",
  12: "VXLAN GPE",
  13: "MPLS in UDP",
  14: "IPv6",
  15: "SR TE",
  16: "Bare",
  17: "SR",
}, "unknown encaps");

/** Each printer gets the six bytes after the type. */
const KINDS: Readonly<Record<number, readonly [name: string, print?: Printer] | undefined>> = {
  0x0002: ["target", printTwoByteAs],
  0x0102: ["target", printAddressAndNumber],
  0x0202: ["target", printFourByteAs],
  0x0003: ["origin", printTwoByteAs],
  0x0103: ["origin", printAddressAndNumber],
  0x0203: ["origin", printFourByteAs],
  0x0005: ["ospf-domain", printAddress],
  0x0105: ["ospf-domain", printAddress],
  0x0205: ["ospf-domain", printAddress],
  0x8005: ["ospf-domain", printAddress],
  0x0009: ["source-AS", (value, out, field) => out.print`AS ${field.extAs2(value.u16(0))}`],
  0x000a: ["l2vpn-id", printTwoByteAs],
  0xf10a: ["l2vpn-id", printAddressAndNumber],
  0x0107: ["ospf-router-id", printAddress],
  0x8001: ["ospf-router-id", printAddress],
  0x010b: ["vrf-route-import", printAddressAndNumber],
  0x0306: ["ospf-route-type", printOspfRouteType],
  0x8000: ["ospf-route-type", printOspfRouteType],
  0x030c: [
    "encapsulation",
    (value, out, field) => out.print`Tunnel type: ${TUNNEL_TYPES.name(field.extTunnelType(value.u16(4)))}`,
  ],
  0x4004: ["link-BW", (value, out, field) => out.print`bandwidth: ${bandwidthText(value, 2, field.extBandwidth)}`],
  0x800a: ["layer2-info", printLayer2],
  0x8800: ["eigrp-general-route (flag, tag)"],
  0x8801: ["eigrp-route-metric (AS, delay)"],
  0x8802: ["eigrp-route-metric (reliability, nexthop, bandwidth)"],
  0x8803: ["eigrp-route-metric (load, MTU)"],
  0x8804: ["eigrp-external-route (remote-AS, remote-ID)"],
  0x8805: ["eigrp-external-route (remote-proto, remote-metric)"],
};

export function printCommunities(value: Bytes, out: Emitter, field: BgpFields): void {
  for (let rest = value; rest.length > 0; rest = rest.from(4)) {
    if (WELL_KNOWN.has(rest.u32(0))) out.print` ${WELL_KNOWN.name(field.wellKnownCommunity(rest.u32(0)))}`;
    else {out.print`${field.communityAs(rest.u16(0))}:${field.communityValue(rest.u16(2))}${
        rest.length > 4 ? ", " : ""
      }`;}
  }
}

export function printLargeCommunities(value: Bytes, out: Emitter, field: BgpFields): void {
  out.text("\n\t    ");
  for (let rest = value; rest.length > 0; rest = rest.from(LARGE_LENGTH)) {
    out.print`${field.largeAdministrator(rest.u32(0))}:${field.largeFirst(rest.u32(4))}:${
      field.largeSecond(rest.u32(8))
    }`;
    if (rest.length > LARGE_LENGTH) out.text(", ");
  }
}

export function printExtendedCommunities(value: Bytes, out: Emitter, field: BgpFields): void {
  for (let rest = value; rest.length > 0; rest = rest.from(EXTENDED_LENGTH)) {
    field.extCommunity(() => {
      const code = field.extType(rest.u8(0)) << 8 | field.extSubtype(rest.u8(1));
      out.print`\n\t    ${KINDS[code]?.[0] ?? "unknown extd community typecode"} (0x${hex(code, 4)}), Flags [${
        FLAGS.list(code)
      }]: `;
      printExtendedValue(rest, out, field);
    });
  }
}

function printExtendedValue(community: Bytes, out: Emitter, field: BgpFields): void {
  const print = KINDS[community.u16(0)]?.[1], value = community.window(2, EXTENDED_LENGTH - 2);
  if (print === undefined) out.text(hexBytes(field.extRaw(value.capturedBytes())));
  else print(value, out, field);
}

function printTwoByteAs(value: Bytes, out: Emitter, field: BgpFields): void {
  out.print`${field.extAs2(value.u16(0))}:${field.extNumber4(value.u32(2))} (= ${value.ipv4(2)})`;
}

function printFourByteAs(value: Bytes, out: Emitter, field: BgpFields): void {
  out.print`${asNumberText(out, field.extAs4(value.u32(0)))}:${field.extNumber2(value.u16(4))}`;
}

function printAddress(value: Bytes, out: Emitter, field: BgpFields): void {
  out.host(field.extAddress(value.ipv4(0)));
}

function printAddressAndNumber(value: Bytes, out: Emitter, field: BgpFields): void {
  out.print`${field.extAddress(value.ipv4(0))}:${field.extNumber2(value.u16(4))}`;
}

/** RFC 4577 section 4.2.6. */
function printOspfRouteType(value: Bytes, out: Emitter, field: BgpFields): void {
  const type = field.ospfRouteType(value.u8(4));
  out.print`area:${field.ospfArea(value.ipv4(0))}, router-type:${OSPF_ROUTE_TYPES.name(type)}, metric-type:`;
  out.print`${value.u8(5) & TYPE_2_METRIC ? "E2" : ""}${type === OSPF_EXTERNAL || type === OSPF_NSSA ? "E1" : ""}`;
}

/** RFC 4761 section 3.2.4. */
function printLayer2(value: Bytes, out: Emitter, field: BgpFields): void {
  out.print`${L2VPN_ENCAPSULATIONS.name(field.l2Encapsulation(value.u8(0)))}`;
  out.print` Control Flags [0x${hex(field.l2Flags(value.u8(1)), 2)}]:MTU ${field.l2Mtu(value.u16(2))}`;
}
