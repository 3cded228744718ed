import { Tables } from "../dissect/tables.ts";
import { bindBridging } from "./bindings/bridging.ts";
import { bindControl } from "./bindings/control.ts";
import { bindCore } from "./bindings/core.ts";
import { bindLinks } from "./bindings/links.ts";
import { TCP_PRECEDENCE, UDP_PRECEDENCE } from "./bindings/port_precedence.ts";
import { bindRouting } from "./bindings/routing.ts";
import { bindTunnels } from "./bindings/tunnels.ts";

/** The dispatch tables, with every protocol bound. */
export function createTables(): Tables {
  const tables = new Tables();
  tables.tcpPort.precedence = TCP_PRECEDENCE;
  tables.udpPort.precedence = UDP_PRECEDENCE;
  bindCore(tables);
  bindLinks(tables);
  bindBridging(tables);
  bindTunnels(tables);
  bindControl(tables);
  bindRouting(tables);
  return tables;
}
