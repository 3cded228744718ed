/** Where the protocols that tcpdump does not print are found. They give fields, and text with `--decode`. */

import type { Tables } from "../../dissect/mod.ts";
import { llmnr, LLMNR_PORT } from "../application/dns/dns.ts";
import { httpMessage } from "../application/http.ts";
import { tls, tlsHandshake } from "../security/tls/tls.ts";
import { gtp, GTP_USER_PORT } from "../tunnel/gtp.ts";

export function bindOptional(tables: Tables): void {
  const { tcpPort, udpPort } = tables;
  tcpPort.bindOptional(tls);
  tcpPort.bindOptional(httpMessage);
  tables.nested(tlsHandshake);
  udpPort.bind(llmnr, LLMNR_PORT);
  udpPort.bind(gtp, GTP_USER_PORT);
}
