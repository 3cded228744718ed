import assert from "node:assert/strict";
import { text } from "../../testdata/recipes/_bytes.ts";
import { overUdp, replyOverUdp } from "../../testdata/recipes/_frames.ts";
import { flowRecords, runOnPackets, timed } from "../support/packets.ts";
import { client, connection, reset, server, valuesOf } from "../support/streams.ts";

const PAUSED = connection([client("first\n"), 900, server("push\n"), 4000, reset("server")], { closes: false });
const summary = ({ protocol, stream, srcport, packets }) => `${protocol} ${stream} ${srcport} ${packets}`;

Deno.test("in a file, a connection keeps its number and its client across any pause", async () => {
  const frames = [overUdp(9, text("a")), ...PAUSED, replyOverUdp(9, text("b")), ...connection([], { port: 81 })];
  const values = await valuesOf(frames, ["tcp.stream", "udp.stream", "udp.from_client"]);
  assert.deepEqual(Object.values(values).map((each) => each.join("")), ["000000111111", "00", "truefalse"]);
  const rows = await flowRecords(timed(...frames), "--sort", "first");
  assert.deepEqual(rows.map(summary), ["udp 0 40000 2", "tcp 0 40000 6", "tcp 1 40000 6"]);
  assert.equal((await runOnPackets(timed(...frames), ["--flows"])).lines.length, 4);
});

Deno.test("records may end when a flow goes idle, and the next has the same number and client", async () => {
  assert.deepEqual((await flowRecords(timed(...PAUSED))).map(summary), [
    "tcp 0 40000 4",
    "tcp 0 40000 1",
    "tcp 0 40000 1",
  ]);
});

Deno.test("--follow goes on across a pause, and says so where a limit cuts its stream", async () => {
  const follow = (...flags) => runOnPackets(timed(...PAUSED), ["--follow", "0", ...flags]);
  const whole = await follow(), cut = await follow("--tcp-idle", "5m");
  assert.deepEqual([whole.stdout, /WARNING/.test(whole.stderr), cut.stdout], ["first\npush\n", false, "first\n"]);
  assert.match(cut.stderr, /--tcp-idle ended stream 0 while it was open/);
});

Deno.test("--follow udp:N writes the datagrams of one connection", async () => {
  const packets = timed(overUdp(9, text("a")), overUdp(10, text("x")), 900, replyOverUdp(9, text("b")));
  const follow = (stream) => runOnPackets(packets, ["--follow", stream]);
  assert.deepEqual([(await follow("udp:0")).stdout, (await follow("udp:0:server")).stdout], ["ab", "b"]);
  assert.match((await follow("udp:2")).stderr, /there is no UDP stream 2: the last is 1/);
});

Deno.test("a SYN that is stored late belongs to its connection", async () => {
  const [syn, ...rest] = timed(...connection([client("one"), server("two"), client("three")]));
  for (const others of [rest, rest.slice(4)]) {
    assert.deepEqual((await flowRecords([...others, syn])).map(summary), [`tcp 0 40000 ${others.length + 1}`]);
  }
});
