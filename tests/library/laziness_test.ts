import assert from "node:assert/strict";
import { attributes, compileWhere, Decomposition, dissect, Dissector, TcpSessionizer, Trace } from "../../mod.ts";
import { readPackets } from "../../scripts/support/pcap.ts";
import { catalogue } from "../../src/library/catalogue.ts";
import { InspectedPacket } from "../../src/library/packets/inspected_packet.ts";
import { LoneReader } from "../../src/library/packets/lone_reader.ts";
import { samplePackets, testdata } from "../support/packets.ts";

const SAMPLE = await samplePackets();
const EVERY_KIND = (await Promise.all(
  [...Deno.readDirSync(testdata("sample").replace("sample.pcap", ""))].filter(({ name }) => name.endsWith(".pcap"))
    .map(({ name }) => name).sort().map((name) => readPackets(testdata(name.slice(0, -5)))),
)).flatMap((packets) => packets.slice(0, 12));

const readBy = (reader, packet) => new InspectedPacket(packet, reader.snapshots.take(packet, 1), reader);

Deno.test("a field that is read by itself has the values of a whole dissection", () => {
  const whole = EVERY_KIND.map(dissect).filter(({ layers }) => layers);
  const names = "ip.src ipv6.addr udp.port tcp.flags.reset tcp.len dns.qry.name http.host tls vlan.id data.len " +
    "frame.protocols frame.time_delta icmp.resp_to x509ce.dNSName _ws.col.Protocol udp.payload";
  for (const name of names.split(" ")) {
    const reader = new LoneReader(catalogue()),
      values = EVERY_KIND.map((packet) => readBy(reader, packet).getAll(name));
    assert.deepEqual(values, whole.map((packet) => packet.getAll(name)), name);
  }
});

Deno.test("a lone packet knows nothing of those before it", () => {
  const shown = (packet) => [`${packet}`, JSON.stringify(packet)],
    some = EVERY_KIND.filter((_, index) => index % 8 < 2);
  const all = some.map((packet) => shown(dissect(packet)));
  assert.deepEqual(some.toReversed().map((packet) => shown(dissect(packet))).reverse(), all);
  assert.deepEqual(new Set(SAMPLE.map((packet) => dissect(packet).get("frame.time_relative"))), new Set([0]));
});

Deno.test("a kept dissection outlasts its caller's buffer and every later packet", () => {
  const fields = ["ip.src", "tcp.stream", "dns.qry.name"], buffer = new Uint8Array(2000);
  const all = (packet) => [...fields.map((name) => packet.get(name)), `${packet}`, packet.toJSON()];
  const listed = (fields) => {
    const dissector = new Dissector({ fields });
    return (packet) => dissector.dissect(packet);
  };
  const lent = (packet) => (buffer.set(packet.data), { ...packet, data: buffer.subarray(0, packet.data.length) });
  for (const make of [() => dissect, () => listed(undefined), () => listed(fields)]) {
    const [first, second] = [make(), make()];
    assert.deepEqual(SAMPLE.map((packet) => first(lent(packet))).map(all), SAMPLE.map((packet) => all(second(packet))));
  }
  const sparse = SAMPLE.map(listed(["ipv6.src"])).map((packet) => packet.get("ipv6.src"));
  assert.deepEqual(sparse, SAMPLE.map((packet) => dissect(packet).get("ipv6.src")));
});

Deno.test("a Dissector with a list of fields gives the same values, and refuses the others", () => {
  for (
    const fields of [["ip.addr", "tcp.stream", "tcp.analysis.retransmission"], ["http.host", "dns.time", "dns.answer"]]
  ) {
    const whole = new Dissector(), listed = new Dissector({ fields });
    const values = (dissector) => (packet) => {
      const dissection = dissector.dissect(packet);
      return fields.map((name) => name === "dns.answer" ? dissection.groups(name) : dissection.getAll(name));
    };
    assert.deepEqual(SAMPLE.map(values(listed)), SAMPLE.map(values(whole)));
  }
  const packet = new Dissector({ fields: ["udp.stream"] }).dissect(SAMPLE[0]);
  assert.equal(packet.layer("udp").find("udp.stream"), 0);
  assert.throws(() => packet.get("dns.time"), /dns.time was not dissected/);
  assert.throws(() => compileWhere("http").matches(packet), RangeError);
  assert.throws(() => new Dissector({ fields: ["ip.scr"] }), /did you mean 'ip.src'/);
});

Deno.test("addAll, which reads only what is needed, ends as add does", async () => {
  const names =
    "count bytes.forward duration state name rtt retransmissions outOfOrder resets.reverse host payload web.count";
  const make = () =>
    new TcpSessionizer({ substream: new Trace().addAggregate("web", new Trace(), "http.request || tls") })
      .addStreamAttribute("host", attributes.latest("http.host"));
  const results = ({ streams }, paths) =>
    streams.map((stream) => [stream.key, ...paths.map((path) => stream.get(path))]);
  for (const withBytes of [false, true]) {
    const [quick, plain] = [make(), make()].map((sessions) =>
      sessions.addStreamAttribute("payload", attributes.latest(withBytes ? "tcp.payload" : "tcp.len"))
    );
    for (const packet of EVERY_KIND) plain.add(packet);
    assert.deepEqual(results(await quick.addAll(EVERY_KIND), names.split(" ")), results(plain, names.split(" ")));
  }
  const [quick, plain] = [await new TcpSessionizer().addAll(EVERY_KIND), new TcpSessionizer()];
  for (const packet of EVERY_KIND) plain.add(packet);
  assert.deepEqual(results(quick, names.split(" ").slice(0, 9)), results(plain, names.split(" ").slice(0, 9)));
});

Deno.test("a listener, an attribute of the user's or a subclass may ask for any field", async () => {
  const hosts = [], note = ({ packet }) => void hosts.push(...packet.getAll("http.host"));
  class Noting extends Trace {
    accept(traced) {
      note(traced);
    }
  }
  const aggregates = [
    new Trace().onPacket(note),
    new Trace().addAttribute("own", () => ({ value: 0, update: note })),
    new Trace().addAggregate("part", new Noting()),
    new Trace().addAggregate("part", new Trace(), note),
    new Decomposition({ by: ["ip.src"] }).onStream(({ stream }) => stream.onPacket(note)),
  ];
  for (const aggregate of aggregates) await aggregate.addAll(SAMPLE);
  assert.deepEqual(hosts, aggregates.map(() => "www.example.com"));
});

Deno.test("what is added after addAll gets every field, with numbers that go on", async () => {
  const whole = new Dissector(), seen = [], cut = 25;
  const values = (packet) => [
    ...["frame.number", "frame.time_relative", "tcp.stream", "tcp.seq", "ip.ttl"].map((name) => packet.get(name)),
    packet.layer("tcp")?.fields["tcp.stream"],
  ];
  const expected = SAMPLE.map((packet) => values(whole.dissect(packet))).slice(cut);
  const sessions = await new TcpSessionizer().addAll(SAMPLE.slice(0, cut));
  assert.deepEqual(SAMPLE.slice(cut).map((packet) => values(sessions.add(packet).packet)), expected);
  const part = new Trace(), trace = await new Trace().addAggregate("part", part).addAll(SAMPLE.slice(0, cut));
  part.onPacket(({ packet }) => seen.push(values(packet)));
  await trace.addAll(SAMPLE.slice(cut));
  assert.deepEqual(seen, expected);
});
