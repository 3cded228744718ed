import assert from "node:assert/strict";
import { bytes, size, text, u16, u8, zeros } from "../../../testdata/recipes/_bytes.ts";
import { atEverySplit, brief, client, connection, lost, requestsOf, server, valuesOf } from "../../support/streams.ts";

const length = (count) => count < 128 ? u8(count) : bytes(u8(count & 127 | 128), length(count >> 7));
const packet = (first, ...parts) => bytes(u8(first), length(size(parts)), parts);
const string = (value) => bytes(u16(value.length), text(value));
const connect = (level, ...more) =>
  packet(0x10, string("MQTT"), u8(level), "c2 003c", more, string("me"), string("app"), string("secret"));
const briefs = async (turns, shape) => (await requestsOf(connection(turns, shape))).map(brief);

Deno.test("MQTT 5 is read at every split", async () => {
  const { requests, values } = await atEverySplit([
    client(connect(5, "00")),
    server(packet(0x20, "00 00 00")),
    client(packet(0x34, string("a/b"), u16(1), "03 230001", text("x")), packet(0x32, string(""), u16(2), "03 230001")),
    server(packet(0x40, u16(2), "97 05 1f", string("no")), packet(0x50, u16(1))),
    client(packet(0x62, u16(1)), packet(0x82, u16(3), "00", string("c"), "01", string("d"), "01")),
    server(packet(0x70, u16(1)), packet(0x90, u16(3), "00 01 87"), packet(0xe0, "8b")),
  ], { fields: ["mqtt.topic", "mqtt.username", "mqtt.msgtype"] });
  assert.deepEqual(requests.map(brief), [
    "CONNECT me OK",
    "PUBLISH a/b QUOTA_EXCEEDED",
    "PUBLISH a/b OK",
    "SUBSCRIBE c NOT_AUTHORIZED",
    "DISCONNECT SERVER_SHUTTING_DOWN",
  ]);
  assert.equal(requests[1].error, "no");
  assert.deepEqual([requests[2].request_bytes, requests[2].response_bytes], [18, 8]);
  assert.deepEqual(values["mqtt.topic"], ["a/b", "a/b", "c", "d"]);
  assert.deepEqual(values["mqtt.username"], ["app"]);
});

Deno.test("MQTT is picked up in the middle, where a subscription tells the version", async () => {
  for (const properties of ["", "00"]) {
    const frames = connection([
      server(packet(0x30, string("news/a"), properties, text("unknown"))),
      client(packet(0x82, u16(7), properties, string("more/#"), "00")),
      server(packet(0x90, u16(7), properties, "80"), packet(0x30, string("news/b"), properties, text("known"))),
    ], { opens: false });
    const expected = ["PUBLISH news/a", "SUBSCRIBE more/# UNSPECIFIED_ERROR", "PUBLISH news/b"];
    assert.deepEqual((await requestsOf(frames)).map(brief), expected);
    assert.equal((await valuesOf(frames, ["mqtt.msg"]))["mqtt.msg"].length, 1);
  }
});

Deno.test("an MQTT publication that is sent again is one request, and a gap voids aliases", async () => {
  const publish = (first, topic) => client(packet(first, string(topic), u16(1), "03 230001"));
  const acknowledge = server(packet(0x40, u16(1)));
  assert.deepEqual(
    await briefs([
      ...[client(connect(5, "00")), server(packet(0x20, "00 00 00"))],
      ...[publish(0x32, "first"), publish(0x3a, "first"), acknowledge],
      ...[lost(publish(0x32, "second")), acknowledge, client(packet(0xc0)), server(packet(0xd0))],
      ...[publish(0x32, ""), acknowledge],
    ]),
    ["CONNECT me OK", "PUBLISH first OK", "PINGREQ OK", "PUBLISH OK"],
  );
});

Deno.test("an MQTT payload of any size passes", async () => {
  const long = packet(0x32, string("big"), u16(1), zeros(3 << 20));
  const parts = Array.from({ length: 97 }, (_, index) => client(long.subarray(index << 15, index + 1 << 15)));
  const [record] = await requestsOf(connection([...parts, server(packet(0x40, u16(1)))], { opens: false }));
  assert.deepEqual([brief(record), record.request_bytes], ["PUBLISH big OK", long.length]);
});
