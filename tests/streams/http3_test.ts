import assert from "node:assert/strict";
import { MAX_BLOCKED_BYTES } from "../../src/streams/channel_reader.ts";
import { MAX_CHANNELS } from "../../src/streams/channels.ts";
import { bytes, counted, size, text, u32, u8, zeros } from "../../testdata/recipes/_bytes.ts";
import { ack, CLIENT_HELLO, crypto, decrypted, Quic, stream, varint } from "../support/quic.ts";
import { brief } from "../support/streams.ts";

const frame = (type, ...payload) => bytes(varint(type), varint(size(payload)), payload);
const data = (content) => frame(0, text(content));
/** With the static table alone. */
const section = (path) => ["0000 d1 51", counted(text(path))];
const get = (path) => frame(1, section(path)), OK = frame(1, "0000 d9"), NOT_FOUND = frame(1, "0000 db");
/** An encoder stream that adds a path to its table, and a request that refers to it. */
const ENCODER = bytes("02 3fe11f c1", counted(text("/dynamic"))), GET_DYNAMIC = frame(1, "0200 d1 80");
const reset = (id, code, length) => ["04", [id, code, length].map(varint)];
const CANCELLED = 0x10c;

async function recordsOf(frames, warning = /^$/) {
  const { rows, warnings } = await decrypted(frames, ["--requests=http,grpc"]);
  assert.match(warnings.join(), warning);
  return rows;
}
const briefsOf = async (frames, warning?) => (await recordsOf(frames, warning)).map(brief);

/** The hellos, and then what `talk` sends. */
function dialogue(talk, quic = new Quic()) {
  return [...quic.hellos(), ...talk(quic)];
}

Deno.test("a record has the times and sizes of its own stream, in both versions of QUIC", async () => {
  for (const version of [1, 0x6b3343cf]) {
    const records = await recordsOf(dialogue((quic) => [
      quic.client(stream(0, 0, get("/slow"), true), stream(4, 0, get("/absent"), true)),
      quic.server(stream(4, 0, NOT_FOUND, true)),
      0.5,
      quic.server(stream(0, 0, OK)),
      quic.server(stream(0, OK.length, [frame(0x21, "abcd"), data("hello")], true)),
    ], new Quic(40000, version)));
    assert.deepEqual(records.map(brief), ["GET /absent 404", "GET /slow 200"]);
    const { wait, duration, request_bytes, response_bytes, encrypted, version: http } = records[1];
    assert.deepEqual([wait, duration, request_bytes, response_bytes, encrypted, http], [
      0.502,
      0.503,
      12,
      12,
      true,
      "3",
    ]);
  }
});

Deno.test("every stream may be cut anywhere, with its parts swapped and repeated", async () => {
  const turns = [["client", 2, ENCODER], ["client", 0, GET_DYNAMIC], ["server", 0, bytes(OK, data("ab"), data("cd"))]];
  const ways = turns.flatMap(([, , whole], index) => [...whole.keys()].map((at) => ({ index, at })));
  const frames = ways.flatMap(({ index, at }, way) =>
    dialogue((quic) =>
      turns.flatMap(([side, id, whole], turn) => {
        const cut = turn === index ? at : 0, head = () => quic[side](stream(id, 0, whole.subarray(0, cut)));
        const tail = () => quic[side](stream(id, cut, whole.subarray(cut), id === 0));
        return [tail(), head(), head(), tail()];
      }), new Quic(20000 + way))
  );
  const records = await recordsOf(frames);
  assert.deepEqual(
    records.map((record) => `${brief(record)} ${record.response_bytes}`),
    ways.map(() => "GET /dynamic 200 13"),
  );
  const { rows } = await decrypted(frames, ["--fields", "http3.data", "--where", "http3.data"]);
  assert.deepEqual(rows.flatMap((row) => row["http3.data"]), ways.map(() => "abcd"));
});

Deno.test("a blocked request waits for its table, and keeps its own time", async () => {
  const frames = dialogue((quic) => [
    quic.client(stream(0, 0, [GET_DYNAMIC, data("body")], true)),
    1,
    quic.client(stream(2, 0, ENCODER)),
    quic.server(ack(0, 1), stream(0, 0, OK, true)),
  ]);
  const [record] = await recordsOf(frames);
  assert.deepEqual([brief(record), record.wait, record.request_bytes], ["GET /dynamic 200", 1.002, 12]);
  const { rows } = await decrypted(frames, ["--fields", "frame.number", "--where", 'http3.headers.path == "/dynamic"']);
  assert.deepEqual(rows, [{ "frame.number": 4 }]);
});

