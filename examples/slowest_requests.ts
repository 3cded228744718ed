/**
 * Prints the five slowest requests of a capture, inside TLS too if it is given a key log.
 *
 *     deno run --allow-read=testdata examples/slowest_requests.ts testdata/tls13.pcap testdata/tls13.keys
 */

import { type RequestRecord, requests } from "../mod.ts";

const [capture, keyLog] = Deno.args;
let slowest: RequestRecord[] = [];
for await (const request of requests(capture, { keyLog, where: "request.duration" })) {
  slowest = [...slowest, request].sort((left, right) => right.duration! - left.duration!).slice(0, 5);
}
// JSON keeps a target's control characters away from the terminal.
for (const { duration, protocol, operation, target, status } of slowest) {
  console.log(`${(duration! * 1000).toFixed(1)} ms`, JSON.stringify([protocol, operation, target, status]));
}
