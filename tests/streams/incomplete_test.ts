/** A capture that is cut, lossy or out of order gives records that say less, and never a failure that did not happen. */

import assert from "node:assert/strict";
import { readPackets } from "../../scripts/support/pcap.ts";
import { bytes, text, u16, u32 } from "../../testdata/recipes/_bytes.ts";
import { clientHello, serverHello, tlsRecord } from "../../testdata/recipes/_tls.ts";
import { runOnPackets, testdata, timed } from "../support/packets.ts";
import { brief, client, connection, lost, requestsOf, server } from "../support/streams.ts";
import { keysOf } from "../support/tls.ts";

/** The length of Ethernet, IPv4 and TCP, and where the last byte of the source address is. */
const HEADERS_LENGTH = 54, SOURCE_END = 29;
/** The length of a recorded segment without data. */
const BARE_LENGTH = 66;
const NO_CONTENT = "HTTP/1.1 204 No Content\r\n\r\n";
const sealed = (length) => tlsRecord(23, "ee".repeat(length));
const briefs = async (frames) => (await requestsOf(frames)).map(brief);
const cutTo = (length, packets) => packets.map((packet) => ({ ...packet, data: packet.data.subarray(0, length) }));
const withPayloads = (length, frames) => cutTo(HEADERS_LENGTH + length, timed(...frames));

Deno.test("a start line that the snapshot length has cut gives what it has, and a warning", async () => {
  const turns = ["/first/long/target", "/second/long/target"]
    .flatMap((target) => [client(`GET ${target} HTTP/1.1\r\n\r\n`), server(NO_CONTENT)]);
  const packets = withPayloads(14, connection(turns));
  assert.deepEqual(await briefs(packets), ["GET /first/lon 204 (partial)", "GET /second/lo 204 (partial)"]);
  assert.match((await runOnPackets(packets, ["--requests"])).stderr, /snapshot length cut short.*: 4\n/);
  assert.doesNotMatch((await runOnPackets(packets, ["--flows"])).stderr, /WARNING/);
});

Deno.test("a name that the snapshot length has cut is not taken for a whole one", async () => {
  const parameters = text("user\0ann\0database\0bookshop\0\0");
  const login = connection([client(u32(8 + parameters.length), u16(3, 0), parameters)]);
  const recordAt = async (length) => (await requestsOf(withPayloads(length, login)))[0];
  const logins = [await recordAt(15), await recordAt(30), await recordAt(35)];
  assert.deepEqual(logins.map(({ target, host }) => [target, host]), [[null, null], ["ann", null], [
    "ann",
    "bookshop",
  ]]);
});

Deno.test("a request whose end is lost is partial, though its answer comes before the gap shows", async () => {
  const head = "PUT / HTTP/1.1\r\nContent-Length: 4\r\n\r\n";
  const [record] = await requestsOf(connection([client(head, "ab"), lost(client("cd")), server(NO_CONTENT)]));
  assert.deepEqual([brief(record), record.request_bytes], ["PUT / 204 (partial)", null]);
  // A server that answers early has not read more than the capture has.
  assert.deepEqual(await briefs(connection([client(head, "ab"), server(NO_CONTENT), client("cd")])), ["PUT / 204"]);
});

Deno.test("a request that is captured after its answer has not gone unanswered", async () => {
  const frames = connection([client("GET / HTTP/1.1\r\n\r\n"), server(NO_CONTENT)]);
  assert.deepEqual(await briefs(frames.toSpliced(3, 2, frames[4], frames[3])), ["GET / (partial)"]);
});

Deno.test("a handshake whose answer begins among lost bytes has no wait", async () => {
  const [record] = await requestsOf(connection([
    client(tlsRecord(22, clientHello("a.example"))),
    lost(server(tlsRecord(22, serverHello()))),
    server(sealed(80)),
    client(sealed(53)),
  ]));
  assert.deepEqual([record.ended, record.wait, record.response_bytes], ["partial", null, null]);
});

