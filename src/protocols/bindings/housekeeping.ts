/** Where the protocols are found that keep a network running. Any whole link has them, but few filtered captures do. */

import type { Tables } from "../../dissect/mod.ts";
import { dhcp } from "../application/dhcp/dhcp.ts";
import { dhcpv6 } from "../application/dhcpv6/dhcpv6.ts";
import { ntp } from "../application/ntp.ts";
import { igmp } from "../multicast/igmp.ts";
import { icmpv6 } from "../network/icmpv6/icmpv6.ts";
import { IpProtocol } from "../network/ip_protocol.ts";

/** False if they are bound already. */
export function bindHousekeeping({ ipProtocol, udpPort, known }: Tables): boolean {
  if (known.has(dhcp)) return false;
  ipProtocol.bind(icmpv6, IpProtocol.ICMPV6);
  ipProtocol.bind(igmp, IpProtocol.IGMP);
  udpPort.bind(dhcp, 67, 68);
  udpPort.bind(dhcpv6, 546, 547);
  udpPort.bind(ntp, 123);
  return true;
}
