import assert from "node:assert/strict";
import { readPackets } from "../../scripts/support/pcap.ts";
import { bytes } from "../../testdata/recipes/_bytes.ts";
import { KEY_LOG, RECORDS } from "../../testdata/recipes/_rfc8448.ts";
import { Folder } from "../support/folder.ts";
import * as http2 from "../support/http2.ts";
import { runOnPackets, testdata, timed } from "../support/packets.ts";
import { runOn } from "../support/run.ts";
import { atEverySplit, brief, connection, valuesOf } from "../support/streams.ts";
import { keysOf, requestsIn, SealedSession } from "../support/tls.ts";

const truthOf = (name) => JSON.parse(Deno.readTextFileSync(testdata(name).replace(/pcap$/, "json")));
const follow = (name, stream) => runOn(testdata(name), `--follow ${stream} --keylog`, keysOf(name));

for (const name of ["tls12", "tls13"]) {
  Deno.test(`${name}.pcap has the requests that its clients made, and each was decrypted`, async () => {
    const { lines, stderr } = await runOn(testdata(name), "--requests --json --keylog", keysOf(name));
    const { http, tls } = Object.groupBy(lines.map((line) => JSON.parse(line)), ({ protocol }) => protocol);
    assert.deepEqual(http.map(brief), truthOf(name).map(({ target }) => `GET ${target} 200`));
    assert.ok(http.every(({ encrypted }) => encrypted));
    assert.deepEqual(new Set(tls.map(brief)), new Set(["HANDSHAKE shop.example OK"]));
    assert.doesNotMatch(stderr, /WARNING/);
  });

  Deno.test(`--follow tls:N gives the bodies that the clients of ${name}.pcap got`, async () => {
    // The first connection has three requests, and each of the others one.
    for (const [index, { body }] of truthOf(name).entries()) {
      const { stdout, code } = await follow(name, `tls:${Math.max(0, index - 2)}:server`);
      assert.ok(code === 0 && stdout.includes(`\r\n\r\n${body}`), body);
    }
  });

  Deno.test(`no loss of one packet from ${name}.pcap invents a request, or spoils other connections`, async () => {
    const packets = await readPackets(testdata(name)), truth = truthOf(name).map(({ target }) => `GET ${target} 200`);
    for (let lost = 3; lost < 45; lost++) {
      const found = (await requestsIn(packets.toSpliced(lost, 1), keysOf(name))).briefs.filter((text) =>
        !/\($|\)$/.test(text)
      );
      assert.deepEqual(found.filter((text) => !truth.includes(text)), [], `packet ${lost}`);
      assert.ok(found.length >= truth.length - 3, `packet ${lost}`);
    }
  });
}

Deno.test("the handshake of RFC 8448 is decrypted", async () => {
  using folder = new Folder();
  const turns = RECORDS.map(([side, record]) => ({ side, data: bytes(record) }));
  const args = ["--keylog", folder.write("keys", KEY_LOG)];
  const fields = ["tls.handshake.type", "x509af.subject", "tls.alert_message.desc"];
  const values = await valuesOf(connection(turns), fields, ...args);
  assert.deepEqual(Object.values(values), [[1, 2, 8, 11, 15, 20, 20, 4], ["CN=rsa"], [0, 0]]);
  const plain = await runOnPackets(timed(...connection(turns)), ["--follow", "tls:0:client", ...args]);
  assert.deepEqual([...plain.bytes], [...Array(50).keys()]);
});

Deno.test("the last line counts the connections that were not decrypted, by reason", async () => {
  using folder = new Folder();
  const lastLine = async (packets, keys) => (await requestsIn(packets, keys)).stderr.trim().split("\n").at(-1);
  const failures = await readPackets(testdata("tls_failures")), whole = await readPackets(testdata("tls12"));
  assert.match(await lastLine(failures, keysOf("tls_failures")), /: 2 of 3 \(unsupported cipher: 1, no key: 1\)$/);
  assert.match(await lastLine(whole.slice(12), keysOf("tls12")), /: 1 of 11 \(handshake not captured: 1\)$/);
  const cut = (packet) => ({ ...packet, data: packet.data.subarray(0, packet.data[66] === 23 ? 80 : undefined) });
  const cut13 = (await readPackets(testdata("tls13"))).map(cut);
  assert.deepEqual((await requestsIn(cut13, keysOf("tls13"))).briefs.filter((text) => text.endsWith("200")), []);

  for (const [name, count] of [["tls12", 11], ["tls13", 7]]) {
    const wrong = folder.write("wrong", Deno.readTextFileSync(keysOf(name)).replace(/[\da-f]{8}$/gm, "00000000"));
    const { briefs, stderr } = await requestsIn(await readPackets(testdata(name)), wrong);
    assert.deepEqual(briefs, []);
    assert.ok(stderr.endsWith(`: ${count} of ${count} (wrong key: ${count})\n`), stderr);
  }
});

