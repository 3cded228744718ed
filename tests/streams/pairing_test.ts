import assert from "node:assert/strict";
import { seededRandom } from "../../scripts/support/random.ts";
import { MAX_WAITING } from "../../src/streams/request_queue.ts";
import { zeros } from "../../testdata/recipes/_bytes.ts";
import { ethernet, overUdp } from "../../testdata/recipes/_frames.ts";
import { runOnPackets, timed } from "../support/packets.ts";
import { brief, client, connection, lost, requestsOf, server, valuesOf } from "../support/streams.ts";

/** Each request names the status that answers it, so a wrong pairing shows. */
const get = (code: number) => `GET /${code} HTTP/1.1\r\n\r\n`;
const reply = (code: number, body = "") => `HTTP/1.1 ${code} X\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
const exchange = (code: number) => [client(get(code)), server(reply(code))];
const briefs = async (turns, shape = {}, ...args) => (await requestsOf(connection(turns, shape), ...args)).map(brief);

Deno.test("a lost answer costs only its own request", async () => {
  const turns = [...exchange(201), client(get(202)), lost(server(reply(202))), ...exchange(203), ...exchange(205)];
  assert.deepEqual(await briefs(turns), ["GET /201 201", "GET /202 (partial)", "GET /203 203", "GET /205 205"]);
});

Deno.test("so does a lost request, and a lost last answer is not taken for none", async () => {
  const turns = [
    lost(client(get(201))),
    server(reply(201)),
    ...exchange(202),
    client(get(203)),
    lost(server(reply(203))),
  ];
  assert.deepEqual(await briefs(turns), ["GET /202 202", "GET /203 (partial)"]);
});

Deno.test("a gap inside a body keeps the status and the place", async () => {
  const head = reply(201, "abcdef").slice(0, -6);
  const turns = [client(get(201), get(202)), server(head, "ab"), lost(server("cd")), server("ef", reply(202))];
  assert.deepEqual(await briefs(turns), ["GET /201 201 (partial)", "GET /202 202"]);
});

Deno.test("a start in the middle pairs from the first whole turn", async () => {
  const turns = [server("rest of a body"), server(reply(201)), ...exchange(202), ...exchange(203)];
  assert.deepEqual(await briefs(turns, { opens: false }), ["GET /202 202", "GET /203 203"]);
});

Deno.test("a start in the middle of a pipeline pairs nothing of it", async () => {
  const turns = [
    lost(client(get(201))),
    client(get(202), get(203)),
    server(reply(201), reply(202), reply(203)),
    ...exchange(205),
  ];
  assert.deepEqual(await briefs(turns, { opens: false }), ["GET /202 (partial)", "GET /203 (partial)", "GET /205 205"]);
});

Deno.test("no loss among pipelines makes a wrong pair", async () => {
  const random = seededRandom(1);
  const frames = Array.from({ length: 600 }, (_, index) => {
    let code = 400;
    const turns = Array.from({ length: 6 }, () => {
      const codes = Array.from({ length: 1 + random(3) }, () => code++);
      return [...codes.map((code) => client(get(code))), ...codes.map((code) => server(reply(code)))];
    }).flat();
    const lossy = turns.slice(random(4)).map((turn) => random(12) === 0 ? lost(turn) : turn);
    return connection(lossy, { clientPort: 20000 + index, opens: false });
  }).flat();
  const answered = (await requestsOf(frames)).filter(({ status }) => status !== null);
  assert.ok(answered.length > 3000, `${answered.length}`);
  assert.deepEqual(answered.filter(({ target, status }) => target !== `/${status}`), []);
});

Deno.test("a capture of one side has partial requests, and each message on its own packet", async () => {
  const turns = [201, 202, 203].flatMap((
    code,
  ) => [code === 202 ? lost(client(get(code))) : client(get(code)), lost(server(reply(code)))]);
  const frames = connection(turns, { opens: false, closes: false }), records = await requestsOf(frames);
  assert.deepEqual(records.map((record) => [brief(record), record.failed]), [["GET /201 (partial)", null], [
    "GET /203 (partial)",
    null,
  ]]);
  assert.deepEqual(await valuesOf(frames, ["http.request.uri"]), { "http.request.uri": ["/201", "/203"] });
});

Deno.test("packets that a snapshot length has cut still give their first lines", async () => {
  const long = (line: string) => `${line}\r\nCookie: ${"x".repeat(200)}\r\n\r\n`;
  const turns = [201, 202].flatMap((
    code,
  ) => [client(long(`GET /${code} HTTP/1.1`)), server(long(`HTTP/1.1 ${code} X`))]);
  const packets = timed(...connection(turns)).map((packet) => ({ ...packet, data: packet.data.subarray(0, 96) }));
  const { lines } = await runOnPackets(packets, ["--requests", "--json"]);
  assert.deepEqual(lines.map((line) => brief(JSON.parse(line))), ["GET /201 201 (partial)", "GET /202 202 (partial)"]);
});

Deno.test("in a file a request waits as long as it takes, unless --tcp-idle is given", async () => {
  const turns = [client(get(201)), 50, client(get(202)), 50, server(reply(201), reply(202))];
  assert.deepEqual(await briefs([client(get(201)), 4000, server(reply(201))]), ["GET /201 201"]);
  assert.deepEqual(await briefs(turns, {}, "--tcp-idle", "60"), ["GET /201 (unanswered)", "GET /202 202"]);
});

Deno.test("streams are read inside tunnels", async () => {
  const frames = connection(exchange(201)).map((frame) => overUdp(4789, "0800000000000100", frame));
  assert.deepEqual((await requestsOf([ethernet(0x9000, zeros(46)), ...frames])).map(brief), ["GET /201 201"]);
});

Deno.test("a head over the limit is skipped and counted, and the next request is read", async () => {
  const endless = Array.from({ length: 20 }, () => client(`X: ${"x".repeat(60_000)}\r\n`));
  const turns = [client("GET /long HTTP/1.1\r\n"), ...endless, client("\r\n"), server(reply(431)), ...exchange(202)];
  const { lines, stderr } = await runOnPackets(timed(...connection(turns)), ["--requests", "--json"]);
  assert.deepEqual(lines.map((line) => brief(JSON.parse(line))), ["GET /202 202"]);
  assert.match(stderr, /for being over 1 MiB: 1\n/);
});

Deno.test("requests that are never answered wait in a bounded queue", async () => {
  const turns = Array.from({ length: MAX_WAITING / 1024 + 1 }, () => client(get(200).repeat(1024)));
  const { lines, stderr } = await runOnPackets(timed(...connection(turns)), ["--requests", "--json"]);
  assert.equal(lines.length, MAX_WAITING + 1024);
  assert.match(stderr, /32,768 waited on one connection: 1024\n/);
});
