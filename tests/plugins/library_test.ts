import assert from "node:assert/strict";
import { readPackets } from "../../scripts/support/pcap.ts";
import { compileWhere, dissect, Dissector, openSavefile, Printer, protocol, streamProtocol } from "../../mod.ts";
import lookup from "../../examples/lookup_plugin.ts";
import { text } from "../../testdata/recipes/_bytes.ts";
import { overIpv4, udp } from "../../testdata/recipes/_frames.ts";
import { testdata, timed } from "../support/packets.ts";
import { runOn } from "../support/run.ts";
import { keysOf } from "../support/tls.ts";
import { EXAMPLE } from "./support.ts";

const PACKETS = await readPackets(testdata("lookup")), protocols = [lookup];
const valuesOf = (dissector, packets, name) => packets.flatMap((packet) => dissector.dissect(packet).getAll(name));

Deno.test("a Dissector, a Printer and a where expression take protocols, and nothing else gets them", async () => {
  for (const fields of [undefined, ["lookup.text"]]) {
    assert.deepEqual(valuesOf(new Dissector({ protocols, fields }), PACKETS, "lookup.text"), [
      "apple",
      "pear",
      "locked",
      "red",
    ]);
  }
  const dissector = new Dissector({ protocols }), dissections = PACKETS.map((packet) => dissector.dissect(packet));
  for (const packets of [PACKETS, dissections]) {
    const where = compileWhere("lookup.kind == ERROR && tcp.srcport == 7070", { protocols });
    assert.equal(packets.findIndex((packet) => where.matches(packet)), 4);
  }
  assert.match(String(dissections[5]), /LOOKUP: kind VALUE, id 1, text red$/);
  const printer = new Printer({ protocols, time: "none" });
  assert.deepEqual(
    PACKETS.map((packet) => printer.format(packet)),
    (await runOn(testdata("lookup"), "-t --plugin", EXAMPLE)).lines,
  );
  assert.throws(() => dissect(PACKETS[3]).get("lookup.text"), /unknown field/);
});

Deno.test("a Dissector marks the layer of a plugin that fails, and warns of it once", () => {
  const broken = protocol({ name: "broken", udp: 9, fields: {}, dissect: () => assert.fail("no") }), warnings = [];
  const dissector = new Dissector({ protocols: [broken], onWarning: (message) => warnings.push(message) });
  const frame = overIpv4(17, udp(40000, 9, text("x")));
  assert.deepEqual(valuesOf(dissector, timed(frame, frame), "frame.invalid"), [true, true]);
  assert.deepEqual(warnings, ["a bug in the plugin 'broken' cut short 1 packet; the first was: no"]);
  assert.match(dissector.warnings().join(), /cut short 2 packets/);
  assert.throws(() => streamProtocol({ name: "own", tcp: 9, fields: {}, message() {} }), /needs frame/);
});

Deno.test("a Dissector decrypts with a key log or a file's own secrets, and takes -T", async () => {
  const packets = await readPackets(testdata("tls13")), keyLog = keysOf("tls13");
  const expected =
    (await runOn(testdata("tls13"), "--where http.request --fields http.request.uri --keylog", keyLog)).lines;
  const { bytes } = await runOn(testdata("tls13"), "--pcapng -w - --embed-keys --keylog", keyLog);
  assert.ok(expected.length > 0);
  assert.deepEqual(valuesOf(new Dissector({ keyLog }), packets, "http.request.uri"), expected);
  assert.deepEqual(
    valuesOf(new Dissector(), await Array.fromAsync(await openSavefile(bytes)), "http.request.uri"),
    expected,
  );
  const other = new Dissector({ keyLog: keysOf("tls12"), maxStreams: 1 });
  assert.deepEqual(valuesOf(other, packets, "http.request.uri"), []);
  assert.match(other.warnings().join("\n"), /maxStreams: \d+\n.*not decrypted/s);
  const [media] = await readPackets(testdata("rtp"));
  assert.deepEqual([{}, { packetType: "rtp" }].map((options) => new Dissector(options).dissect(media).has("rtp")), [
    false,
    true,
  ]);
});
