import assert from "node:assert/strict";
import { Gauntlet } from "../../scripts/fuzz/gauntlet.ts";
import { encodePcap } from "../../scripts/support/pcap.ts";
import { dissect, openSavefile, TcpReassembler } from "../../mod.ts";
import { byColumn, Ranking } from "../../src/analysis/flows/ranking.ts";
import { FaultCount } from "../../src/dissect/faults.ts";
import { parseArguments } from "../../src/cli/options/parse.ts";
import { Origins } from "../../src/protocols/transport/tcp/origins.ts";
import { bitNames, BoundedMap, Ipv4Address, protocol } from "../../src/dissect/mod.ts";
import { rethrow } from "../../src/dissect/packet_dissector.ts";
import { Catalogue } from "../../src/fields/catalogue.ts";
import { MAX_ENTRIES } from "../../src/fields/log.ts";
import { FieldReader } from "../../src/fields/reader.ts";
import { TextPrinter } from "../../src/output/text_printer.ts";
import { PacketRecord } from "../../src/packet/batch.ts";
import { ProtocolLoader } from "../../src/protocols/loader.ts";
import { Shares } from "../../src/report/summary.ts";
import { Timeline } from "../../src/report/timeline.ts";
import { text, u16, zeros } from "../../testdata/recipes/_bytes.ts";
import { ethernet, ipv4, overIpv4, overUdp, SYN, tcp } from "../../testdata/recipes/_frames.ts";
import { runOnAssociations, v2 } from "../../testdata/recipes/_ike.ts";
import { join, LITTLE, range } from "../support/captures.ts";
import { timed } from "../support/packets.ts";

const TEST_ETHER_TYPE = 0x88b5, FRAME = ethernet(TEST_ETHER_TYPE, zeros(4));
const recordOf = ({ length }) =>
  Object.assign(new PacketRecord(), { capturedLength: length, length, interface: { linkType: 1 } });

const { tables } = await new ProtocolLoader().loadAll();

function tablesWith(dissector) {
  const test = protocol({ name: "test", title: "Test", fields: { value: "uint" } }, dissector);
  tables.etherType.bind(test, TEST_ETHER_TYPE);
  tables.known.add(test);
  return tables;
}

/** The text of a frame that `dissector` takes, and then of an ordinary one. */
function linesWith(dissector, onFault = rethrow) {
  const printer = new TextPrinter({
    ...parseArguments(["-t"]),
    names: false,
    color: false,
    onFault,
    tables: tablesWith(dissector),
  });
  for (const frame of [FRAME, overUdp(9)]) printer.print(recordOf(frame), frame, 1);
  return new TextDecoder().decode(printer.takePlain()).split("\n");
}
const NEXT_LINE = "IP 192.0.2.1.40000 > 192.0.2.2.9: UDP, length 0";

Deno.test("a dissector's own error marks its packet and is counted, but under test it is thrown", () => {
  const broken = (_, out) => out.text("before").nothing(), faults = new FaultCount();
  assert.deepEqual(linesWith(broken, faults.note), ["before [test: dissector error]", NEXT_LINE, ""]);
  assert.match(faults.warnings().join(), /a bug in a dissector cut short 1 packet; the first was in test: /);
  assert.throws(() => linesWith(broken), TypeError);
});

Deno.test("endless text or values from one packet are cut off", () => {
  const babbling = (_, out, field) => {
    while (true) out.text("x".repeat(999)).uint(field.value(1));
  };
  assert.deepEqual(linesWith(babbling), [" [test: too much output]", NEXT_LINE, ""]);
  const catalogue = new Catalogue(tablesWith(babbling)), log = new FieldReader(catalogue).read(recordOf(FRAME), FRAME);
  assert.ok(log.layers[1].invalid && log.findAll(catalogue.get("test.value")).length <= MAX_ENTRIES);
});

Deno.test("nesting ends at 32 layers", () => {
  const [packet] = timed(ethernet(0x0800, range(1, 100).reduce((inner) => ipv4(4, inner), zeros(0))));
  assert.match(new Gauntlet().text(packet, "-nt"), /\[ip: nested too deeply\]\n$/);
  assert.deepEqual([dissect(packet).layers.length, dissect(packet).get("frame.invalid")], [32, true]);
});

Deno.test("a packet opens hardly more structures than it has bytes", () => {
  let opened = 0;
  const branch = (out, levels) => [0, 1].map(() => levels > 0 && out.nest(() => (opened++, branch(out, levels - 1))));
  assert.deepEqual(linesWith((_, out) => branch(out, 20)), [" [test: too much output]", NEXT_LINE, ""]);
  assert.ok(opened <= FRAME.length + 256);
});

