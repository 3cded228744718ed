/** Each limit on streams is reached on purpose, and must be named in a warning. */

import assert from "node:assert/strict";
import { endless, FLOODS, frame, KEYS, PREFACE, repeated, STREAMS } from "../../bench/hostile_traffic.ts";
import { CLIENT, datagram, pcapOf, SERVER, TcpPeers } from "../../scripts/support/peers.ts";
import { Ranking, textIn } from "../../src/analysis/flows/ranking.ts";
import { RecordOpener } from "../../src/protocols/security/tls/record_opener.ts";
import { bytes, text, u16, u32, u32le, zeros } from "../../testdata/recipes/_bytes.ts";
import { Folder } from "../support/folder.ts";
import { CLIENT_HELLO, crypto, Quic, stream, varint } from "../support/quic.ts";
import { run } from "../support/run.ts";

async function read(frames: Iterable<Uint8Array>, flags: string, overrides = {}) {
  using folder = new Folder();
  const path = folder.write("in.pcap", bytes([...pcapOf(frames)]));
  const args = ["-n", "-r", path, "--keylog", folder.write("keys", KEYS), ...flags.split(" ")];
  const { code, lines, stderr } = await run(args, { overrides });
  assert.equal(code, 0, stderr);
  return { lines, warnings: (stderr.match(/(?<=WARNING: ).*/g) ?? []).join("\n") };
}

const hostile = (name: string, count: number) => (STREAMS[name] ?? FLOODS[name])[0](count);
const mqttAlias = (alias: number) => ["3007 000174 03 23", u16(alias)];
const amqpDeclare = bytes("01 0001 0000000d 0032000a 0000 0171 00 00000000 ce");

