import assert from "node:assert/strict";
import { bytes, size, text, u16, u32, zeros } from "../../../testdata/recipes/_bytes.ts";
import { atEverySplit, brief, client, connection, lost, requestsOf, server } from "../../support/streams.ts";

function message(type: string, ...parts) {
  const body = parts.map((part) => typeof part === "string" ? text(`${part}\0`) : part);
  return bytes(text(type), u32(4 + size(body)), body);
}
const query = (sql: string) => message("Q", sql), done = (tag: string) => message("C", tag);
const parse = (name: string, sql: string) => message("P", name, sql, u16(0));
const run = (name: string) => [message("B", "", name, u16(0, 0, 0)), message("E", "", u32(0))];
const error = (code: string, words = "no") => message("E", "SERROR", `C${code}`, `M${words}`, "");
const SYNC = message("S"), FLUSH = message("H"), READY = message("Z", text("I"));
const PARSED = message("1"), BOUND = message("2"), ROW = message("D", u16(1), u32(1), text("7"));
const briefs = async (turns, shape = {}) => (await requestsOf(connection(turns, shape))).map(brief);

Deno.test("a log-in after TLS is refused, and a query, at every split", async () => {
  const { requests, values } = await atEverySplit([
    client(u32(8, 80877103)),
    server("N"),
    client(message("", u16(3, 0), "user", "app", "database", "shop", "")),
    server(message("R", u32(3))),
    client(message("p", "hunter2")),
    server(message("R", u32(0)), READY),
    client(query("select 7")),
    server(message("T", u16(1), "n", zeros(18)), ROW, done("SELECT 1"), READY),
  ], { fields: ["pgsql.query", "pgsql.rows", "pgsql.col.name", "pgsql.authtype"] });
  assert.deepEqual(requests.map(brief), ["LOGIN app OK", "SELECT select 7 OK"]);
  const { host, version, request_bytes, response_bytes } = requests[1];
  assert.deepEqual([host, version, request_bytes, response_bytes], ["shop", "3.0", 14, 59]);
  assert.deepEqual(Object.values(values), [["select 7"], [1], ["n"], [3, 0]]);
});

Deno.test("a pipeline skips from an error to its Sync, at every split", async () => {
  const { requests } = await atEverySplit([
    client(parse("a", "SELECT 1"), run("a"), parse("", "BAD"), run(""), run("a"), SYNC, run("a"), SYNC),
    server(PARSED, BOUND, ROW, done("SELECT 1"), error("42601"), READY, BOUND, done("SELECT 0"), READY),
  ]);
  const outcomes = ["SELECT SELECT 1 OK", "BAD BAD 42601", "SELECT SELECT 1 SKIPPED", "SELECT SELECT 1 OK"];
  assert.deepEqual(requests.map(brief), outcomes);
});

Deno.test("a Sync by itself has a record only if it fails", async () => {
  const round = (...ending) => [
    client(parse("", "DELETE"), run(""), FLUSH),
    server(PARSED, BOUND, done("DELETE 1")),
    client(SYNC),
    server(...ending, READY),
  ];
  assert.deepEqual(await briefs([...round(), ...round(error("23503"))]), [
    "DELETE DELETE OK",
    "DELETE DELETE OK",
    "SYNC 23503",
  ]);
});

Deno.test("a pooled connection is picked up from either side, whichever has the lower port", async () => {
  const rest = [client(run("old"), SYNC), server(BOUND, done("SELECT 0"), READY), client(query("COMMIT"))];
  for (const port of [5432, 7777, 50000]) {
    for (const first of [[], [server("of a row"), server(ROW, done("SELECT 9"), READY)]]) {
      const turns = [...first, ...rest, server(done("COMMIT"), READY)];
      assert.deepEqual(await briefs(turns, { port, opens: false }), ["OK", "COMMIT COMMIT OK"]);
    }
  }
});

Deno.test("after a gap, a name no longer stands for its statement", async () => {
  const answer = server(PARSED, READY);
  const turns = [client(parse("a", "SELECT 1"), SYNC), answer, lost(client(parse("a", "DELETE"), SYNC)), answer];
  assert.deepEqual(await briefs([...turns, client(run("a"), SYNC), server(BOUND, done("DELETE 1"), READY)]), [
    "PREPARE SELECT 1 OK",
    "OK",
  ]);
});

Deno.test("an error does not quote a password", async () => {
  const turns = [client(query("ALTER USER a PASSWORD 'x' 'y'")), server(error("42601", `at or near "'y'"`), READY)];
  const [{ target, error: words }] = await requestsOf(connection(turns));
  assert.deepEqual([target, words], ["ALTER USER a PASSWORD ***", "at or near ***"]);
});

Deno.test("a row beyond the limit on a message passes", async () => {
  const pieces = Array(40).fill(server(zeros(50_000)));
  const turns = [
    client(query("SELECT big")),
    server(message("T", u16(0)), "D", u32(2_000_004)),
    ...pieces,
    server(done("SELECT 1"), READY),
  ];
  const [{ response_bytes, ended }] = await requestsOf(connection(turns, { port: 5432 }));
  assert.deepEqual([response_bytes, ended], [2_000_032, "complete"]);
});
