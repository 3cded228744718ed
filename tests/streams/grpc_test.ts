import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { bytes, text } from "../../testdata/recipes/_bytes.ts";
import { data, END_STREAM, header, headers, PREFACES, resetStream } from "../support/http2.ts";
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

const TYPE = header("content-type", "application/grpc"), COUNTS = ["grpc.request_messages", "grpc.response_messages"];
const call = (id: number, ...more) => headers(id, 0, "8386", header(":path", "/a.B/C"), ...more);
const trailers = (id: number, code: string, ...more) => headers(id, END_STREAM, header("grpc-status", code), ...more);
const message = (content, flag = "00") => bytes(flag, bytes(content).length.toString(16).padStart(8, "0"), content);
const briefsOf = async (turns) => (await requestsOf(connection([...PREFACES, ...turns]))).map(brief);

Deno.test("gRPC gives the calls, outcomes and counts that a real client saw", async () => {
  const { truth, requests, values, frames } = await recording("grpc", [...COUNTS, "protobuf.text"]);
  assert.deepEqual(requests.map(brief), truth.map((made) => brief({ ...made, ended: "complete" })));
  assert.equal(requests[1].error, truth[1].details);
  assert.deepEqual(COUNTS.map((name) => values[name]), [
    truth.map(({ sent }) => sent),
    truth.map(({ received }) => received),
  ]);
  assert.equal(values["protobuf.text"].at(-2), '1: "zipped"');
  const streamed = await requestsOf(frames, "--where", "grpc.response_messages > 1 || grpc.status_name == CANCELLED");
  assert.deepEqual(streamed.map(({ operation }) => operation), ["List", "Watch"]);
});

Deno.test("messages that share and span frames, at every split", async () => {
  const zipped = message(new Uint8Array(gzipSync(bytes("089601"))), "01");
  const { requests, values } = await atEverySplit([
    ...PREFACES,
    client(call(1, TYPE), data(1, END_STREAM, message([]), message(["1207", text("testing")]))),
    server(headers(1, 0, "88", header("grpc-encoding", "gzip")), data(1, 0, zipped.subarray(0, 3))),
    server(data(1, 0, zipped.subarray(3)), trailers(1, "8", header("grpc-message", "100%25 full"))),
  ], { fields: ["protobuf.text", "grpc.service", ...COUNTS] });
  assert.deepEqual([requests.map(brief), requests[0].error], [["C /a.B/C RESOURCE_EXHAUSTED"], "100% full"]);
  assert.deepEqual(Object.values(values), [["", '2: "testing"', "1: 150"], ["a.B"], [2], [1]]);
});

Deno.test("a call without a status of gRPC's has the one that a client would report", async () => {
  assert.deepEqual(
    await briefsOf([
      client(call(1, TYPE), call(3, TYPE), call(5, TYPE)),
      server(headers(1, END_STREAM, header(":status", "502")), resetStream(3, 7), headers(5, END_STREAM, "88")),
    ]),
    ["C /a.B/C UNAVAILABLE", "C /a.B/C UNAVAILABLE", "C /a.B/C UNKNOWN"],
  );
});

Deno.test("with unknown headers, a call is not taken for a success of HTTP", async () => {
  const unknown = "d0", answer = (id: number) => headers(id, 0, "88", unknown);
  assert.deepEqual(
    await briefsOf([
      client(call(1, unknown), call(3, unknown), call(5, TYPE)),
      server(answer(1), trailers(1, "5"), answer(3), headers(3, END_STREAM, unknown)),
      server(answer(5), headers(5, END_STREAM, unknown)),
    ]),
    ["C /a.B/C NOT_FOUND", "POST /a.B/C 200 (partial)", "C /a.B/C (partial)"],
  );
});

Deno.test("a gap that may hide messages leaves their count out", async () => {
  const one = server(data(1, 0, message("0801")));
  const turns = [
    ...PREFACES,
    client(call(1, TYPE)),
    server(headers(1, 0, "88")),
    one,
    lost(one),
    one,
    server(trailers(1, "0")),
  ];
  assert.deepEqual(Object.values(await valuesOf(connection(turns), COUNTS)), [[0], []]);
});

Deno.test("protobuf is shown by field number, within its limits", async () => {
  const nested = Array(12).fill(0).reduce(
    (inner) => bytes("0a", inner.length.toString(16).padStart(2, "0"), inner),
    bytes("0801"),
  );
  const cases = [
    [
      "08 feffffffffffffffff01 15 01020304 1a03 089601 2202 0aff 2a00",
      '1: -2, 2: 0x04030201, 3: {1: 150}, 4: <0aff>, 5: ""',
    ],
    [nested, `${"1: {".repeat(7)}1: <0a080a060a040a020801>${"}".repeat(7)}`],
    ["0801".repeat(2000), "1: 1, ".repeat(1024) + "..."],
    [["0a a08d01", text("x".repeat(18080))], `1: "${"x".repeat(8192)}"...`],
  ];
  const malformed = ["00", "0a05 00", "08 ff", "0f"], all = [...malformed, ...cases.map(([content]) => content)];
  const turns = [...PREFACES, client(call(1, TYPE)), ...all.map((content) => client(data(1, 0, message(content))))];
  assert.deepEqual(Object.values(await valuesOf(connection(turns), ["protobuf.text"])), [
    cases.map(([, shown]) => shown),
  ]);
});
