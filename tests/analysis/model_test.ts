import assert from "node:assert/strict";
import {
  attributes,
  Decomposition,
  DuplicateStreamError,
  MissingStreamError,
  TcpSessionizer,
  Trace,
  UnknownAttributeError,
} from "../../mod.ts";
import { zeros } from "../../testdata/recipes/_bytes.ts";
import { overTcp, overUdp, replyOverUdp } from "../../testdata/recipes/_frames.ts";
import { samplePackets, timed } from "../support/packets.ts";

const PAIR = ["ip.src", "ip.dst"];

Deno.test("a trace links its packets, and shares them with other traces", async () => {
  const trace = await new Trace({ keepPackets: true }).addAggregate("dns", new Trace({ keepPackets: true }), "dns")
    .addAll(await samplePackets());
  const [first, second, third] = trace.aggregate("dns").packets;
  assert.deepEqual([first.previous, first.timeDelta, second.timeDelta, third.timeDelta], [
    undefined,
    undefined,
    0.001,
    0.019,
  ]);
  assert.ok(second.previous === first && second.next === third);
  assert.ok(third.packet === trace.packets[20].packet && trace.packets[20].previous === trace.packets[19]);
});

Deno.test("by default a trace keeps only attributes", async () => {
  const trace = new Trace(), last = (await samplePackets()).map((packet) => trace.add(packet)).at(-1);
  assert.deepEqual([trace.packets.length, trace.count, trace.get("count"), last.previous.previous], [
    0,
    40,
    40,
    undefined,
  ]);
});

Deno.test("the built-in attributes are split by direction", async () => {
  const pairs = new Decomposition({ by: PAIR, twoWay: true });
  for (const name of ["bytes", "firstTime", "lastTime", "duration", "rate"]) {
    pairs.addStreamAttribute(name, attributes[name]());
  }
  for (const name of ["sum", "minimum", "maximum", "mean", "deviation"]) {
    pairs.addStreamAttribute(name, attributes[name]("udp.length"));
  }
  await pairs.addAll(timed(overUdp(9, zeros(2)), 0.999, replyOverUdp(9, zeros(32)), 0.999, overUdp(9, zeros(12))));
  const [stream] = pairs.active, all = (name) => ["", ".forward", ".reverse"].map((part) => stream.get(name + part));
  assert.deepEqual([all("count"), all("bytes"), all("duration"), all("rate")], [[3, 2, 1], [172, 98, 74], [2, 2, 0], [
    86,
    49,
    undefined,
  ]]);
  assert.deepEqual([all("sum"), all("minimum"), all("maximum")], [[70, 30, 40], [10, 10, 40], [40, 20, 40]]);
  assert.deepEqual([stream.get("mean.forward"), stream.get("deviation.forward")], [15, 5]);
  assert.deepEqual([stream.get("firstTime"), stream.get("lastTime.reverse")], [1700000000.001, 1700000001.001]);
  assert.throws(() => attributes.sum("ip.src"), TypeError);
});

Deno.test("tiers order attributes, and dotted paths reach them", async () => {
  const doubled = () => ({
    value: 0,
    update({ trace }) {
      this.value = 2 * trace.get("bytes");
    },
  });
  const port80 = new Decomposition({
    by: PAIR,
    twoWay: true,
    substream: new Trace().addAggregate("port80", new Trace(), "tcp.port == 80"),
  })
    .addAttribute("doubled", doubled, 1).addAttribute("bytes", attributes.bytes());
  await port80.addAll(await samplePackets());
  assert.equal(port80.get("doubled"), 2 * port80.get("bytes"));
  const web = port80.find({ "ip.src": "198.51.100.7", "ip.dstaddr": "192.0.2.1" });
  assert.deepEqual(["port80.count.forward", "port80.count.reverse", "forward.count"].map((path) => web.get(path)), [
    5,
    3,
    9,
  ]);
  assert.throws(() => web.get("port80.cuont"), { name: UnknownAttributeError.name, suggestion: "port80.count" });
});

