import assert from "node:assert/strict";
import { bytes, counted, size, text, u16le, u32le, u8, zeros } from "../../../testdata/recipes/_bytes.ts";
import { atEverySplit, brief, client, connection, requestsOf, server } from "../../support/streams.ts";

const header = (length: number, number: number) => bytes(u32le(length).subarray(0, 3), u8(number));
/** One packet for each payload, numbered from `first`. */
const packets = (first: number, ...payloads) => payloads.map((each, at) => bytes(header(size(each), first + at), each));
const command = (code: number, ...rest) => client(packets(0, [u8(code), rest]));
const query = (sql: string) => command(3, text(sql)), answer = (...payloads) => server(packets(1, ...payloads));
const execute = (id: number) => command(0x17, u32le(id), "00", u32le(1));

const ok = (status = 2, marker = "00") => [marker, "0300", u16le(status, 0)];
const eof = (status = 2) => ["fe", u16le(0, status)];
const error = (code: number) => ["ff", u16le(code), text("#42000no")];
const COLUMN = [["def", "", "t", "", "n", ""].map((name) => counted(text(name))), "0c", zeros(12)];
const GREETING = server(packets(0, ["0a", text("8.4.2\0"), u32le(9)]));
const login = (flags: number) =>
  client(packets(1, [u32le(0x8208 | flags, 0), "ff", zeros(23), text("app\0\x02pwshop\0")]));
const briefs = async (turns, shape = {}) => (await requestsOf(connection(turns, shape))).map(brief);

Deno.test("a log-in, and several results that end with EOF packets, at every split", async () => {
  const { requests, values } = await atEverySplit([
    GREETING,
    login(0),
    server(packets(2, ["fe", text("plugin\0")])),
    client(packets(3, "1234")),
    server(packets(4, ok())),
    query("CALL p"),
    answer("01", COLUMN, eof(10), "00", "fb", eof(10), ok()),
    query("BAD"),
    answer(error(1064)),
  ], { fields: ["mysql.version", "mysql.rows", "mysql.affected_rows", "mysql.field.name", "mysql.sqlstate"] });
  assert.deepEqual(requests.map(brief), ["LOGIN app OK", "CALL CALL p OK", "BAD BAD 1064"]);
  assert.deepEqual(requests.map(({ host }) => host), ["shop", "shop", "shop"]);
  assert.deepEqual(Object.values(values).map(String), ["8.4.2", "2", "3", "n", "42000"]);
});

Deno.test("a statement with a cursor, and results that end with OK packets, at every split", async () => {
  const { requests } = await atEverySplit([
    command(0x16, text("SELECT ?")),
    answer(["00", u32le(7), u16le(1, 1), zeros(3)], COLUMN, COLUMN),
    execute(7),
    answer("01", COLUMN, ok(0x42, "fe")),
    command(0x1c, u32le(7, 10)),
    answer("000007", ok(2, "fe")),
    command(0x19, u32le(7)),
    execute(7),
    answer(error(1243)),
  ]);
  assert.deepEqual(requests.map(brief), ["PREPARE SELECT ? OK", "SELECT SELECT ? OK", "FETCH SELECT ? OK", "1243"]);
});

Deno.test("attributes ahead of a query are no part of it", async () => {
  const attributes = ["0201 02 01", "fe00", counted(text("trace")), "0800", counted(text("none")), counted(text("id"))];
  const turns = [
    command(3, "0001", text("USE `a b`")),
    answer(ok()),
    command(3, attributes, text("DO 1")),
    answer(ok()),
  ];
  const requests = await requestsOf(connection(turns));
  assert.deepEqual(requests.map(({ host, target }) => [host, target]), [[null, "USE `a b`"], ["a b", "DO 1"]]);
});

Deno.test("a pooled connection is picked up from either side, whichever has the lower port", async () => {
  const rest = [
    execute(3),
    answer("01", COLUMN, eof(), "000007", error(1317)),
    command(0x16, text("DO ?")),
    answer(["00", u32le(7), u16le(0, 1), zeros(3)], COLUMN, eof()),
    execute(7),
    answer(ok()),
  ];
  for (const port of [3306, 7777, 50000]) {
    for (const first of [[], [server("of a row"), answer("01", COLUMN, ok(2, "fe"))]]) {
      assert.deepEqual(await briefs([...first, ...rest], { port, opens: false }), [
        "1317",
        "PREPARE DO ? OK",
        "DO DO ? OK",
      ]);
    }
  }
});

Deno.test("a row of several packets passes, whatever they begin with", async () => {
  const filler = Array(455).fill(server(new Uint8Array(0xffffff / 455).fill(0xfe)));
  const turns = [query("SELECT big"), answer("01", COLUMN), server(header(0xffffff, 3)), ...filler];
  const [{ status, response_bytes }] = await requestsOf(
    connection([...turns, server(packets(4, error(1), ok(2, "fe")))]),
  );
  assert.deepEqual([status, response_bytes > 0xffffff], ["OK", true]);
});

Deno.test("a compressed connection gives only its log-in", async () => {
  const compressed = client(header(9, 0), zeros(3), packets(0, ["03", text("DO 1")]));
  assert.deepEqual(await briefs([GREETING, login(0x20), server(packets(2, ok())), compressed]), ["LOGIN app OK"]);
});