Deno.test("after a gap, a value that looks like another protocol is still a value", async () => {
  const turns = [
    client("*1\r\n$4\r\nPING\r\n"),
    server("+PONG\r\n"),
    lost(client("*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$18\r\n")),
    client("GET / HTTP/1.1\r\n\r\n\r\n"),
    server("+OK\r\n"),
  ];
  assert.deepEqual(await briefs(connection(turns)), ["PING OK"]);
});

Deno.test("PostgreSQL's consent to TLS is understood without the request for it", async () => {
  const turns = [
    lost(client(bytes("00000008 04d2162f"))),
    server("S"),
    client(tlsRecord(22, clientHello("db.example"))),
    server(tlsRecord(22, serverHello()), sealed(30)),
    client(sealed(53)),
  ];
  assert.deepEqual(await briefs(connection(turns, { port: 5432 })), ["HANDSHAKE db.example OK"]);
});

for (const name of ["tls12", "tls13"]) {
  Deno.test(`no lost packet, lost side or snapshot length makes a failure in ${name}`, async () => {
    const packets = await readPackets(testdata(name));
    const failuresOf = async (packets) =>
      (await requestsOf(packets, "--keylog", keysOf(name))).filter(({ failed }) => failed).map(brief);
    const real = (await failuresOf(packets)).map((failure) => failure.replace(" (partial)", ""));
    const isFromServer = ({ data }) => data[SOURCE_END] === packets[1].data[SOURCE_END];
    const damaged = [
      packets.filter(isFromServer),
      packets.filter((packet) => !isFromServer(packet)),
      ...[96, 128, 160, 200, 256, 400, 1000].map((length) => cutTo(length, packets)),
      ...packets.flatMap(({ length }, index) => length > 100 ? [packets.toSpliced(index, 1)] : []),
    ];
    for (const capture of damaged) {
      const failures = (await failuresOf(capture)).map((failure) => failure.replace(" (partial)", ""));
      assert.deepEqual(failures.filter((failure) => !real.includes(failure)), []);
    }
  });
}

Deno.test("an answer that ends too early to be recognised is not silence", async () => {
  const turns = [client("GET / HTTP/1.1\r\n\r\n"), server("HTT")];
  assert.deepEqual(await briefs(connection(turns)), ["GET / (partial)"]);
});

Deno.test("a QUIC handshake that lacks a part of the server's flight is partial", async () => {
  const packets = await readPackets(testdata("http3"));
  const [handshake] = await requestsOf(packets.toSpliced(1, 1), "--keylog", keysOf("http3"));
  assert.equal(brief(handshake), "HANDSHAKE localhost OK (partial)");
});

/** That a request failed, and the sizes of one whose sender speaks more than once. */
function claimsIn({ srcport, operation, status, failed, ended, request_bytes, response_bytes }) {
  // An error whose request is unknown has no operation, or in AMQP is a record of its own.
  const isFailure = failed && operation !== null && !operation.endsWith(".close");
  const isInParts = ended === "complete" && status && /^(LOGIN|COPY|LOAD|PUBLISH|basic\.publish)$/.test(operation);
  return [
    ...isFailure ? [`${srcport} ${operation} failed with ${status}`] : [],
    ...isInParts ? [`${srcport} ${operation} took ${request_bytes} and ${response_bytes} bytes`] : [],
  ];
}

for (const name of ["pgsql", "mysql", "sql_tls", "redis", "mqtt", "amqp"]) {
  Deno.test(`no packet that is lost or late makes a failure or a wrong size in ${name}`, async () => {
    const packets = await readPackets(testdata(name)), keys = name === "sql_tls" ? ["--keylog", keysOf(name)] : [];
    const claimsOf = async (packets) => (await requestsOf(packets, ...keys)).flatMap(claimsIn);
    const real = new Set(await claimsOf(packets));
    assert.ok(real.size > 0);
    for (const [index, packet] of packets.slice(0, -1).entries()) {
      if (packet.length <= BARE_LENGTH) continue;
      for (const capture of [packets.toSpliced(index, 1), packets.toSpliced(index, 2, packets[index + 1], packet)]) {
        assert.deepEqual((await claimsOf(capture)).filter((claim) => !real.has(claim)), [], `packet ${index + 1}`);
      }
    }
  });
}