Deno.test("a clone has the configuration and none of the data", async () => {
  let heard = 0;
  const trace = new Trace().addAttribute("bytes", attributes.bytes()).addAggregate("udp", new Trace(), "udp").onPacket(
    () => heard++,
  );
  await trace.addAll(timed(overUdp(9), overTcp(9)));
  const clone = await trace.clone().addAll(timed(overUdp(9)));
  assert.deepEqual([trace.get("bytes"), clone.get("bytes"), clone.get("udp.count"), heard], [96, 42, 1, 3]);
});

Deno.test("substreams are added, found, expired and erased, and listeners hear of each", () => {
  const events = [], ports = new Decomposition({ by: ["udp.dstport"] });
  ports.onStream(({ type, stream }) => events.push(`${type} ${stream.key["udp.dstport"]}`));
  const key = (port) => ({ "udp.dstport": port }), own = new Trace({ keepPackets: true });
  ports.addSubstream(key(1), own);
  for (const packet of timed(overUdp(1), overUdp(2), overUdp(3))) ports.add(packet);
  assert.ok(ports.find(key(1)) === own && own.packets.length === 1 && own.parent === ports);
  assert.throws(() => ports.addSubstream(key(2)), DuplicateStreamError);
  ports.expire(key(2));
  ports.erase(key(3));
  assert.throws(() => ports.expire(key(2)), MissingStreamError);
  assert.throws(() => ports.erase(key(9)), MissingStreamError);
  assert.deepEqual([ports.active.map(({ key }) => key), ports.expired.map(({ key }) => key)], [[key(1)], [key(2)]]);
  assert.deepEqual(events, ["added 1", "added 2", "added 3", "expired 2", "erased 3"]);
  assert.throws(() => new Decomposition({ by: ["ip.src"], twoWay: true }), /needs ip.dst/);
});

Deno.test("streams expire on capture time, and the oldest makes room at the limit", async () => {
  const reasons = [],
    streams = new Decomposition({ by: ["tcp.dstport", "udp.dstport"], maxStreams: 3, maxExpired: 2 })
      .onStream(({ stream, reason }) => reason && reasons.push(`${Object.values(stream.key).join("")} ${reason}`));
  await streams.addAll(timed(overTcp(1), overUdp(2), 61, overUdp(3), overUdp(4), overUdp(5), 301, overUdp(6)));
  streams.finish();
  assert.deepEqual(reasons, ["2 idle", "1 limit", "3 idle", "4 idle", "5 idle", "6 end"]);
  assert.equal(streams.expired.length, 2);
});

Deno.test("decompositions nest: hosts, then protocol, then TCP session", async () => {
  const protocols = new Decomposition({ by: ["ip.proto"], substream: new TcpSessionizer() });
  const hosts = await new Decomposition({ by: PAIR, twoWay: true, substream: protocols }).addAll(await samplePackets());
  const database = hosts.find({ "ip.src": "192.0.2.1", "ip.dst": "203.0.113.9" });
  const [troubled, unanswered] = database.find({ "ip.proto": 6 }).active;
  const read = (session) =>
    ["state", "rtt", "retransmissions", "outOfOrder", "zeroWindows", "resets", "count.reverse"].map((path) =>
      session.get(path)
    );
  assert.deepEqual([troubled.key, ...read(troubled)], [{ "tcp.stream": 2 }, "reset", 0.002, 1, 1, 1, 1, 6]);
  assert.deepEqual(read(unanswered), ["syn_sent", undefined, 0, 0, 0, 0, 0]);
  hosts.finish();
  assert.equal(database.expired[0].expired.length, 2);
});

Deno.test("an absurd time neither ends streams nor stops the clock", async () => {
  const packets = timed(overUdp(1), overUdp(2), overUdp(1), 61, overUdp(3));
  packets[1].timestamp.seconds = 18446744073204;
  const ports = await new Decomposition({ by: ["udp.dstport"] }).addAll(packets);
  assert.deepEqual(ports.expired.map(({ count }) => count), [1, 2]);
});