/** The frames, the options, and the warning. */
// deno-fmt-ignore
const LIMITS = {
  "an endless head": [() => hostile("an endless HTTP head", 1000), "--requests", /^messages skipped.* over 1 MiB: 1$/],
  "an endless head inside TLS": [() => hostile("an endless head inside TLS", 1100), "--requests", /over 1 MiB: 1$/],
  "open HTTP/2 streams": [() => hostile("HTTP/2 requests never answered", 4100), "--requests", /^HTTP\/2 streams .* 4,096 .*: 4$/],
  "CONTINUATION frames": [() => hostile("a flood of CONTINUATION", 3), "--requests", /^HTTP\/2 connections .* 256 frames: 1$/],
  "an HPACK bomb": [() => hostile("an HPACK bomb", 1), "--fields http2.header.value --where http2.streamid==9", /over 1 MiB when decoded: 200\n.*beyond 4 MiB of values: 1$/],
  "a QPACK bomb": [() => hostile("a QPACK bomb", 2), "--requests", /^header lists .* over 1 MiB when decoded: 2$/],
  "a large table of headers": [
    () => endless(80, PREFACE, frame(1, 5, 1, "3fe1ff07 828684", repeated(2000, "40 0161 0161"), "ff8e0f"))(1),
    "--requests", /^header lists .* table was over 64 KiB: 1$/,
  ],
  "a gzip bomb": [() => hostile("gzip bombs in HTTP", 1), "--fields http.file_data", /first 64 KiB: 1$/],
  "a long gRPC message": [
    () => grpcOf(300_000),
    "--fields grpc.message_data", /^gRPC messages .* 256 KiB: 1$/,
  ],
  "a long WebSocket message": [
    () => endless(80, text("HTTP/1.1 101 S\r\nUpgrade: websocket\r\n\r\n\x02\x00"), ["007e ea60", zeros(60_000)], { side: 1 })(18),
    "--fields websocket.payload", /^WebSocket messages .* 1 MiB: 1$/,
  ],
  "what one packet decompresses of gRPC": [() => hostile("zstd bombs in gRPC", 1), "--fields protobuf.field.number", /beyond 8 MiB of decompressed data: 1$/],
  "what one packet decompresses of WebSocket": [() => hostile("deflate bombs in WebSocket", 1), "--where websocket.payload==01", /beyond 8 MiB of decompressed data: 1$/],
  "what one packet decompresses of HTTP": [() => hostile("zstd bombs in HTTP", 1), "--where http.file_data==a", /beyond 8 MiB of decompressed data: 1$/m],
  "what one packet decompresses of TLS": [() => hostile("zstd bombs in TLS", 1), "--where tls.handshake.certificate==01", /beyond 8 MiB of decompressed data: 1$/],
  "what one packet decompresses unrecorded": [() => hostile("zstd bombs in TLS", 1), "--requests", /beyond 8 MiB of decompressed data: 1$/m],
  "what a connection's end decompresses": [
    () => [...hostile("zstd bombs in HTTP", 2)].toSpliced(-2, 1), "--requests --where http.file_data==a", /beyond 8 MiB of decompressed data: 1$/m,
  ],
  "a long Redis string": [() => hostile("4 GB of Redis", 1), "--fields resp.bulk_string.value", /^Redis strings .* 256 KiB: 1$/],
  "MQTT's aliases": [
    () => endless(1883, "100e 00044d515454 0502003c 00 000161", Array.from({ length: 4098 }, (_, index) => mqttAlias(index + 1)))(1),
    "--requests --top 1", /^MQTT topic aliases .* 4,096 on a side: 2$/,
  ],
  "an MQTT message": [() => hostile("256 MB of MQTT", 5), "--fields mqtt.msg", /^MQTT publications .* 4 KiB: 1$/],
  "nested BSON": [() => hostile("nested BSON", 1), "--fields mongo.element.name", /^BSON documents .* 32 deep: 1$/],
  "early QUIC packets": [() => earlyPackets(17), "--requests", /^QUIC packets of early data .* 16 .*: 1$/m],
  "a packet's values": [
    () => lastFirst(endless(80, PREFACE, repeated(5, frame(1, 5, 1, repeated(12_000, "82"))), { segmentLength: 65_000 })(2)),
    "--fields http2.header.name,http2.header.value,http2.headers.method,http2.header --where http2.streamid==9", /beyond 262,144 values: 1$/,
  ],
  "AMQP's waiting methods": [() => amqpDeclarations(70), "--requests", /^AMQP channels .* over 64 waited: 1$/],
  "a long TLS handshake message": [() => endless(443, "160301 0006 01 020001 0303", [])(0), "--requests", /^TLS handshake .* 128 KiB: 1$/m],
  "HTTP/3's pushes": [() => pushes(257), "--requests", /^HTTP\/3 pushes .* 256 later ones came: 1$/],
  "a QUIC handshake far ahead": [
    () => [new Quic().initial("client", crypto(CLIENT_HELLO), "06", varint(200_000), "01 00")],
    "--requests", /^parts of QUIC handshakes .* 128 KiB/m,
  ],
  "QUIC connections between two ports": [
    () => Array.from({ length: 65 }, (_, index) => new Quic(40000, 1, bytes(u16(index)).toHex()).hellos()[0]),
    "--requests", /^QUIC connections .* 64 later ones .*: 1$/m,
  ],
  "a request's fields": [
    () => endless(80, text("GET / HTTP/1.1\r\n"), [repeated(5000, text("A: b\r\n")), "0d0a"])(1),
    "--requests --where http.header.name", /^requests whose fields .* 4,096: 1$/,
  ],
  "early and unacknowledged segments": [
    () => hostile("bytes in reverse order", 32_770), "--where tcp.analysis.bytes_in_flight==7&&http",
    /32,768 unacknowledged ones of a side: \d+\n.*32,768 early segments of a side: 1$/,
  ],
  "a request's bytes": [
    () => endless(80, [PREFACE, frame(1, 4, 1, "838684")], frame(1, 4, 1, "00 0161 7fa11e", zeros(4000)))(1100),
    "--requests --where http2.header.value", /^messages whose fields were not kept, beyond 4 MiB for one request: \d+$/,
  ],
  "a long BSON string": [() => longBson(9000), "--fields mongo.element.value.string", /^BSON strings .* 8 KiB: 1$/],
  "Kafka's topics": [() => kafkaTopics(16_386), "--requests", /^names of Kafka topics forgotten, beyond 16,384: 2$/],
  "connections being read": [
    () => segmentsOfEach(65_540, text("GET /")), "--requests",
    /^connections whose messages were dropped to stay within 65,536 connections being read: 4$/,
  ],
  "unfinished messages": [
    () => segmentsOfEach(600, text(`GET / HTTP/1.1\r\nA: ${"a".repeat(60_000)}`)), "--requests --top 1",
    /^connections whose messages were dropped to stay within 64 MiB of messages.*: \d+$/,
  ],
  "all unacknowledged segments": [
    () => segmentsOfEach(17, zeros(1), 31_000), "--where tcp.analysis.bytes_in_flight==0",
    /^segments without bytes in flight .* within 524,288 unacknowledged ones: 2712$/,
  ],
  "the keys of grouped flows": [
    () => Array.from({ length: 1100 }, (_, client) => datagram(client, CLIENT, 9, bytes(u16(client), zeros(65_000)))),
    "--flows=udp.payload --top 1", /^flows ended early to stay within 128 MiB of keys: \d+$/,
  ],
  "--reassembly-memory": [() => hostile("early segments", 2), "--requests --reassembly-memory 20k", /^gaps .* within --reassembly-memory: 2$/],
  "--fragment-memory": [() => hostile("lone fragments", 20), "--flows --fragment-memory 10k", /^incomplete .* within --fragment-memory: \d+$/],
};

