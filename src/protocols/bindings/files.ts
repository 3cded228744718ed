/** Where remote procedure calls and file services are found. */

import type { Tables } from "../../dissect/mod.ts";
import { afs } from "../rpc/afs/afs.ts";
import { rx, RX_PORTS } from "../rpc/afs/rx.ts";
import { nfs, NFS_PORT } from "../rpc/nfs/nfs.ts";
import { portmap, PORTMAP_PORT } from "../rpc/portmap.ts";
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
}
