import assert from "node:assert/strict";
import { MAX_OPEN_STREAMS } from "../../src/protocols/application/http2/connection.ts";
import { bytes, text } from "../../testdata/recipes/_bytes.ts";
import { Folder } from "../support/folder.ts";
import {
  data,
  END_HEADERS,
  END_STREAM,
  frame,
  get,
  header,
  headers,
  PADDED,
  PREFACES,
  resetStream,
} from "../support/http2.ts";
import { flowRecords, runOnPackets, timed } from "../support/packets.ts";
import {
  atEverySplit,
  brief,
  client,
  connection,
  lost,
  recording,
  requestsOf,
  server,
  valuesOf,
} from "../support/streams.ts";

const OK = "88", NOT_FOUND = "8d";
const briefsOf = async (turns, shape = {}) => (await requestsOf(connection(turns, shape))).map(brief);

Deno.test("HTTP/2 gives what curl and nghttp asked of nginx and nghttpx, and got", async () => {
  const { truth, requests, values } = await recording("http2", ["http2.data.data"]);
  const asked = ({ operation, target, status }) => `${operation} ${target} ${status}`;
  assert.deepEqual(requests.map(asked), truth.map(asked));
  const bodies = truth.map(({ body }) => body).filter(Boolean);
  assert.deepEqual(values["http2.data.data"].slice(0, bodies.length), bodies);
});

Deno.test("HTTP/2's bodies are exported as the client got them, and its connections are named", async () => {
  using folder = new Folder();
  const { truth, frames } = await recording("http2");
  await runOnPackets(timed(...frames), ["--export", folder.root]);
  const files = folder.names().map((name) => Deno.readTextFileSync(folder.path(name)));
  const bodies = truth.map(({ body }) => body).filter(Boolean);
  assert.deepEqual(files.slice(0, bodies.length), bodies);
  const [{ application, name }] = await flowRecords(timed(...frames));
  assert.deepEqual([application, name], ["http2", "10.1.0.1:8002"]);
});

Deno.test("with any packet of a recording lost, or any late start, what is called complete is right", async () => {
  const summary = (request) => [request.protocol, brief(request), request.request_bytes, request.response_bytes].join();
  for (const [name, count] of [["http2", 14], ["grpc", 40]] as const) {
    const { frames, requests } = await recording(name), right = requests.map(summary);
    for (let at = 0; at < count; at++) {
      for (const damaged of [frames.toSpliced(at, 1), frames.slice(at)]) {
        const complete = (await requestsOf(damaged)).filter(({ ended }) => ended !== "partial").map(summary);
        assert.deepEqual(complete.filter((found) => !right.includes(found)), [], `${name} at ${at}`);
      }
    }
  }
});

Deno.test("interleaved streams, CONTINUATION, padding, interim responses and trailers, at every split", async () => {
  const { requests, values } = await atEverySplit([
    ...PREFACES,
    client(
      frame(1, PADDED | 0x20, 1, "02 80000000 0f", "8386 4402", "0000"),
      frame(9, 0, 1, text("/")),
      frame(9, END_HEADERS, 1, text("a"), header(":authority", "h")),
      headers(3, END_STREAM, "8286 bf be"),
      data(1, PADDED, "03", text("up"), "000000"),
      headers(1, END_STREAM, header("sum", "1")),
    ),
    server(
      headers(1, 0, header(":status", "103")),
      headers(3, 0, NOT_FOUND),
      headers(1, 0, OK),
      data(1, 0, text("do")),
    ),
    server(data(3, END_STREAM), data(1, 0, text("wn")), headers(1, END_STREAM, header("sum", "2"))),
  ], { fields: ["http2.request.full_uri", "http2.data.data", "http2.headers.status", "http2.headers.weight_real"] });
  assert.deepEqual(requests.map(brief), ["GET /a 404", "POST /a 200"]);
  assert.deepEqual(requests.map(({ host, version, failed }) => [host, version, failed]), [["h", "2", true], [
    "h",
    "2",
    false,
  ]]);
  assert.deepEqual(Object.values(values), [["http://h/a", "http://h/a"], ["up", "down"], [103, 404, 200], [16]]);
});

Deno.test("an upgrade and a push, at every split", async () => {
  const { requests } = await atEverySplit([
    client("GET /first HTTP/1.1\r\nUpgrade: h2c\r\n\r\n"),
    server("HTTP/1.1 101 OK\r\nUpgrade: h2c\r\n\r\n", PREFACES[1].data),
    PREFACES[0],
    server(frame(5, END_HEADERS, 1, "00000002 8286 85"), headers(1, END_STREAM, NOT_FOUND), headers(2, END_STREAM, OK)),
  ]);
  assert.deepEqual(requests.map(brief), ["GET /first 404", "GET /index.html 200"]);
  assert.deepEqual(requests.map(({ dstport }) => dstport), [7777, 7777]);
});