function grpcOf(length: number) {
  const type = ["00 0c", text("content-type"), "10", text("application/grpc")];
  return endless(80, [PREFACE, frame(1, 4, 1, "838684", type)], frame(0, 0, 1, "00", u32(length), zeros(length)))(1);
}

function* segmentsOfEach(clients: number, payload: Uint8Array, repeats = 1) {
  for (let client = 0; client < clients; client++) {
    const peers = new TcpPeers(client, 80);
    for (let count = 0; count < repeats; count++) yield peers.segment(CLIENT, payload);
  }
}

function longBson(length: number) {
  const document = bytes(u32le(length + 13), "02 6100", u32le(length + 1), text("a".repeat(length)), "00 00");
  return endless(27017, [u32le(21 + document.length, 1, 0, 2013, 0), "00", document], [])(0);
}

/** A Metadata request of version 10, and a response that names so many topics by id. */
function kafkaTopics(count: number) {
  const peers = new TcpPeers(0, 9092), sized = (message) => bytes(u32(message.length), message);
  const topics = Array.from({ length: count }, (_, index) => ["0000 0274", u32(1, 0, 0, index), "00 01 00000000 00"]);
  const countPlusOne = Uint8Array.of((count + 1) | 0x80, (count + 1) >> 7 | 0x80, (count + 1) >> 14);
  return [
    ...peers.open(),
    ...peers.send(CLIENT, sized(bytes("0003 000a 00000001 000161 00 00 000000 00"))),
    ...peers.send(SERVER, sized(bytes("00000001 00 00000000 01 00 00000000", countPlusOne, topics, "00000000 00"))),
  ];
}

function amqpDeclarations(count: number) {
  const peers = new TcpPeers(0, 5672), open = bytes(text("AMQP\0\0\x09\x01"), "01 0001 00000005 0014000a 00 ce");
  const opened = bytes("01 0001 00000008 0014000b 00000000 ce");
  return [
    ...peers.open(),
    peers.segment(CLIENT, open),
    peers.segment(SERVER, opened),
    peers.segment(CLIENT, repeated(count, amqpDeclare)),
  ];
}

/** The last two segments are swapped, so that one packet brings the messages of both. */
function lastFirst([...frames]: Iterable<Uint8Array>) {
  return [...frames.slice(0, -2), ...frames.slice(-2).reverse()];
}

function earlyPackets(count: number) {
  const quic = new Quic();
  return [quic.initial("client", crypto(CLIENT_HELLO, 0, 8)), ...Array.from({ length: count }, () => quic.early("01"))];
}

function pushes(count: number) {
  const quic = new Quic(), promises = Array.from({ length: count }, (_, id) => ["0506", u16(0x4000 | id), "0000 d1c1"]);
  return [...quic.hellos(), quic.server(stream(0, 0, promises))];
}

