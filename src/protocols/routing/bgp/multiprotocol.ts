/** The attributes that carry routes of any address family: RFC 4760. */

import type { Bytes, Emitter } from "../../../dissect/mod.ts";
import { ADDRESS_FAMILY_NAMES, AddressFamily } from "../../common/address_family.ts";
import { cutShort } from "../../common/faults.ts";
import { IPV4_BITS, IPV4_LENGTH, IPV6_BITS, IPV6_LENGTH } from "../../common/prefix.ts";
import { RD_LENGTH, routeDistinguisherText } from "../../common/route_distinguisher.ts";
import { nsapText } from "../osi/nsap.ts";
import { Safi, SAFI_NAMES } from "./families.ts";
import type { BgpFields } from "./fields.ts";
import { printDistributionTree, printMulticastRoute } from "./multicast_vpn.ts";
import {
  hasPathIds,
  PATH_ID_LENGTH,
  prefixRoute,
  printLayer2Route,
  printRouteTarget,
  type RoutePrinter,
} from "./routes.ts";

const FAMILY_LENGTH = 3, LAST_STANDARD_SAFI = 128;
/** NSAPs that embed an IP address: RFC 986 for IPv4, and RFC 1888 for IPv6. */
const EMBEDS_IPV4 = 0x47000601, EMBEDS_IPV6 = 0x350000;

interface Family {
  readonly afi: number;
  readonly printRoute: RoutePrinter;
  /** Whether next hops begin with a route distinguisher. */
  readonly isVpn?: boolean;
  /** The longest prefix, where routes may have path identifiers. */
  readonly addPathBits?: number;
}

function familyOf(afi: number, safi: number): Family | undefined {
  const { IPV4, IPV6, NSAP, VPLS, LAYER_2_VPN } = AddressFamily;
  const isPlain = safi >= Safi.UNICAST && safi <= Safi.BOTH, isVpn = safi >= Safi.VPN_UNICAST && safi <= Safi.VPN_BOTH;
  if (afi === LAYER_2_VPN ? isVpn : afi === VPLS && safi === Safi.VPLS) return { afi, printRoute: printLayer2Route };
  if (afi !== IPV4 && afi !== IPV6 && afi !== NSAP) return;
  if (isVpn) return { afi, isVpn, printRoute: prefixRoute(afi, { hasLabel: true, hasDistinguisher: true }) };
  if (isPlain) {
    return {
      afi,
      printRoute: prefixRoute(afi, {}),
      addPathBits: afi === NSAP ? undefined : afi === IPV4 ? IPV4_BITS : IPV6_BITS,
    };
  }
  if (safi === Safi.LABELED && afi !== NSAP) return { afi, printRoute: prefixRoute(afi, { hasLabel: true }) };
  if (afi !== IPV4) return;
  if (safi === Safi.MULTICAST_VPN) return { afi, printRoute: printMulticastRoute };
  if (safi === Safi.MDT) return { afi, printRoute: printDistributionTree };
  if (safi === Safi.ROUTE_TARGET) return { afi, printRoute: printRouteTarget };
}

export function printReachable(value: Bytes, out: Emitter, field: BgpFields): boolean | void {
  if (value.length < FAMILY_LENGTH) return cutShort(out);
  const family = printFamily(value, out, field.reachAfi(value.u16(0)), field.reachSafi(value.u8(2)));
  if (family === undefined) return;
  if (value.length === FAMILY_LENGTH) return cutShort(out);
  const nextHops = value.window(FAMILY_LENGTH + 1, value.u8(FAMILY_LENGTH));
  if (FAMILY_LENGTH + 1 + nextHops.length > value.length) return cutShort(out);
  if (nextHops.length > 0) out.text("\n\t    nexthop: ");
  for (let rest = nextHops; rest.length > 0; rest = rest.from(printNextHop(rest, out, field, family))) {
    if (rest !== nextHops) out.text(", ");
  }
  out.print`, nh-length: ${nextHops.length}`;

  // RFC 2858 had subnetwork points of attachment here.
  let at = FAMILY_LENGTH + 1 + nextHops.length;
  const count = field.snpaCount(value.u8(at++));
  if (count === 0) out.text(", no SNPA");
  else out.print`\n\t    ${count} SNPA`;
  for (let index = 0; index < count; index++, at += 1 + value.u8(at)) out.print`\n\t      ${value.u8(at)} bytes`;
  if (at > value.length) return cutShort(out);
  return printRoutes(value.from(at), out, field, { ...family, isWithdrawn: false });
}

