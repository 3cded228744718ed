/** Where management, accounting and time protocols are found. */

import type { Tables } from "../../dissect/mod.ts";
import { kerberos, kerberosOverTcp } from "../management/kerberos.ts";
import { lwres } from "../management/lwres.ts";
import { netflow } from "../management/netflow.ts";
import { ptp } from "../management/ptp.ts";
import { radius } from "../management/radius/radius.ts";
import { sflow } from "../management/sflow/sflow.ts";
import { snmp } from "../management/snmp/snmp.ts";
import { syslog } from "../management/syslog.ts";
import { timed } from "../management/timed.ts";
import { whois, WHOIS_PORT } from "../management/whois.ts";

export function bindManagement({ etherType, tcpPort, udpPort, udpType }: Tables): void {
  udpPort.bind(snmp, 161, 162);
  udpType.bind(snmp, "snmp");
  udpPort.bind(radius, 1645, 1646, 1700, 1812, 1813, 3799);
  udpType.bind(radius, "radius");
  udpPort.bind(kerberos, 88, 750);
  tcpPort.bind(kerberosOverTcp, 88);
  udpPort.bind(syslog, 514);
  udpPort.bind(sflow, 6343);
  udpType.bind(netflow, "cnfp");
  udpPort.bind(ptp, 319, 320);
  udpType.bind(ptp, "ptp");
  etherType.bind(ptp, 0x88f7);
  udpPort.bind(timed, 525);
  udpPort.bind(lwres, 921);
  tcpPort.bind(whois, WHOIS_PORT);
}
