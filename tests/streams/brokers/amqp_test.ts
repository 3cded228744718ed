import assert from "node:assert/strict";
import { bytes, counted, size, text, u16, u32, u64, u8 } from "../../../testdata/recipes/_bytes.ts";
import { atEverySplit, brief, client, connection, lost, requestsOf, server } from "../../support/streams.ts";

const frame = (type, channel, ...parts) => bytes(u8(type), u16(channel), u32(size(parts)), parts, "ce");
const method = (channel, classId, id, ...parts) => frame(1, channel, u16(classId, id), parts);
const short = (value) => counted(text(value));
const content = (body) => bytes(frame(2, 1, u16(60, 0), u64(body.length), "0000"), body && frame(3, 1, text(body)));
const publish = (key, body = "") => bytes(method(1, 60, 40, "0000 00", short(key), "00"), content(body));
const declare = (channel, queue, bits = "00") => method(channel, 50, 10, "0000", short(queue), bits, u32(0));
const declared = (channel) => method(channel, 50, 11, short("q"), u32(0, 0));
const confirm = (id, tag, multiple) => method(1, 60, id, u64(tag), u8(multiple));
const OPENING = [client(method(1, 20, 10, "00")), server(method(1, 20, 11, u32(0))), client(method(1, 85, 10, "01"))];
const briefs = async (turns) => (await requestsOf(connection(turns, { opens: false }))).map(brief);

Deno.test("AMQP is read at every split", async () => {
  const { requests, values } = await atEverySplit([
    client("AMQP", bytes("00000901")),
    ...OPENING,
    client(publish("a", "hi"), declare(2, "q")),
    server(confirm(80, 1, 0), method(2, 20, 40, u16(404), short("no"), u16(50, 10))),
  ], { fields: ["amqp.type", "amqp.method.arguments.routing_key"] });
  assert.deepEqual(requests.map(brief).slice(2), ["basic.publish a OK", "queue.declare q NOT_FOUND"]);
  assert.equal(requests[2].request_bytes, publish("a", "hi").length);
  assert.deepEqual(values["amqp.type"], [1, 1, 1, 1, 2, 3, 1, 1, 1]);
});

Deno.test("one AMQP confirmation may answer several publications, in any order", async () => {
  const turns = [...OPENING, client(..."abcd".split("").map((key) => publish(key)))];
  assert.deepEqual(
    (await briefs([...turns, server(confirm(120, 2, 0), confirm(80, 3, 1))])).slice(2),
    ["b NACK", "a OK", "c OK", "d (unanswered)"].map((end) => `basic.publish ${end}`),
  );
});

Deno.test("AMQP confirmations are not paired after a gap", async () => {
  const turns = [...OPENING, lost(client(publish("a"))), client(publish("b")), server(confirm(120, 1, 0))];
  assert.deepEqual((await briefs(turns)).slice(2), ["basic.publish b"]);
});

Deno.test("a publication without confirmation counts all of its frames", async () => {
  const [record] = await requestsOf(connection([client(publish("a", "hello"))], { opens: false }));
  const { status, failed, ended, request_bytes } = record;
  assert.deepEqual([status, failed, ended, request_bytes], [null, false, "complete", publish("a", "hello").length]);
});

Deno.test("AMQP replies go by channel, and not to either of two requests that are alike", async () => {
  assert.deepEqual(
    await briefs([
      client(declare(1, "quiet", "10"), declare(1, "a"), declare(2, "b")),
      server(declared(2), declared(1)),
    ]),
    ["queue.declare quiet", "queue.declare b OK", "queue.declare a OK"],
  );
  assert.deepEqual(
    await briefs([client(declare(1, "a"), declare(1, "b")), server(declared(1))]),
    ["queue.declare a (partial)", "queue.declare b (partial)"],
  );
});