Deno.test("IKE payloads that run on into each other are read once", () => {
  const [packet] = timed(overUdp(500, runOnAssociations(20))), gauntlet = new Gauntlet();
  assert.equal(gauntlet.text(packet, "-ntv").match(/\(sa:/g).length, 20);
  assert.equal(dissect(packet).getAll("isakmp.sa.doi").length, 1);
});

Deno.test("IKE notifications that repeat the rest of their message are abridged in the end", () => {
  const [packet] = timed(overUdp(500, v2(...Array(2000).fill([41, "01000001 414243444546"]))));
  const lines = new Gauntlet().text(packet, "-ntvvvv").split("\n").filter((line) => line.includes("(n:"));
  assert.deepEqual([lines.length, lines[0].includes("..."), lines[1000].includes("...")], [2000, false, true]);
});

Deno.test("compression pointers that go round in a circle end the packet", () => {
  const [packet] = timed(overUdp(53, u16(1, 0, 1, 0, 0, 0), "0161 c00c 0001 0001"));
  assert.ok(new Gauntlet().text(packet, "-nt").length < 1000);
});

Deno.test("a decompression bomb is read as far as it is wanted", async () => {
  const { gzipSync } = process.getBuiltinModule("node:zlib"), megabyte = gzipSync(zeros(1 << 20));
  let pulled = 0;
  const endless = ReadableStream.from((function* () {
    for (yield gzipSync(encodePcap(1, []));; pulled++) yield megabyte;
  })());
  await using file = await openSavefile(endless);
  let count = 0;
  for await (const batch of file.batches()) if ((count += batch.count) > 1e6) break;
  assert.ok(pulled < 100, `${pulled} megabytes were inflated for 16`);
});

Deno.test("a pcapng file cannot describe interfaces without end, in however many sections", async () => {
  const sections = range(0, 16).map((section) => {
    const blocks = range(1, 4000).map((index) => LITTLE.interface({ snapLength: 4000 * section + index }));
    return join(LITTLE.section(), ...blocks);
  });
  await using file = await openSavefile(join(...sections));
  await assert.rejects(Array.fromAsync(file), /too many interfaces/);
});

Deno.test("a full table of connections forgets a quiet one and keeps a busy one", () => {
  const table = new Origins(2048), ports = { sourcePort: 1, destinationPort: 2, protocol: 6 };
  const isNew = (
    bits,
  ) => (table.senderOf({ source: new Ipv4Address(bits), destination: new Ipv4Address(0), ...ports }), table.isNew);
  for (const host of range(1, 10_000)) assert.deepEqual([isNew(host + 1), isNew(1)], [true, host === 1]);
  assert.deepEqual([isNew(2), table.values.length], [true, 2 * 2048]);
});

Deno.test("a bounded map forgets its oldest entry", () => {
  const map = new BoundedMap(3);
  for (const key of range(1, 10)) map.set(key, key);
  assert.deepEqual([...map.keys()], [8, 9, 10]);
});

Deno.test("flags read the same past the combinations whose text is kept", () => {
  const flags = bitNames([...[..."abcdefghi"].map((name, bit) => [1 << bit, name]), [0xc0000000, "top"]]);
  const expected = (value) => [..."abcdefghi"].filter((_, bit) => value >> bit & 1).join(", ") || "none";
  for (const value of [...range(0, 511), ...range(0, 511)]) assert.equal(flags.list(value), expected(value));
  assert.deepEqual([flags.list(0xc0000001), flags.list(0x80000000, "other")], ["a, top", "other"]);
});

Deno.test("too many early segments end the wait with a gap", () => {
  const segment = (seq, flags) => overIpv4(6, tcp(1, 2, flags === SYN ? "" : "61", { seq, flags }));
  const [opening, early] = timed(segment(0, SYN), segment(2, 0)), reassembler = new TcpReassembler();
  reassembler.add(opening);
  const delivered = range(1, 2 ** 15 + 1).flatMap((index) => {
    const data = early.data.slice();
    new DataView(data.buffer).setUint32(38, 2 * index);
    return reassembler.add({ ...early, data });
  });
  assert.deepEqual(delivered.map(({ offset, data }) => [offset, data]), [[0, undefined], [1, text("a")]]);
});

Deno.test("tables and reports keep the largest, and account for the rest", () => {
  const ranking = new Ranking(byColumn("bytes"), 3), shares = new Shares(), timeline = new Timeline();
  for (const size of range(1, 100)) ranking.add({ bytes: size * 37 % 101, packets: 1, first: "" });
  assert.deepEqual([ranking.rows().map(({ bytes }) => bytes), ranking.rest], [[100, 99, 98], {
    rows: 97,
    packets: 97,
    bytes: 4753,
  }]);
  for (const size of range(1, 200_001)) shares.add(String(size), { bytes: size, packets: 1 });
  assert.deepEqual([shares.largest(Infinity).length, shares.largest(1)[0].bytes], [100_000, 200_001]);
  for (const time of [0, 5, 1e6, 4e12]) timeline.add(time, 10, false);
  assert.ok(timeline.intervals().length <= 180);
  assert.equal(timeline.intervals().reduce((sum, { bytes }) => sum + bytes, 0), 40);
});
