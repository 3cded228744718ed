/** Subsequent address family identifiers: the IANA registry. */

import { valueNames } from "../../../dissect/mod.ts";
import { ADDRESS_FAMILY_NAMES } from "../../common/address_family.ts";

export const Safi = {
  UNICAST: 1,
  MULTICAST: 2,
  BOTH: 3,
  LABELED: 4,
  MULTICAST_VPN: 5,
  VPLS: 65,
  MDT: 66,
  VPN_UNICAST: 128,
  VPN_MULTICAST: 129,
  VPN_BOTH: 130,
  ROUTE_TARGET: 132,
} as const;

export const SAFI_NAMES = valueNames({
  0: "Reserved",
  [Safi.UNICAST]: "Unicast",
  [Safi.MULTICAST]: "Multicast",
  [Safi.BOTH]: "Unicast+Multicast",
  [Safi.LABELED]: "labeled Unicast",
  [Safi.MULTICAST_VPN]: "Multicast VPN",
  64: "Tunnel",
  [Safi.VPLS]: "VPLS",
  [Safi.MDT]: "MDT",
  70: "EVPN",
  [Safi.VPN_UNICAST]: "labeled VPN Unicast",
  [Safi.VPN_MULTICAST]: "labeled VPN Multicast",
  [Safi.VPN_BOTH]: "labeled VPN Unicast+Multicast",
  [Safi.ROUTE_TARGET]: "Route Target Routing Information",
});

export function familyText(afi: number, safi: number): string {
  return `AFI ${ADDRESS_FAMILY_NAMES.name(afi)} (${afi}), SAFI ${SAFI_NAMES.name(safi)} (${safi})`;
}
