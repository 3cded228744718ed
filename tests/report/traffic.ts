/** Connections that go well or badly in each way that a finding tells of. */

import { FROM_SERVER, overIpv4, tcp } from "../../testdata/recipes/_frames.ts";
import { client, connection, server } from "../support/streams.ts";

const SYN = 0x02, RESET_ACK = 0x14;

export const range = (count: number, first = 0) => Array.from({ length: count }, (_, index) => first + index);

export const syn = (clientPort: number, port: number) => overIpv4(6, tcp(clientPort, port, "", { flags: SYN, seq: 1 }));

export const refused = (clientPort: number, port = 81) => [
  syn(clientPort, port),
  overIpv4(6, tcp(port, clientPort, "", { flags: RESET_ACK, seq: 0, ack: 2 }), FROM_SERVER),
];

/** The turns of one HTTP request, whose answer comes `seconds` late. */
export const exchange = (path: string, status = 200, seconds = 0) => [
  client(`GET ${path} HTTP/1.1\r\nHost: shop.example\r\n\r\n`),
  seconds,
  server(`HTTP/1.1 ${status} Words\r\nContent-Length: 2\r\n\r\nok`),
];

export const served = (clientPort: number, port = 80) => connection(exchange("/"), { clientPort, port });
