/** Where remote procedure calls and file services are found. */

import type { Tables } from "../../dissect/mod.ts";
import { Sap } from "../link/llc.ts";
import { afs } from "../rpc/afs/afs.ts";
import { rx, RX_PORTS } from "../rpc/afs/rx.ts";
import { DATAGRAM_SERVICE_PORT, nbdgm } from "../rpc/netbios/datagram_service.ts";
import { NAME_SERVICE_PORT, nbns } from "../rpc/netbios/name_service.ts";
import { netbeui } from "../rpc/netbios/netbeui.ts";
import { DIRECT_SMB_PORT, directSmb, nbss, SESSION_SERVICE_PORT } from "../rpc/netbios/session_service.ts";
import { nfs, NFS_PORT } from "../rpc/nfs/nfs.ts";
import { portmap, PORTMAP_PORT } from "../rpc/portmap.ts";
import { browser } from "../rpc/smb/browser.ts";
import { smb } from "../rpc/smb/smb.ts";
import { smb2 } from "../rpc/smb/smb2.ts";
import { forcedRpc, nfsOverTcp, nfsOverUdp, portmapOverTcp, portmapOverUdp } from "../rpc/sunrpc.ts";
import { tftp } from "../rpc/tftp.ts";

export function bindFiles(tables: Tables): void {
  const { tcpPort, udpPort, udpType } = tables;
  udpPort.bind(nfsOverUdp, NFS_PORT);
  tcpPort.bind(nfsOverTcp, NFS_PORT);
  udpPort.bind(portmapOverUdp, PORTMAP_PORT);
  tcpPort.bind(portmapOverTcp, PORTMAP_PORT);
  udpType.bind(forcedRpc, "rpc");
  udpPort.bind(rx, ...RX_PORTS);
  tables.nested(nfs, portmap, afs);

  udpPort.bind(tftp, 69);
  udpType.bind(tftp, "tftp");

  udpPort.bind(nbns, NAME_SERVICE_PORT);
  udpPort.bind(nbdgm, DATAGRAM_SERVICE_PORT);
  tcpPort.bind(nbss, SESSION_SERVICE_PORT);
  tcpPort.bind(directSmb, DIRECT_SMB_PORT);
  tables.llcSap.bind(netbeui, Sap.NETBEUI);
  tables.nested(smb, smb2, browser);
}