export function printUnreachable(value: Bytes, out: Emitter, field: BgpFields): boolean | void {
  const family = printFamily(value, out, field.unreachAfi(value.u16(0)), field.unreachSafi(value.u8(2)));
  if (family === undefined) return;
  if (value.length === FAMILY_LENGTH) out.text("\n\t      End-of-Rib Marker (empty NLRI)");
  return printRoutes(value.from(FAMILY_LENGTH), out, field, { ...family, isWithdrawn: true });
}

function printFamily(value: Bytes, out: Emitter, afi: number, safi: number): Family | undefined {
  out.print`\n\t    AFI: ${ADDRESS_FAMILY_NAMES.name(afi, "Unknown AFI")} (${afi}), `;
  out.print`${safi > LAST_STANDARD_SAFI ? "vendor specific " : ""}SAFI: ${
    SAFI_NAMES.name(safi, "Unknown SAFI")
  } (${safi})`;
  const family = familyOf(afi, safi);
  if (family !== undefined) return family;
  out.print`\n\t    no AFI ${afi} / SAFI ${safi} decoder`;
  if (out.verbosity <= 1) out.hexDump(value, "\n\t    ");
}

/** Returns how many bytes it took. */
function printNextHop(data: Bytes, out: Emitter, field: BgpFields, { afi, isVpn }: Family): number {
  const address = data.from(isVpn ? RD_LENGTH : 0), isNsap = afi === AddressFamily.NSAP;
  const size = afi === AddressFamily.IPV6 ? IPV6_LENGTH : isNsap ? Math.max(1, address.length) : IPV4_LENGTH;
  if (address.length < size) {
    out.invalid("invalid len");
    return data.length;
  }
  if (isVpn) out.print`RD: ${routeDistinguisherText(data, out, field.nextHopRd)}, `;
  if (!isNsap) out.host(size === IPV4_LENGTH ? field.nextHop4(address.ipv4(0)) : field.nextHop6(address.ipv6(0)));
  else {
    out.print`${field.nextHopNsap(nsapText(address))}`;
    if (isVpn && address.u32(0) === EMBEDS_IPV4) out.print` = ${address.ipv4(4)}`;
    else if (isVpn && address.u24(0) === EMBEDS_IPV6) out.print` = ${address.ipv6(3)}`;
  }
  return data.length - address.length + size;
}

function printRoutes(
  data: Bytes,
  out: Emitter,
  field: BgpFields,
  family: Family & { isWithdrawn: boolean },
): boolean | void {
  const { printRoute, addPathBits, isWithdrawn } = family;
  const idLength = addPathBits !== undefined && hasPathIds(data, addPathBits) ? PATH_ID_LENGTH : 0;
  for (let rest = data; rest.length > 0;) {
    const size = field.route(() => {
      const size = printRoute(rest.from(idLength), out, field, isWithdrawn);
      if (idLength > 0 && typeof size === "number") out.print`   Path Id: ${field.nlriPathId(rest.u32(0))}`;
      return size;
    });
    if (size === "short") return cutShort(out);
    if (size === "illegal") return out.invalid("\n\t    (illegal prefix length)");
    rest = rest.from(idLength + size);
    if (rest.length < 0) return cutShort(out);
  }
}
