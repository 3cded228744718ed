import assert from "node:assert/strict";
import { attributes, compileWhere, Decomposition, TcpSessionizer, Trace } from "../../mod.ts";
import { overTcp, overUdp, replyOverUdp } from "../../testdata/recipes/_frames.ts";
import { samplePackets, timed } from "../support/packets.ts";

const SAMPLE = await samplePackets();
const counts = ({ streams }) => streams.map(({ key, count }) => [key, count]);

Deno.test("a key's values may be written in any of their forms", async () => {
  const spellings = [
    ["ipv6.src", "2001:db8::1", "2001:DB8:0::1", ["2001:0db8:0:0:0:0:0:0001"]],
    [
      "eth.src",
      SAMPLE[0].data.subarray(6, 12).toHex().match(/../g).join(":"),
      SAMPLE[0].data.subarray(6, 12).toHex().match(/../g).join("-"),
    ],
    ["ip.proto", 6, "6", "TCP", 6n],
    ["tcp.flags.syn", true, 1, "true"],
    ["ip.addr", ["192.0.2.1", "192.0.2.53"], ["192.0.2.53", "192.0.2.1"]],
  ];
  for (const [name, usual, ...others] of spellings) {
    const streams = await new Decomposition({ by: [name] }).addAll(SAMPLE);
    for (const value of [usual, ...others]) assert.deepEqual(streams.find({ [name]: value })?.key, { [name]: usual });
  }
  const sources = new Decomposition({ by: ["ipv6.src"] }),
    early = sources.addSubstream({ "ipv6.src": "2001:DB8:0::1" });
  await sources.addAll(SAMPLE);
  assert.ok(early.count > 0 && early.key["ipv6.src"] === "2001:db8::1");
  assert.throws(() => sources.find({ "ipv6.src": "example.org" }), /not a value of ipv6.src/);
  assert.throws(() => sources.find({ "ipv6.src": "2001:db8::/32" }), /not the network/);
});

Deno.test("a function makes keys, under any names, and can leave a packet out", async () => {
  const by = ({ packet }) =>
    packet.has("udp") ? { odd: packet.get("udp.dstport") % 2 === 1, "ip.proto": 17 } : undefined;
  const streams = await new Decomposition({ by }).clone().addAll(timed(overUdp(1), overTcp(1), overUdp(2), overUdp(3)));
  assert.deepEqual(counts(streams), [[{ odd: true, "ip.proto": 17 }, 2], [{ odd: false, "ip.proto": 17 }, 1]]);
  assert.ok(compileWhere("ip.proto == 17").matchesKey(streams.find({ "ip.proto": 17, odd: false }).key));
  assert.equal(streams.find({ "ip.proto": 17, other: false }), undefined);
  assert.throws(() => new Decomposition({ by: () => "text" }).add(SAMPLE[0]), /key is an object/);
});

Deno.test("in a two-way computed key, src and dst change places", async () => {
  const by = ({ packet }) => ({ srcHost: packet.get("ip.src"), dstHost: packet.get("ip.dst") });
  const { streams } = await new Decomposition({ by, twoWay: true }).addAll(
    timed(overUdp(1), replyOverUdp(1), overUdp(1)),
  );
  assert.deepEqual(streams.map((stream) => [stream.get("count.forward"), stream.get("count.reverse")]), [[2, 1]]);
  assert.throws(() => new Decomposition({ by: () => ({ src: 1 }), twoWay: true }).add(SAMPLE[0]), /needs dst/);
});

Deno.test("a packet can be added under any key", () => {
  const [first, second] = timed(overUdp(1), overUdp(2)), ports = new Decomposition({ by: ["udp.dstport"] });
  assert.equal(ports.addTo({ "udp.dstport": "2" }, first).trace, ports);
  ports.add(second);
  assert.deepEqual([counts(ports), ports.count], [[[{ "udp.dstport": 2 }, 2]], 2]);
  const sessions = new TcpSessionizer();
  sessions.addTo({ "tcp.stream": 7 }, first);
  assert.deepEqual(counts(sessions), [[{ "tcp.stream": 7 }, 1]]);
});

Deno.test("a cleared aggregate is as new", async () => {
  const sessions = new TcpSessionizer().addAttribute("bytes", attributes.bytes())
    .addAggregate("runs", new Trace({ keepPackets: true }), "udp && consecutive");
  const state =
    () => [counts(sessions), sessions.count, sessions.get("bytes"), sessions.aggregate("runs").packets.length];
  const first = (await sessions.addAll(SAMPLE), state());
  sessions.finish();
  assert.deepEqual((sessions.clear(), state()), [[], 0, 0, 0]);
  assert.deepEqual((await sessions.addAll(SAMPLE), state()), first);
});

Deno.test("copyFrom takes another's configuration in place of its own, and none of its data", async () => {
  let heard = 0;
  const model = await new Decomposition({ by: ["ip.src"] }).addStreamAttribute("bytes", attributes.bytes())
    .addAggregate("udp", new Trace(), "udp").onStream(() => heard++).addAll(timed(overUdp(1)));
  const copy = await new Decomposition({ by: ["udp.dstport"] }).addAttribute("old", attributes.bytes()).addAll(SAMPLE);
  await copy.copyFrom(model).addAll(timed(overUdp(5), overUdp(5)));
  assert.deepEqual([counts(copy), copy.streams[0].get("bytes"), copy.get("udp.count")], [
    [[{ "udp.dstport": 5 }, 2]],
    84,
    2,
  ]);
  assert.deepEqual([heard, model.get("udp.count"), new Trace().copyFrom(model).get("udp.count")], [2, 1, 0]);
  assert.throws(() => copy.get("old"), /unknown attribute/);
});
