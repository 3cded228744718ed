/** Where the unicast routing protocols are found. */

import type { Tables } from "../../dissect/mod.ts";
import { Sap } from "../link/llc.ts";
import { BsdFamily } from "../link/null.ts";
import { ahcp } from "../routing/ahcp.ts";
import { aodv } from "../routing/aodv.ts";
import { babel } from "../routing/babel/babel.ts";
import { bgp } from "../routing/bgp/bgp.ts";
import { egp } from "../routing/egp.ts";
import { eigrp } from "../routing/eigrp.ts";
import { hncp } from "../routing/hncp/hncp.ts";
import { igrp } from "../routing/igrp.ts";
import { isis } from "../routing/isis/isis.ts";
import { lisp } from "../routing/lisp.ts";
import { olsr } from "../routing/olsr.ts";
import { clnp } from "../routing/osi/clnp.ts";
import { esis } from "../routing/osi/esis.ts";
import { osi, paddedOsi } from "../routing/osi/osi.ts";
import { ospf } from "../routing/ospf/ospf.ts";
import { rip } from "../routing/rip.ts";
import { ripng } from "../routing/ripng.ts";
import { rpkiRtr } from "../routing/rpki_rtr.ts";
import { ah } from "../security/ah.ts";

export function bindRouting(tables: Tables): void {
  const { ipProtocol, tcpPort, udpPort } = tables;
  tables.llcSap.bind(osi, Sap.OSI);
  tables.addressFamily.bind(osi, BsdFamily.ISO);
  tables.etherType.bind(paddedOsi, 0xfefe);
  tables.nested(clnp, esis, isis);

  ipProtocol.bind(egp, 8);
  ipProtocol.bind(igrp, 9);
  ipProtocol.bind(ah, 51);
  ipProtocol.bind(eigrp, 88);
  ipProtocol.bind(ospf, 89);

  tcpPort.bind(bgp, 179);
  tcpPort.bind(rpkiRtr, 323);

  udpPort.bind(rip, 520);
  udpPort.bind(ripng, 521);
  udpPort.bind(aodv, 654);
  tables.udpType.bind(aodv, "aodv");
  udpPort.bind(olsr, 698);
  udpPort.bind(lisp, 4342);
  udpPort.bind(ahcp, 5359);
  udpPort.bind(babel, 6696, 6697);
  udpPort.bind(hncp, 8231);
}