Deno.test("without its table, or with too much behind it, a request says only what is certain", async () => {
  const lostTable = dialogue((quic) => {
    quic.client(stream(2, 0, ENCODER));
    return [quic.client(stream(0, 0, GET_DYNAMIC, true)), quic.server(ack(0, 1), stream(0, 0, OK, true))];
  });
  assert.deepEqual(await briefsOf(lostTable), ["GET 200 (partial)"]);
  const part = frame(0, zeros(60000));
  const flooded = dialogue((quic) => [
    quic.client(stream(0, 0, GET_DYNAMIC)),
    ...Array.from(
      { length: MAX_BLOCKED_BYTES / 60000 + 1 },
      (_, index) => quic.client(stream(0, GET_DYNAMIC.length + index * part.length, part)),
    ),
    quic.client(stream(2, 0, ENCODER)),
    quic.server(stream(0, 0, OK, true)),
  ]);
  assert.deepEqual(await briefsOf(flooded, /8 MiB waited behind them: 1$/), ["GET 200 (partial)"]);
});

Deno.test("what the network lost is waited for, and what the capture lost is given up", async () => {
  const body = data("0123456789"), at = OK.length;
  const talk = (start, end, isResent) => (quic) => {
    const asked = quic.client(stream(0, 0, get("/a"), true));
    const first = quic.server(stream(0, 0, [OK, body.subarray(0, start)]));
    const middle = () => quic.server(stream(0, at + start, body.subarray(start, end)));
    middle();
    const last = quic.server(stream(0, at + end, body.subarray(end), true));
    const later = [quic.client(ack(isResent ? 2 : 0, 2)), quic.server("01"), 5, quic.server("01")];
    const next = [quic.client(stream(4, 0, get("/b"), true)), quic.server(stream(4, 0, OK, true))];
    return [asked, first, last, ...later, ...isResent ? [middle()] : [], ...next];
  };
  const outcome = async (...way) =>
    (await recordsOf(dialogue(talk(...way)))).map((record) => `${brief(record)} ${record.response_bytes}`);
  assert.deepEqual(await outcome(4, 8, true), ["GET /a 200 17", "GET /b 200 5"]);
  assert.deepEqual(await outcome(4, 8, false), ["GET /a 200 (partial) 17", "GET /b 200 5"]);
  assert.deepEqual(await outcome(0, 8, false), ["GET /a 200 (partial) null", "GET /b 200 5"]);
});

Deno.test("a request is unanswered only if the capture lacks nothing of the server's", async () => {
  const talk = (isLost) => (quic) => [
    quic.client(stream(0, 0, get("/a"), true)),
    quic.server("01"),
    quic.client(ack(0, Number(isLost)), "1d 4100 00"),
  ];
  assert.deepEqual(await briefsOf(dialogue(talk(false))), ["GET /a (unanswered)"]);
  assert.deepEqual(await briefsOf(dialogue(talk(true))), ["GET /a (partial)"]);
});

Deno.test("resets and GOAWAY fail a request, and say by whom", async () => {
  const records = await recordsOf(dialogue((quic) => [
    quic.client(
      [0, 4, 16].map((id) => stream(id, 0, get(`/${id}`), true)),
      [8, 12].map((id) => stream(id, 0, get(`/${id}`))),
    ),
    quic.server(reset(0, 0x102, 0), stream(4, 0, [OK, "00 20 abcd"])),
    quic.client("05 04", varint(CANCELLED), reset(8, CANCELLED, 9)),
    quic.server(reset(4, CANCELLED, 9), stream(8, 0, OK, true), "05 0c 4100"),
    quic.client(reset(12, 0x100, 10)),
    quic.server(stream(12, 0, NOT_FOUND, true), stream(3, 0, ["00", frame(7, "10")])),
  ]));
  assert.deepEqual(records.map((record) => [brief(record), record.failed, record.error]), [
    ["GET /0 (unanswered)", true, "stream reset by the server: H3_INTERNAL_ERROR"],
    ["GET /8 (unanswered)", true, "stream reset by the client: H3_REQUEST_CANCELLED"],
    ["GET /4 200", true, "stream reset by the client: H3_REQUEST_CANCELLED"],
    ["GET /12 404", true, null],
    ["GET /16 (unanswered)", true, "not taken up before GOAWAY: H3_REQUEST_REJECTED"],
  ]);
});

Deno.test("a push is a request of its own", async () => {
  const frames = dialogue((quic) => [
    quic.client(stream(0, 0, get("/page"), true)),
    quic.server(stream(0, 0, [frame(5, "00", section("/style")), OK], true), stream(3, 0, ["0100", OK], true)),
  ]);
  assert.deepEqual(await briefsOf(frames), ["GET /page 200", "GET /style 200"]);
});

Deno.test("gRPC is read on it", async () => {
  const literal = (name, value) => [u8(0x27), u8(name.length - 7), text(name), counted(text(value))];
  const type = literal("content-type", "application/grpc"), message = frame(0, "00", u32(2), "0801");
  const frames = dialogue((quic) => [
    quic.client(stream(0, 0, [frame(1, "0000 d4 51", counted(text("/shop.Stock/Get")), type), message], true)),
    quic.server(
      stream(0, 0, [frame(1, "0000 d9", type), message, frame(1, "0000", literal("grpc-status", "5"))], true),
    ),
  ]);
  assert.deepEqual(await briefsOf(frames), ["Get /shop.Stock/Get NOT_FOUND"]);
});

