import assert from "node:assert/strict";
import { bytes, text } from "../../testdata/recipes/_bytes.ts";
import {
  atEverySplit,
  brief,
  client,
  connection,
  recording,
  requestsOf,
  server,
  valuesOf,
} from "../support/streams.ts";

const GET = "GET / HTTP/1.1\r\n\r\n", OK = server("HTTP/1.1 204 OK\r\n\r\n");
const version2 = (start: string, ...rest) => {
  const content = bytes(rest);
  return bytes("0d0a0d0a000d0a515549540a", start, content.length.toString(16).padStart(4, "0"), content);
};

Deno.test("the PROXY headers of nginx and HAProxy name the clients that the server saw", async () => {
  const { truth, requests, values } = await recording("proxy", ["proxy.src.ipv4", "proxy.src.ipv6", "proxy.srcport"]);
  const [ipv4, ipv6, ports] = Object.values(values), addresses = [ipv4[0], ipv6[0], ipv4[1], ipv6[1]];
  assert.deepEqual(addresses.map((address, index) => `${address} ${ports[index]}`), truth.map(({ body }) => body));
  assert.deepEqual(requests.map(brief), truth.map(() => "GET /who 200"));
});

Deno.test("a PROXY header of version 1, at every split", async () => {
  const { requests, values } = await atEverySplit([client("PROXY TCP6 2001:db8::7 ::1 5 443\r\n", GET), OK], {
    fields: ["proxy.version", "proxy.src.ipv6", "proxy.dst.ipv6", "proxy.dstport"],
  });
  assert.deepEqual([requests.map(brief), ...Object.values(values)], [["GET / 204"], [1], ["2001:db8::7"], ["::1"], [
    443,
  ]]);
});

Deno.test("a PROXY header of version 2 with extensions, at every split", async () => {
  const header = version2(
    "2111",
    "c6336407 c0000202 0005 01bb",
    "010002",
    text("h2"),
    "20000b 01 00000000 220003",
    text("bob"),
  );
  const { requests, values } = await atEverySplit([client(header, GET), OK], {
    fields: ["proxy.src.ipv4", "proxy.srcport", "proxy.v2.tlv.type", "proxy.v2.tlv.ssl.cn"],
  });
  assert.deepEqual([requests.map(brief), ...Object.values(values)], [["GET / 204"], ["198.51.100.7"], [5], [1, 32], [
    "bob",
  ]]);
});

Deno.test("what follows a PROXY header without addresses, or with bad ones, is still read", async () => {
  const headers = ["PROXY UNKNOWN\r\n", "PROXY TCP4 1.2.3 1.2.3.4 1 2\r\n", version2("2000"), version2("2111", "00")];
  for (const header of headers) {
    const frames = connection([client(header), client(GET), OK]);
    assert.deepEqual((await requestsOf(frames)).map(brief), ["GET / 204"]);
    assert.deepEqual(await valuesOf(frames, ["proxy.src.ipv4"]), { "proxy.src.ipv4": [] });
  }
});
