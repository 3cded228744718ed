/** Where the applications beyond the everyday ones are found. */

import type { Tables } from "../../dissect/mod.ts";
import { beep, BEEP_PORT } from "../application/beep.ts";
import { epgm, pgm, PGM_PROTOCOL } from "../application/pgm/pgm.ts";
import { resp } from "../application/resp.ts";
import { rtcp, rtp, vat, VAT_PORT } from "../application/rtp.ts";
import { rtsp, sip } from "../application/session_control.ts";
import { someip, SOMEIP_PORT } from "../application/someip.ts";
import { telnet } from "../application/telnet.ts";
import { whiteboard, WHITEBOARD_PORT } from "../application/whiteboard.ts";
import { zephyr, ZEPHYR_PORTS } from "../application/zephyr.ts";
import { zmtp, zmtpDatagram } from "../application/zmtp.ts";

export function bindApplications(tables: Tables): void {
  const { ipProtocol, tcpPort, udpPort, tcpType, udpType } = tables;
  tcpPort.bind(telnet, 23);
  tcpPort.bind(rtsp, 554, 8554);
  tcpPort.bind(resp, 6379);
  tcpPort.bind(beep, BEEP_PORT);
  udpPort.bind(sip, 5060);
  udpPort.bind(someip, SOMEIP_PORT);
  udpPort.bind(zephyr, ...ZEPHYR_PORTS);
  udpPort.bindDestination(vat, VAT_PORT);
  udpPort.bindDestination(whiteboard, WHITEBOARD_PORT);
  ipProtocol.bind(pgm, PGM_PROTOCOL);

  tcpType.bind(resp, "resp");
  tcpType.bind(zmtp, "zmtp1");
  udpType.bind(rtp, "rtp");
  udpType.bind(rtcp, "rtcp");
  udpType.bind(vat, "vat");
  udpType.bind(whiteboard, "wb");
  udpType.bind(someip, "someip");
  udpType.bind(epgm, "pgm", "pgm_zmtp1");
  tables.nested(zmtpDatagram);
}
