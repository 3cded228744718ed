/** A pcap stream of HTTP/1 of any size, made as it is read. Checksums are not kept right, since nothing here checks them. */

import { encodePcap } from "../scripts/support/pcap.ts";
import { text, zeros } from "../testdata/recipes/_bytes.ts";
import { FROM_SERVER, overIpv4, tcp } from "../testdata/recipes/_frames.ts";

export interface HttpTraffic {
  /** Each comes from another address. */
  readonly connections: number;
  readonly requestsEach: number;
  readonly bodyLength: number;
}

const FIN_ACK = 0x11, SYN = 0x02, SYN_ACK = 0x12, ACK = 0x10, MSS = 1460, CHUNK = 1 << 20, RECORD_HEADER = 16;
/** Offsets in a frame. */
const SOURCE = 26, DESTINATION = 30, SEQUENCE = 38, ACKNOWLEDGEMENT = 42;
const FIRST_CLIENT = 0x0a000000, FIRST_SECOND = 1_700_000_000, MICROSECONDS_APART = 20;

/** A frame to copy, and how many sequence numbers it takes. */
function template(isClient: boolean, flags: number, payload: Uint8Array = zeros(0)) {
  const segment = tcp(isClient ? 40000 : 80, isClient ? 80 : 40000, payload, { flags });
  return {
    isClient,
    frame: overIpv4(6, segment, isClient ? {} : FROM_SERVER),
    size: payload.length + Number(flags !== ACK),
  };
}

export function* generateHttp({ connections, requestsEach, bodyLength }: HttpTraffic): Generator<Uint8Array> {
  const opening = [template(true, SYN), template(false, SYN_ACK)], full = template(false, ACK, zeros(MSS));
  const closing = [template(true, FIN_ACK), template(false, FIN_ACK), template(true, ACK)];
  const request = template(
    true,
    ACK,
    text("GET /users/42?full=1 HTTP/1.1\r\nHost: api.example\r\nAccept: */*\r\n\r\n"),
  );
  const head = template(false, ACK, text(`HTTP/1.1 200 OK\r\nContent-Length: ${bodyLength}\r\n\r\n`));
  const rest = template(false, ACK, zeros(bodyLength % MSS));
  function* templates() {
    yield* opening;
    for (let count = 0; count < requestsEach; count++) {
      yield* [request, head];
      for (let left = bodyLength; left > 0; left -= MSS) yield left >= MSS ? full : rest;
    }
    yield* closing;
  }

  yield encodePcap(1, []);
  let chunk = new Uint8Array(CHUNK), view = new DataView(chunk.buffer), end = 0, microseconds = 0;
  for (let client = 0; client < connections; client++) {
    const next = [0, 0];
    for (const { isClient, frame, size } of templates()) {
      if (end + RECORD_HEADER + frame.length > CHUNK) {
        yield chunk.subarray(0, end);
        view = new DataView((chunk = new Uint8Array(CHUNK)).buffer);
        end = 0;
      }
      microseconds += MICROSECONDS_APART;
      const header = [FIRST_SECOND + Math.floor(microseconds / 1e6), microseconds % 1e6, frame.length, frame.length];
      header.forEach((value, index) => view.setUint32(end + 4 * index, value, true));
      chunk.set(frame, end += RECORD_HEADER);
      view.setUint32(end + (isClient ? SOURCE : DESTINATION), FIRST_CLIENT + client);
      view.setUint32(end + SEQUENCE, next[Number(isClient)]);
      view.setUint32(end + ACKNOWLEDGEMENT, next[Number(!isClient)]);
      next[Number(isClient)] += size;
      end += frame.length;
    }
  }
  yield chunk.subarray(0, end);
}
