/** A pcap stream of HTTP/1 of any size, made as it is read. */

import { CLIENT, MSS, pcapOf, SERVER, TcpPeers } from "../scripts/support/peers.ts";
import { text, zeros } from "../testdata/recipes/_bytes.ts";

export interface HttpTraffic {
  /** Each comes from another address. */
  readonly connections: number;
  readonly requestsEach: number;
  readonly bodyLength: number;
}

const MICROSECONDS_APART = 20;
const REQUEST = text("GET /users/42?full=1 HTTP/1.1\r\nHost: api.example\r\nAccept: */*\r\n\r\n");

export function generateHttp(traffic: HttpTraffic): Generator<Uint8Array> {
  return pcapOf(framesOf(traffic), MICROSECONDS_APART);
}

function* framesOf({ connections, requestsEach, bodyLength }: HttpTraffic): Generator<Uint8Array> {
  const head = text(`HTTP/1.1 200 OK\r\nContent-Length: ${bodyLength}\r\n\r\n`);
  const full = zeros(MSS), rest = zeros(bodyLength % MSS);
  for (let client = 0; client < connections; client++) {
    const peers = new TcpPeers(client, 80);
    yield* peers.open();
    for (let count = 0; count < requestsEach; count++) {
      yield peers.segment(CLIENT, REQUEST);
      yield peers.segment(SERVER, head);
      for (let left = bodyLength; left > 0; left -= MSS) yield peers.segment(SERVER, left >= MSS ? full : rest);
    }
    yield* peers.close();
  }
}
