/** Where the protocols that tcpdump does not print are found. They give fields, and text with `--decode`. */

import type { Tables } from "../../dissect/mod.ts";
import { llmnr, LLMNR_PORT } from "../application/dns/dns.ts";
import { httpMessage } from "../application/http.ts";
import { quic } from "../security/quic/quic.ts";
import { tls, tlsHandshake } from "../security/tls/tls.ts";
import { gtp, GTP_USER_PORT } from "../tunnel/gtp.ts";

/** Fields need these from the start, so they may be bound already when the rest are. */
export function bindOptional(tables: Tables): void {
  const { tcpPort, udpPort, udpType, known } = tables;
  if (known.has(tls)) return;
  tcpPort.bindOptional(tls);
  tcpPort.bindOptional(httpMessage);
  tables.nested(tlsHandshake);
  udpPort.bindOptional(quic);
  udpType.bind(quic, "quic");
  udpPort.bind(llmnr, LLMNR_PORT);
  udpPort.bind(gtp, GTP_USER_PORT);
}