for (const [name, [frames, flags, warning]] of Object.entries(LIMITS)) {
  Deno.test(`the limit on ${name} is named in a warning`, async () => {
    assert.match((await read(frames(), flags)).warnings, warning);
  });
}

Deno.test("lengths of gigabytes and deep nesting cost no request, and need no limit", async () => {
  const kinds = ["4 GB of HTTP", "4 GB of Redis", "4 GB of gRPC", "256 MB of MQTT"];
  for (const name of [...kinds, "nested RESP", "nested BSON", "nested BER", "nested protobuf"]) {
    const { lines, warnings } = await read(hostile(name, 3), "--requests");
    assert.ok(lines.length > 0, name);
    assert.equal(warnings, "", name);
    assert.doesNotMatch((await read(hostile(name, 3), "--json")).warnings, /bug/, name);
  }
});

/** With nothing in the budget, each store has only the room that it is sure of. */
// deno-fmt-ignore
const OVER_BUDGET = {
  "lone fragments": [2000, "--flows --json", /^incomplete datagrams .* all limits share \(set --fragment-memory /],
  "early segments": [80, "--requests", /^gaps in streams .* all limits share \(set --reassembly-memory /],
  "half messages": [5000, "--requests --top 1", /^connections whose messages were dropped .* all limits share: \d+$/],
};

for (const [name, [count, flags, warning]] of Object.entries(OVER_BUDGET)) {
  Deno.test(`a flood of ${name} names the budget when that is what it fills`, async () => {
    assert.match((await read(hostile(name, count), flags, { budgetBytes: 1 << 20 })).warnings, warning);
  });
}

Deno.test("flows that the budget ends keep their names, and a limit that is set stands outside it", async () => {
  const flows = (flags: string) => read(hostile("long DNS names", 16_500), flags, { budgetBytes: 1 << 20 });
  const { lines, warnings } = await flows("--flows --json");
  assert.match(warnings, /^flows ended early .* 1 MiB that all limits share \(set --max-flows to lift that\): \d+$/);
  assert.equal(new Set(lines.map((line) => JSON.parse(line).name)).size, 16_500);
  assert.equal((await flows("--flows --top 1 --max-flows 16500")).warnings, "");
});

Deno.test("encoding Parquet takes its part of the budget", async () => {
  using folder = new Folder();
  const flows = (flags: string) => read(hostile("long DNS names", 16_500), flags, { budgetBytes: 128 << 20 });
  assert.equal((await flows("--flows --top 1")).warnings, "");
  assert.match((await flows(`--flows --parquet ${folder.path("flows.parquet")}`)).warnings, /^flows ended early/);
});

Deno.test("groups name the limit on their keys, where that is what they reach", async () => {
  const { warnings } = await read(hostile("long failures", 750), "--requests --by target,host,error --top 1");
  assert.match(warnings, /^--by keeps up to 16 MiB of keys/);
});

Deno.test("the search for a lost TLS record's number is rationed once it has been in vain for long", () => {
  let tries = 0;
  const opener = new RecordOpener(), triesFor = (record) => [tries = 0, opener.open(record), tries].at(-1);
  const open = (record) => (tries++, record.length > 0 ? { type: 23, text: record } : undefined);
  opener.begin([{ carries: "data", keys: () => [{ open }] }]);
  assert.equal(triesFor(zeros(1)), 1);
  const searches = Array.from({ length: 100 }, () => (opener.lose(), triesFor(zeros(0))));
  assert.deepEqual([searches[0], searches.at(-1)], [256, 8]);
  assert.ok(searches.reduce((sum, count) => sum + count) <= 16_384 + 8 * searches.length);
});

Deno.test("a ranking of long rows keeps the first that fit, and sums the rest", () => {
  const ranking = new Ranking((left, right) => right.bytes - left.bytes, 1000, textIn), name = "a".repeat(1 << 20);
  for (let bytes = 1; bytes <= 100; bytes++) ranking.add({ name, bytes });
  assert.deepEqual(ranking.rows().map(({ bytes }) => bytes), Array.from({ length: 17 }, (_, index) => 100 - index));
  assert.equal(ranking.rest.rows, 83);
});
