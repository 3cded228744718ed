import { Tables } from "../dissect/tables.ts";
import { bindCore, BROADCOM_LI_PORT } from "./bindings/core.ts";
import { KIP_PORTS, TCP_PRECEDENCE, UDP_PRECEDENCE } from "./bindings/port_precedence.ts";

const MULTIPATH_OPTION = 30;
/** These have fields and no text, and so no place in the order of precedence. */
const KERBEROS_PORT = 88, PORTMAP_PORT = 111;

/**
 * The dispatch tables with the protocols of everyday traffic, which load in a fraction of the time that all take.
 * A packet that may need any other is postponed, until that has been bound.
 */
export function createEverydayTables(): Tables {
  const tables = new Tables();
  tables.tcpPort.precedence = TCP_PRECEDENCE;
  tables.udpPort.precedence = UDP_PRECEDENCE;
  tables.postponeUnbound({
    tcpPorts: [...TCP_PRECEDENCE, KERBEROS_PORT, PORTMAP_PORT],
    udpPorts: [...UDP_PRECEDENCE, ...KIP_PORTS, PORTMAP_PORT].filter((port) => port !== BROADCOM_LI_PORT),
    tcpOptions: [MULTIPATH_OPTION],
  });
  bindCore(tables);
  return tables;
}
