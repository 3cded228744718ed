/** Where tunnels, and the transports besides TCP and UDP, are found. */

import type { Tables } from "../../dissect/mod.ts";
import { EtherType } from "../link/ether_type.ts";
import { IpProtocol } from "../network/ip_protocol.ts";
import { networkDisk } from "../network/network_disk.ts";
import { dccp } from "../transport/dccp/dccp.ts";
import { M3UA_PAYLOAD } from "../transport/sctp/data.ts";
import { m3ua } from "../transport/sctp/m3ua.ts";
import { sctp } from "../transport/sctp/sctp.ts";
import { multipath } from "../transport/tcp/multipath.ts";
import { erspan } from "../tunnel/erspan.ts";
import { geneve } from "../tunnel/geneve.ts";
import { gre } from "../tunnel/gre.ts";
import { ipcomp } from "../tunnel/ipcomp.ts";
import { ipv6Mobility } from "../tunnel/ipv6_mobility.ts";
import { l2tp } from "../tunnel/l2tp/l2tp.ts";
import { lwapp, LWAPP_CONTROL_PORT, LWAPP_DATA_PORT } from "../tunnel/lwapp.ts";
import { mobileIp } from "../tunnel/mobile_ip.ts";
import { mpls } from "../tunnel/mpls.ts";
import { nhrp } from "../tunnel/nhrp.ts";
import { nsh } from "../tunnel/nsh.ts";
import { otv } from "../tunnel/otv.ts";
import { pptp } from "../tunnel/pptp.ts";
import { vxlan, vxlanGpe } from "../tunnel/vxlan.ts";
import { wccpRedirect } from "../tunnel/wccp.ts";

export function bindTunnels(tables: Tables): void {
  const { etherType, ipProtocol, tcpPort, udpPort } = tables;
  etherType.bind(mpls, EtherType.MPLS, EtherType.MPLS_MULTICAST);
  etherType.bind(nsh, EtherType.NSH);

  ipProtocol.bind(gre, 47);
  ipProtocol.bind(mobileIp, 55);
  ipProtocol.bind(ipv6Mobility, 62, 135);
  ipProtocol.bind(networkDisk, 77);
  ipProtocol.bind(ipcomp, 108);
  tables.nested(erspan, nhrp, wccpRedirect);

  tcpPort.bind(pptp, 1723);
  udpPort.bind(l2tp, 1701);
  udpPort.bind(vxlan, 4789);
  tables.udpType.bind(vxlan, "vxlan");
  udpPort.bind(vxlanGpe, 4790);
  udpPort.bind(geneve, 6081);
  udpPort.bind(mpls, 6635);
  udpPort.bind(otv, 8472);
  udpPort.bind(lwapp, LWAPP_DATA_PORT, LWAPP_CONTROL_PORT);

  ipProtocol.bind(dccp, IpProtocol.DCCP);
  ipProtocol.bind(sctp, IpProtocol.SCTP);
  tables.sctpPayload.bind(m3ua, M3UA_PAYLOAD);
  tables.tcpOption.bind(multipath, 30);
}
