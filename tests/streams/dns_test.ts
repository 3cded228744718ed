import assert from "node:assert/strict";
import { bytes, size, text, u16, u8 } from "../../testdata/recipes/_bytes.ts";
import { FROM_SERVER, overIpv4, overUdp, replyOverUdp, udp } from "../../testdata/recipes/_frames.ts";
import { atEverySplit, brief, client, requestsOf, server, valuesOf } from "../support/streams.ts";

function message(id: number, flags: number, name: string, type = 1) {
  return bytes(
    u16(id, flags, 1, 0, 0, 0),
    name.split(".").map((label) => [u8(label.length), text(label)]),
    "00",
    u16(type, 1),
  );
}
const query = (id: number, name: string, type = 1) => message(id, 0x0100, name, type);
const answer = (id: number, name: string, code = 0, type = 1) => message(id, 0x8180 | code, name, type);
const framed = (...messages: Uint8Array[]) => bytes(messages.map((each) => [u16(size(each)), each]));

Deno.test("answers over TCP come in any order, on any port, at every split", async () => {
  const { requests, values } = await atEverySplit([
    client(framed(query(1, "one.example"), query(2, "two.example", 28))),
    server(framed(answer(2, "two.example", 3, 28), answer(1, "one.example"))),
  ], { fields: ["dns.id"] });
  assert.deepEqual(requests.map(brief), ["AAAA two.example NXDOMAIN", "A one.example NOERROR"]);
  assert.deepEqual(requests.map(({ failed }) => failed), [true, false]);
  assert.deepEqual(values["dns.id"], [1, 2, 2, 1]);
});

Deno.test("a query that is sent again is one request, and its wait counts from the first", async () => {
  for (const port of [53, 8600]) {
    const frames = [
      overUdp(port, query(1, "a.example")),
      5,
      overUdp(port, query(1, "a.example")),
      replyOverUdp(port, answer(1, "A.example")),
    ];
    assert.deepEqual((await requestsOf(frames)).map((record) => [brief(record), record.wait]), [[
      "A a.example NOERROR",
      5.002,
    ]]);
    assert.deepEqual(await valuesOf(frames, ["dns.time", "dns.response_to"]), {
      "dns.time": ["5.002000000"],
      "dns.response_to": [1],
    });
  }
});

Deno.test("an answer to another question is none, and a query's time runs out", async () => {
  const frames = [overUdp(53, query(1, "a.example")), replyOverUdp(53, answer(1, "b.example")), 40];
  frames.push(overUdp(53, query(2, "c.example")), 40, replyOverUdp(53, answer(2, "c.example")));
  assert.deepEqual((await requestsOf(frames)).map(brief), ["A a.example (unanswered)", "A c.example NOERROR"]);
});

Deno.test("one socket's many lookups are all read, on any port", async () => {
  const frames = Array.from({ length: 40 }, (_, id) => [
    overUdp(8600, query(id, "a.example")),
    ...Array(2).fill(replyOverUdp(8600, answer(id, "a.example"))),
  ]).flat();
  assert.equal((await valuesOf(frames, ["dns.id"]))["dns.id"].length, frames.length);
});

Deno.test("multicast questions are no requests", async () => {
  assert.deepEqual(await requestsOf([overIpv4(17, udp(5353, 5353, query(0, "printer.local")))]), []);
});

Deno.test("an echo reply tells its request and its time in milliseconds", async () => {
  const echo = (type: number, sequence: number) =>
    overIpv4(1, [u8(type, 0), u16(0, 7, sequence)], type === 0 ? FROM_SERVER : {});
  const values = await valuesOf([echo(8, 1), echo(8, 2), 0.02, echo(0, 1), echo(0, 3)], [
    "icmp.resptime",
    "icmp.resp_to",
  ]);
  assert.deepEqual(values, { "icmp.resptime": [22], "icmp.resp_to": [1] });
});

Deno.test("an inverse query, which has no question, is paired with an answer that has one", async () => {
  const inverse = bytes(u16(7, 0x0900, 0, 0, 0, 0));
  const frames = [overUdp(53, inverse), replyOverUdp(53, message(7, 0x8980, "a.example"))];
  assert.deepEqual((await requestsOf(frames)).map(brief), ["IQUERY NOERROR"]);
});