Deno.test("beyond the limit on open streams, the oldest is given up", async () => {
  const ids = Array.from({ length: MAX_CHANNELS + 1 }, (_, index) => 4 * index);
  const briefs = await briefsOf(
    dialogue((quic) => [
      quic.client(stream(2, 0, ENCODER)),
      quic.client(ids.map((id) => stream(id, 0, GET_DYNAMIC, true))),
      quic.server(stream(0, 0, OK, true), stream(4, 0, OK, true)),
    ]),
    /4,096 were open in one connection: 1$/,
  );
  assert.deepEqual(briefs.slice(0, 3), ["GET /dynamic (partial)", "GET /dynamic 200", "GET /dynamic (unanswered)"]);
  assert.equal(briefs.length, ids.length);
});

const exchange = (quic, id) => [quic.client(stream(id, 0, get(`/${id}`), true)), quic.server(stream(id, 0, OK, true))];

Deno.test("packets open across key updates, overtaken or missed, and after a long loss", async () => {
  const frames = dialogue((quic) => {
    const first = exchange(quic, 0), overtaken = exchange(quic, 4);
    const update = () => ["client", "server"].forEach((side) => quic.keys[side] = quic.keys[side].next);
    update();
    const second = exchange(quic, 8), third = exchange(quic, 12);
    update();
    update();
    const fourth = exchange(quic, 16);
    quic.numbers.client += 2000;
    quic.numbers.server += 2000;
    return [...first, ...second, ...overtaken, ...third, ...fourth, ...exchange(quic, 20), ...exchange(quic, 24)];
  });
  assert.deepEqual(await briefsOf(frames), [0, 8, 4, 12, 16, 24].map((id) => `GET /${id} 200`));
});

Deno.test("a request is answered after its client has moved, and connections may share their ports", async () => {
  const moving = dialogue((quic) => {
    const before = [quic.client(stream(0, 0, get("/0"), true)), quic.server("18 01 00 05 a1a2a3a4a5", zeros(16))];
    [quic.clientPort, quic.ids.server] = [50000, "a1a2a3a4a5"];
    return [...before, ...exchange(quic, 4), quic.server(stream(0, 0, OK, true))];
  });
  const records = await recordsOf(moving);
  assert.deepEqual(records.map((record) => [brief(record), record.srcport]), [["GET /4 200", 50000], [
    "GET /0 200",
    40000,
  ]]);
  const [one, two] = ["01", "02"].map((tag, index) =>
    dialogue((quic) => exchange(quic, 4 * index), new Quic(40000, 1, tag))
  );
  assert.deepEqual(await briefsOf(one.flatMap((frame, index) => [frame, two[index]])), ["GET /0 200", "GET /4 200"]);
});

Deno.test("early data waits for the rest of its hello, and joined packets are cut apart", async () => {
  const quic = new Quic(), long = bytes(OK, frame(0, zeros(2000)));
  const frames = [
    quic.initial("client", crypto(CLIENT_HELLO, 0, 20)),
    quic.early(stream(0, 0, get("/early"), true)),
    quic.initial("client", crypto(CLIENT_HELLO, 20)),
    quic.hellos()[1],
    quic.datagram(
      "server",
      [[0, 1200], [1200]].map(([from, to]) => quic.short("server", stream(0, from, long.slice(from, to), !to))),
    ),
  ];
  assert.deepEqual(await briefsOf(frames), ["GET /early 200"]);
});

Deno.test("random frames and streams are no fault of ours", async () => {
  let seed = 1;
  const random = (limit) => (seed = seed * 48271 % 0x7fffffff) % limit;
  const noise = () => Uint8Array.from({ length: random(12) }, () => random(random(3) ? 9 : 256));
  const piece = () => random(4) ? noise() : [GET_DYNAMIC, OK, ENCODER, get("/"), data("x")][random(5)];
  const any = () =>
    random(8)
      ? stream(random(12), random(3) ? 0 : random(20), [piece(), piece()], !random(3))
      : [noise(), ack(0, random(30)), reset(random(12), CANCELLED, random(20))][random(3)];
  const frames = Array.from(
    { length: 150 },
    (_, index) =>
      dialogue(
        (quic) => Array.from({ length: 24 }, () => random(9) ? quic[random(2) ? "client" : "server"](any()) : 3),
        new Quic(20000 + index),
      ),
  );
  const { rows, warnings } = await decrypted(frames.flat(), ["--requests", "--where", "!http3.data"]);
  assert.deepEqual(warnings, []);
  assert.ok(rows.length > frames.length);
});
