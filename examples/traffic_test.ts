/**
 * Assertions about your own traffic.
 *
 *     deno test --allow-read=capture.pcap examples/traffic_test.ts -- capture.pcap
 */

import assert from "node:assert/strict";
import { compileWhere, openSavefile, TcpSessionizer } from "../mod.ts";

await using file = await openSavefile(Deno.args[0]);
const packets = await Array.fromAsync(file);

Deno.test("there is no plain-text HTTP", () => {
  assert.equal(packets.filter(compileWhere("http").matches).length, 0);
});

Deno.test("every handshake completes", async () => {
  const { streams } = await new TcpSessionizer().addAll(packets);
  assert.deepEqual(
    streams.filter((session) => session.get<string>("state").startsWith("syn")).map(({ key }) => key),
    [],
  );
});
