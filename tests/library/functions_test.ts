import assert from "node:assert/strict";
import { flows, openLive, openSavefile, requests, SavefileError } from "../../mod.ts";
import lookup from "../../examples/lookup_plugin.ts";
import { liveTest, send } from "../live/support.ts";
import { LOOKUPS } from "../plugins/support.ts";
import { Folder } from "../support/folder.ts";
import { SAMPLE, samplePackets, testdata, timed } from "../support/packets.ts";
import { runOn } from "../support/run.ts";
import { client, connection } from "../support/streams.ts";
import { keysOf, SealedSession } from "../support/tls.ts";

const all = Array.fromAsync, TLS = testdata("tls13"), KEYS = keysOf("tls13");
const printed = async (path: string, ...args: string[]) =>
  (await runOn(path, "--json", ...args)).lines.map((line) => JSON.parse(line));

async function warningsOf(analyse, source, options) {
  const warnings: string[] = [];
  await all(analyse(source, { ...options, onWarning: (message) => warnings.push(message) }));
  return warnings;
}

Deno.test("records are those of --json, key for key, under each option", async () => {
  const where = "request.failed || http.request.method == POST";
  for (
    const [analyse, path, options, args] of [
      [requests, SAMPLE, {}, ["--requests"]],
      [requests, TLS, { keyLog: KEYS }, ["--requests", "--keylog", KEYS]],
      [requests, testdata("http3"), { keyLog: [keysOf("http3")] }, ["--requests", "--keylog", keysOf("http3")]],
      [requests, testdata("http2"), { where }, ["--requests", "--where", where]],
      [requests, SAMPLE, { filter: "udp" }, ["--requests", "udp"]],
      [flows, SAMPLE, {}, ["--flows"]],
      [flows, testdata("vlan"), { separate: ["vlan"] }, ["--flows", "--separate=vlan"]],
      [flows, SAMPLE, { where: "tcp.len > 0", tcpIdleSeconds: 0.001 }, [
        "--flows",
        "--where=tcp.len > 0",
        "--tcp-idle=1ms",
      ]],
      [flows, SAMPLE, { fields: ["ip.src", "udp.port"] }, ["--flows=ip.src,udp.port"]],
      [flows, testdata("rtp"), { packetType: "rtp" }, ["--flows", "-T", "rtp"]],
      [flows, SAMPLE, { decodeAs: { "udp:53": "ntp" } }, ["--flows", "--decode-as", "udp:53=ntp"]],
    ]
  ) {
    const expected = await printed(path, ...args);
    assert.ok(expected.length > 0, args.join(" "));
    assert.equal(JSON.stringify(await all(analyse(path, options))), JSON.stringify(expected));
  }
  // Giving a port away has changed no table that other calls use.
  assert.deepEqual(await all(flows(SAMPLE)), await printed(SAMPLE, "--flows"));
});

Deno.test("a request takes the fields of its messages along", async () => {
  const fields = ["http.host", "dns.a", "request.route"], records = await all(requests(SAMPLE, { fields }));
  const extra = await printed(SAMPLE, "--requests", "--fields", fields.join());
  assert.deepEqual(
    records,
    (await printed(SAMPLE, "--requests")).map((record, index) => ({ ...record, ...extra[index] })),
  );
});

Deno.test("every kind of source gives the same, with the secrets that its pcapng file holds", async () => {
  using folder = new Folder();
  const path = folder.path("keyed.pcapng"), expected = await printed(TLS, "--requests", "--keylog", KEYS);
  await runOn(TLS, "--embed-keys --keylog", KEYS, "-w", path);
  const bytes = Deno.readFileSync(path), open = () => openSavefile(bytes), packets = await all(await open());
  const sources = [
    path,
    bytes,
    new Blob([bytes]),
    (await Deno.open(path)).readable,
    await open(),
    (await open()).readable,
    packets,
  ];
  for (const source of sources) assert.deepEqual(await all(requests(source)), expected);
  assert.doesNotMatch(Deno.inspect(packets[0]) + JSON.stringify(packets[0]), /key logs/);
  for (const keyLog of [Deno.readFileSync(KEYS), Deno.readTextFileSync(KEYS), new URL(`file://${KEYS}`)]) {
    assert.deepEqual(await all(requests(TLS, { keyLog })), expected);
  }
});

