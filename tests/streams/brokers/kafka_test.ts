import assert from "node:assert/strict";
import { bytes, size, text, u16, u32, u8, zeros } from "../../../testdata/recipes/_bytes.ts";
import { atEverySplit, brief, client, connection, lost, requestsOf, server, valuesOf } from "../../support/streams.ts";

const sized = (...parts) => bytes(u32(size(parts)), parts);
const string = (value) => bytes(u16(value.length), text(value));
const compact = (value) => bytes(u8(value.length + 1), text(value));
const request = (key, version, id, ...body) => sized(u16(key, version), u32(id), string("app"), body);
const response = (id, ...body) => sized(u32(id), body);
const produce = (id, acks) =>
  request(0, 9, id, "00 00", u16(acks), u32(1), "02", compact("t"), "02", u32(0), "03 abcd 000000");
const briefs = async (turns, shape) => (await requestsOf(connection(turns, shape))).map(brief);

/** A Fetch of version 4, and an answer with these errors and lengths of records. */
const fetch = (id) => request(1, 4, id, zeros(17), u32(1), string("t"), u32(0));
const fetched = (id, partitions) =>
  response(
    id,
    u32(0, 1),
    string("t"),
    u32(partitions.length),
    partitions.map(([error, length], index) => [u32(index), u16(error), zeros(20), sized(zeros(length))]),
  );

Deno.test("Kafka is read at every split", async () => {
  const { requests, values } = await atEverySplit([
    client(produce(1, 0), produce(2, 1), request(15, 0, 3, u32(0))),
    server(
      response(2, "00 02", compact("t"), "02", u32(0), u16(87), zeros(24), "01", compact("bad"), "00 00", u32(0), "00"),
    ),
    server(response(3, u32(0))),
  ], { fields: ["kafka.api_key", "kafka.topic_name", "kafka.error"] });
  assert.deepEqual(requests.map(brief), ["Produce t", "Produce t INVALID_RECORD", "DescribeGroups"]);
  assert.deepEqual(requests.map(({ failed, error }) => [failed, error]), [[false, null], [true, "bad"], [false, null]]);
  assert.deepEqual(values, {
    "kafka.api_key": [0, 0, 15, 0, 15],
    "kafka.topic_name": ["t", "t", "t"],
    "kafka.error": [87],
  });
});

Deno.test("an error is found behind megabytes of records, and wherever a window ends", async () => {
  const partitions = [[0, 2 << 20], ...Array.from({ length: 600 }, (_, index) => [0, index % 37]), [6, 0]];
  const answer = fetched(1, partitions);
  const parts = Array.from(
    { length: Math.ceil(answer.length / 9001) },
    (_, at) => answer.subarray(at * 9001, ++at * 9001),
  );
  const turns = [client(fetch(1)), ...parts.map((part) => server(part))], frames = connection(turns);
  const [record] = await requestsOf(frames);
  assert.deepEqual([brief(record), record.response_bytes], ["Fetch t NOT_LEADER_OR_FOLLOWER", answer.length]);
  assert.deepEqual((await valuesOf(frames, ["kafka.partition_id"]))["kafka.partition_id"], [...partitions.keys()]);
  // A gap among the records costs nothing else.
  assert.deepEqual(await briefs(turns.with(9, lost(turns[9]))), ["Fetch t NOT_LEADER_OR_FOLLOWER (partial)"]);
});

Deno.test("a count that no message could hold ends the reading of that message alone", async () => {
  const turns = [client(fetch(1), fetch(2)), server(response(1, u32(0, 0x7fffffff), zeros(9000)), fetched(2, []))];
  assert.deepEqual(await briefs(turns), ["Fetch t", "Fetch t OK"]);
});

Deno.test("bare SASL tokens make no record", async () => {
  assert.deepEqual(
    await briefs([
      ...[client(request(17, 0, 1, string("PLAIN"))), server(response(1, u16(0), u32(0)))],
      ...[client(sized(text("\0app\0a long secret"))), server(sized()), client(fetch(2)), server(fetched(2, []))],
    ]),
    ["SaslHandshake PLAIN OK", "Fetch t OK"],
  );
});

Deno.test("the middle of a record is not taken for a Kafka response", async () => {
  const turns = [client(fetch(5000)), server(u32(50000, 0, 0)), server(fetched(5000, []))];
  assert.deepEqual(await briefs(turns, { opens: false }), ["Fetch t OK"]);
});