Deno.test("--follow tls:N says why it has nothing", async () => {
  const { code, stderr } = await follow("tls_failures", "tls:4");
  assert.deepEqual([code, stderr.split("\n")[1]], [1, "wiredump: TCP stream 4 was not decrypted: no key"]);
  assert.match((await runOn(testdata("tls13"), "--follow tls:0")).stderr, /not decrypted: no --keylog/);
});

Deno.test("the secrets of the application's data are enough in TLS 1.3", async () => {
  using folder = new Folder();
  const keys = folder.write("keys", Deno.readTextFileSync(keysOf("tls13")).replace(/.*HANDSHAKE.*/g, ""));
  const { briefs } = await requestsIn(await readPackets(testdata("tls13")), keys);
  assert.deepEqual(briefs.slice(0, 8), truthOf("tls13").slice(0, 8).map(({ target }) => `GET ${target} 200`));
});

const get = (target) => `GET ${target} HTTP/1.1\r\nHost: a\r\n\r\n`;
const ok = (length) => `HTTP/1.1 200 OK\r\nContent-Length: ${length}\r\n\r\n`;

Deno.test("records are decrypted wherever they are split", async () => {
  using session = new SealedSession();
  session.send("client", "GET /a HT");
  session.send("client", "TP/1.1\r\n\r\n");
  session.send("server", ok(0));
  // The server's long flight can be left out, since its next record shows where its keys have got to.
  const { requests } = await atEverySplit(session.turns.toSpliced(2, 1), { args: ["--keylog", session.keyLog] });
  assert.deepEqual(requests.map(brief), ["HANDSHAKE server OK", "GET /a 200"]);
});

Deno.test("after a loss, the next record is found within a segment, and its number by trying", async () => {
  for (const count of [1, 40, 600]) {
    using session = new SealedSession();
    session.send("client", get("/lost"));
    session.send("server", ok(10 * (count + 9)));
    const records = Array.from({ length: count + 9 }, () => session.seal("server", "0123456789"));
    const all = bytes(records), from = records[0].length + 2, to = (count + 1) * records[0].length + 7;
    session.turns.push(
      { side: "server", data: all.subarray(0, from) },
      { side: "server", data: all.subarray(from, to), isLost: true },
      { side: "server", data: all.subarray(to) },
    );
    session.send("client", get("/next"));
    session.send("server", ok(0));
    assert.deepEqual(await session.briefs(), ["GET /lost 200 (partial)", "GET /next 200"], `${count} records`);
  }
});

Deno.test("after a loss, ciphertext that looks like a record's header makes up no failure", async () => {
  for (const [lookalike, outcome] of [["160303 3000", "200"], ["170304 3000", "200"], ["170303 3000", "(partial)"]]) {
    using session = new SealedSession();
    const send = (side, frames) => session.send(side, String.fromCharCode(...frames));
    for (const { side, data } of http2.PREFACES) send(side, data);
    send("client", http2.get(1, "/lost"));
    send("server", http2.headers(1, 0, "88"));
    const body = send("server", http2.data(1, http2.END_STREAM, new Uint8Array(100)));
    body.isLost = true;
    session.turns.push({ side: "server", data: bytes("00", lookalike, "00".repeat(20)) });
    send("client", http2.get(3, "/next"));
    send("server", http2.headers(3, http2.END_STREAM, "88"));
    send("client", http2.resetStream(3, 5));
    assert.deepEqual((await session.briefs()).sort(), ["GET /lost 200 (partial)", `GET /next ${outcome}`], lookalike);
  }
});

Deno.test("a lost Key Update is made up for, and a forged record is a gap", async () => {
  using session = new SealedSession();
  session.send("client", get("/forged"));
  session.send("server", ok(0)).data[9] ^= 1;
  session.update("server").isLost = true;
  session.send("client", get("/next"));
  session.send("server", ok(0));
  assert.deepEqual(await session.briefs(), ["GET /forged (partial)", "GET /next 200"]);
});

Deno.test("close_notify completes a body that lasts until the close", async () => {
  using session = new SealedSession();
  session.send("client", get("/"));
  session.send("server", "HTTP/1.0 200 OK\r\n\r\nbody");
  session.send("server", "\x01\x00", 21);
  assert.deepEqual(await session.briefs({ closes: false }), ["GET / 200"]);
});
