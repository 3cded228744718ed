import assert from "node:assert/strict";
import { bytes, size, text, u32le } from "../../../testdata/recipes/_bytes.ts";
import { atEverySplit, brief, client, connection, requestsOf, server, valuesOf } from "../../support/streams.ts";

const name = (value) => text(`${value}\0`);
function element([key, value]) {
  if (typeof value === "number") return ["10", name(key), u32le(value)];
  if (typeof value === "string") return ["02", name(key), u32le(value.length + 1), name(value)];
  return [Array.isArray(value) ? "04" : "03", name(key), bson(value)];
}
function bson(document) {
  const content = bytes(Object.entries(document).map(element));
  return bytes(u32le(content.length + 5), content, "00");
}
const message = (id, to, op, ...parts) => bytes(u32le(16 + size(parts), id, to, op), parts);
const command = (id, document, flags = 0) => message(id, 0, 2013, u32le(flags), "00", bson(document));
const reply = (to, document) => message(99, to, 2013, u32le(0), "00", bson(document));
const query = (id, collection, document) =>
  message(id, 0, 2004, u32le(0), name(collection), u32le(0, 1), bson(document));
const oldReply = (to, document) => message(99, to, 1, u32le(0, 0, 0, 0, 1), bson(document));
const briefs = async (turns) => (await requestsOf(connection(turns, { opens: false }))).map(brief);

Deno.test("MongoDB is read at every split", async () => {
  // The documents come before the command here, and a checksum comes last.
  const insert = message(
    2,
    0,
    2013,
    u32le(1),
    "01",
    u32le(11),
    name("d"),
    bson({}),
    "00",
    bson({ insert: "c" }),
    u32le(0),
  );
  const { requests, values } = await atEverySplit([
    client(query(1, "a.$cmd", { $query: { hello: 1 } })),
    server(oldReply(1, { ok: 1 })),
    client(insert),
    server(reply(2, { writeErrors: [{ code: 11000 }], ok: 1 })),
  ], { fields: ["mongo.opcode", "mongo.element.name"] });
  assert.deepEqual(requests.map(brief), ["hello OK", "insert c DuplicateKey"]);
  assert.deepEqual(values["mongo.opcode"], [2004, 1, 2013, 2013]);
  assert.deepEqual(values["mongo.element.name"], ["$query", "hello", "ok", "insert", "writeErrors", "0", "code", "ok"]);
});

Deno.test("a user's own documents do not decide a MongoDB status", async () => {
  assert.deepEqual(
    await briefs([
      client(command(1, { find: "c" }), query(2, "a.c", {}), query(3, "a.$cmd", { getMore: 1, collection: "c" })),
      server(
        reply(1, { cursor: { firstBatch: [{ ok: 0 }] }, ok: 1 }),
        oldReply(2, { ok: 0 }),
        oldReply(3, { ok: 0, code: 43 }),
      ),
    ]),
    ["find c OK", "query c OK", "getMore c CursorNotFound"],
  );
});

Deno.test("deep BSON is passed over, and what follows it is read", async () => {
  let deep = {};
  for (let depth = 0; depth < 700; depth++) deep = { inner: deep };
  const frames = connection([client(command(1, { find: "c" })), server(reply(1, { deep, ok: 0, codeName: "Late" }))]);
  assert.deepEqual((await requestsOf(frames)).map(brief), ["find c Late"]);
  const names = (await valuesOf(frames, ["mongo.element.name"]))["mongo.element.name"];
  assert.deepEqual(names, ["find", "deep", ...Array(32).fill("inner"), "ok", "codeName"]);
});

Deno.test("a compressed MongoDB message is timed, and nothing is guessed of it", async () => {
  const compressed = (id, to) => message(id, to, 2012, u32le(2013, 40), "01 00000000");
  const [record] = await requestsOf(connection([client(compressed(1, 0)), server(compressed(9, 1))]));
  assert.deepEqual([record.operation, record.status, record.failed, record.ended], [null, null, false, "complete"]);
});