Deno.test("the frames of the connection have their fields", async () => {
  const expected = {
    "http2.settings.max_concurrent_streams": [100],
    "http2.ping": ["0102030405060708"],
    "http2.window_update.window_size_increment": [7],
    "http2.altsvc.field_value": ["clear"],
    "http2.origin.origin": ["https://a"],
    "http2.priority_update_field_value": ["u=1"],
    "http2.goaway.error": [11],
    "http2.type": [4, 4, 6, 8, 10, 12, 16, 99, 7],
  };
  const frames = [
    frame(6, 0, 0, "0102030405060708"),
    frame(8, 0, 0, "80000007"),
    frame(10, 0, 1, "0000", text("clear")),
  ];
  frames.push(
    frame(12, 0, 0, "0009", text("https://a")),
    frame(16, 0, 0, "00000001", text("u=1")),
    frame(99, 0xff, 5, "00"),
  );
  const turns = [...PREFACES, server(...frames, frame(7, 0, 0, "00000000 0000000b"))];
  assert.deepEqual(await valuesOf(connection(turns), Object.keys(expected)), expected);
});

Deno.test("resets and GOAWAY end streams, and frames that were on their way begin none", async () => {
  const requests = await requestsOf(connection([
    ...PREFACES,
    client(get(1, "/cancelled"), get(3, "/broken"), get(5, "/served"), get(7, "/refused"), resetStream(1, 8)),
    server(headers(1, END_STREAM, OK), headers(3, 0, OK), resetStream(3, 2), frame(7, 0, 0, "00000005 00000000")),
    server(headers(5, END_STREAM, OK), resetStream(5, 0)),
  ]));
  assert.deepEqual(requests.map((request) => [brief(request), request.failed, request.error]), [
    ["GET /cancelled (unanswered)", true, "stream reset by the client: CANCEL"],
    ["GET /broken 200", true, "stream reset by the server: INTERNAL_ERROR"],
    ["GET /refused (unanswered)", true, "not taken up before GOAWAY: NO_ERROR"],
    ["GET /served 200", false, null],
  ]);
});

Deno.test("after lost or cut headers, no request takes another's path", async () => {
  const again = (id: number) => client(headers(id, END_STREAM, "8286 be")), missing = get(3, "/missing");
  const cut = [client(missing.subarray(0, 14)), lost(client(missing.subarray(14)))];
  for (const [loss, rest] of [[[lost(client(missing))], []], [cut, ["GET (partial)"]]]) {
    assert.deepEqual(
      await briefsOf([
        ...PREFACES,
        client(get(1, "/old")),
        ...loss,
        again(5),
        client(get(7, "/new")),
        again(9),
        server(...[1, 5, 7, 9].map((id) => headers(id, END_STREAM, OK))),
      ]),
      ["GET /old 200", "GET 200 (partial)", "GET /new 200", "GET /new 200", ...rest],
    );
  }
});

Deno.test("a gap inside a frame spoils one response, and one between frames all that have begun", async () => {
  const start = [...PREFACES, client(get(1, "/a"), get(3, "/b")), server(headers(1, 0, OK), headers(3, 0, OK))];
  const body = data(1, 0, text("lost")), end = server(data(1, END_STREAM), data(3, END_STREAM));
  const inside = [server(body.subarray(0, 10)), lost(server(body.subarray(10)))];
  assert.deepEqual(await briefsOf([...start, ...inside, end]), ["GET /a 200 (partial)", "GET /b 200"]);
  assert.deepEqual(await briefsOf([...start, lost(server(body)), end]), [
    "GET /a 200 (partial)",
    "GET /b 200 (partial)",
  ]);
});

Deno.test("after a gap, a frame is found within a segment", async () => {
  const body = data(1, 0, new Uint8Array(40)), start = [...PREFACES, client(get(1, "/a"), get(3, "/b"))];
  const rest = server(body.subarray(12), headers(3, END_STREAM, NOT_FOUND));
  assert.deepEqual(await briefsOf([...start, server(headers(1, 0, OK)), lost(server(body.subarray(0, 12))), rest]), [
    "GET /b 404",
    "GET /a 200 (partial)",
  ]);
});

Deno.test("a request that the capture has after its response is not called unanswered", async () => {
  assert.deepEqual(await briefsOf([...PREFACES, server(headers(1, END_STREAM, OK)), client(get(1, "/a"))]), [
    "GET /a (partial)",
  ]);
});

Deno.test("HTTP/2 is picked up in the middle, whichever side speaks first", async () => {
  const rest = [client(frame(8, 0, 0, "00000007"), get(43, "/late")), server(headers(43, END_STREAM, NOT_FOUND))];
  for (const first of [[], [server(data(41, 0, text("x")))], [server(headers(41, END_STREAM, OK, "c5"))]]) {
    for (const clientPort of [80, 40000]) {
      assert.deepEqual(await briefsOf([...first, ...rest], { opens: false, clientPort }), ["GET /late 404"]);
    }
  }
});

Deno.test("past the limit on open streams, the oldest is given up", async () => {
  const ids = Array.from({ length: MAX_OPEN_STREAMS + 1 }, (_, index) => 2 * index + 1);
  const asking = client(bytes(ids.map((id) => headers(id, END_STREAM, "828684"))));
  const briefs = await briefsOf([...PREFACES, asking, server(headers(1, END_STREAM, OK), headers(3, END_STREAM, OK))]);
  assert.deepEqual([briefs.length, ...briefs.slice(0, 3)], [
    ids.length,
    "GET / (partial)",
    "GET / 200",
    "GET / (unanswered)",
  ]);
});