Deno.test("a source that a loop has begun is read on from its next packet", async () => {
  await using file = await openSavefile(SAMPLE);
  for await (const _ of file) break;
  const counted = (await all(flows(file))).reduce((sum, { packets }) => sum + packets, 0);
  assert.equal(counted, (await samplePackets()).length - 1);
});

Deno.test("a damaged file gives the records of its whole packets, and then its error", async () => {
  const records = [];
  await assert.rejects(async () => {
    for await (const flow of flows(Deno.readFileSync(SAMPLE).subarray(0, -5))) records.push(flow);
  }, SavefileError);
  assert.deepEqual(records, await all(flows((await samplePackets()).slice(0, -1))));
});

Deno.test("limits, missing keys and errors of plugins reach the caller, even one who leaves the loop", async () => {
  assert.match(
    (await warningsOf(flows, SAMPLE, { maxStreams: 1 })).join(),
    /^flows ended early to stay within maxStreams: \d+$/,
  );
  assert.match(
    (await warningsOf(requests, TLS, { keyLog: keysOf("tls12") })).join(),
    /not decrypted: (\d+) of \1 \(no key/,
  );
  const protocols = [{ ...lookup, frame: () => 0 }];
  assert.match(
    (await warningsOf(requests, timed(...connection(LOOKUPS, { port: 7070 })), { protocols })).join(),
    /^a bug in the plugin 'lookup' cut short 3 packets; the first was: frame gave 0/,
  );
  await assert.rejects(async () => {
    for await (const _ of flows(SAMPLE, { maxStreams: 1, onWarning: assert.fail })) break;
  }, /maxStreams/);
});

Deno.test("a plugin's requests and fields are among the results", async () => {
  const packets = timed(...connection(LOOKUPS, { port: 7070 })), protocols = [lookup];
  const found = await all(requests(packets, { protocols, where: "lookup.id == 1", fields: ["lookup.text"] }));
  assert.deepEqual(found.map((record) => [record.protocol, record["lookup.text"]]), [["lookup", ["apple", "red"]]]);
  assert.equal((await all(flows(packets, { protocols })))[0].application, "lookup");
  assert.deepEqual(await all(requests(packets)), []);
});

Deno.test("mistakes are named", async () => {
  for (
    const [results, complaint] of [
      [requests(SAMPLE, { keylog: KEYS }), /unknown option 'keylog'; did you mean 'keyLog'\?/],
      [requests(SAMPLE, { keyLog: SAMPLE }), /not a key log/],
      [requests(SAMPLE, { keyLog: "absent.keys" }), Deno.errors.NotFound],
      [requests(SAMPLE, { packetType: "vxlam" }), /did you mean 'vxlan'/],
      [requests(SAMPLE, { where: "ip.scr == 1" }), /unknown field/],
      [requests(SAMPLE, { filter: "prot 53" }), /FilterError/],
      [requests(SAMPLE, { protocols: [{ ...lookup, name: "dns" }] }), /has that name already/],
      [requests(SAMPLE, { decodeAs: { 7000: "redis" } }), /such as "tcp:7000"/],
      [flows(SAMPLE, { where: "request.failed" }), /needs requests\(\)/],
      [flows(Promise.resolve()), /await it first/],
      [flows([SAMPLE]), /expected packets/],
    ]
  ) await assert.rejects(all(results), complaint);
});

liveTest("on a silent link, an unanswered request still comes out", async () => {
  await using capture = await openLive("right", { immediate: true, signal: AbortSignal.timeout(20_000) });
  await send(connection([client("GET /late HTTP/1.1\r\n\r\n")], { port: 80, closes: false }));
  const results = requests(capture, { tcpIdleSeconds: 0.01 }), started = Date.now(), { value } = await results.next();
  await results.return();
  assert.deepEqual([value.target, value.failed !== false, Date.now() - started < 19_000], ["/late", true, true]);
});

liveTest("on a live capture, packets wait for a key log that comes after them", async () => {
  using session = new SealedSession();
  session.send("client", "GET /secret HTTP/1.1\r\n\r\n");
  session.send("server", "HTTP/1.1 204 No Content\r\n\r\n");
  await using capture = await openLive("right", { immediate: true, signal: AbortSignal.timeout(20_000) });
  const keyLog = session.path("late"), onWarning = () => setTimeout(() => Deno.renameSync(session.keyLog, keyLog), 100);
  await send(connection(session.turns, { port: 443 }));
  const results = requests(capture, { keyLog, onWarning, where: "http" }),
    { value } = await results.next();
  await results.return();
  assert.equal(value.target, "/secret");
});
