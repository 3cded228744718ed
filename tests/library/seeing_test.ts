import assert from "node:assert/strict";
import { dissect, Dissector, Printer } from "../../mod.ts";
import { text } from "../../testdata/recipes/_bytes.ts";
import { overTcp } from "../../testdata/recipes/_frames.ts";
import { runOnPackets, SAMPLE, samplePackets, timed } from "../support/packets.ts";
import { run } from "../support/run.ts";

const PACKETS = await samplePackets();

Deno.test("a dissection's text is the program's line for that packet alone", async () => {
  for (const packet of PACKETS.slice(0, 12)) {
    assert.deepEqual([String(dissect(packet))], (await runOnPackets([packet], ["-t"])).lines);
  }
  assert.match(`${dissect({ ...PACKETS[0], linkType: 147 })}`, /^UNSUPPORTED/);
});

Deno.test("a printer gives the program's text for each of its options", async () => {
  const cases = {
    "": { quiet: undefined },
    "-t -q": { time: "none", quiet: true },
    "-tt --nano -e -S": { time: "epoch", precision: "nano", linkHeaders: true, absoluteSequence: true },
    "-ttt -vv -K -g": { time: "delta", verbosity: 2, verifyChecksums: false, oneLineIp: true },
    "-tttt -x -# --lengths": { time: "date", dump: "hex", packetNumbers: true, lengths: true },
    "-ttttt -XX --decode all": { time: "elapsed", dump: "hex+ascii", dumpLinkHeader: true, decode: ["all"] },
    "-A --color=always -T rtp": { dump: "ascii", color: true, packetType: "rtp" },
  };
  for (const [flags, options] of Object.entries(cases)) {
    const printer = new Printer(options), { stdout } = await run(["-nr", SAMPLE, ...flags.split(" ").filter(Boolean)]);
    assert.equal(PACKETS.map((packet) => `${printer.format(packet)}\n`).join(""), stdout, flags);
  }
});

Deno.test("a printer names a wrong option", () => {
  assert.throws(() => new Printer({ verbosty: 1 }), /did you mean 'verbosity'/);
  assert.throws(() => new Printer({ time: "iso" }), /choose from clock/);
  assert.throws(() => new Printer({ packetType: "gopher" }), RangeError);
  assert.throws(() => new Printer("-vv"), /verbosity: 2/);
});

Deno.test("JSON.stringify gives the lines of --json", async () => {
  const dissector = new Dissector(), { lines } = await run(["-nr", SAMPLE, "--json"]);
  const packets = PACKETS.map((packet) => dissector.dissect(packet));
  assert.deepEqual(packets.map((packet) => JSON.stringify(packet)), lines);
  assert.deepEqual(JSON.parse(JSON.stringify(packets[1].layers)), JSON.parse(lines[1]).layers);
});

Deno.test("console.log shows the line and each layer's fields, without payloads", () => {
  const shown = Deno.inspect(dissect(PACKETS[1]));
  assert.match(
    shown,
    /^Dissection \{\s+time: "2024-01-01T12:00:00.001000000Z",\s+length: 91,\s+text: "IP 192.0.2.53.53 > /,
  );
  assert.match(shown, /udp \{\s+"udp.srcport": 53,[^]*"dns.a": "198.51.100.7"/);
  assert.doesNotMatch(shown, /Uint8Array/);
});

Deno.test("groups are objects, and are still true for get", () => {
  const packet = dissect(PACKETS[1]), [answer, ...others] = packet.groups("dns.answer");
  assert.deepEqual([answer["dns.resp.name"], answer["dns.a"], others], ["www.example.com", "198.51.100.7", []]);
  assert.deepEqual([packet.layer("dns").fields["dns.answer"], packet.get("dns.answer")], [[answer], true]);
  assert.deepEqual(dissect(PACKETS[0]).groups("dns.answer"), []);
  assert.throws(() => packet.groups("dns.a"), /not a group/);
});

Deno.test("a layer's text is one line in which a packet's text stays text", () => {
  assert.match(`${dissect(PACKETS[1]).layer("udp")}`, /^udp: srcport 53, dstport \d+, length 57, checksum \d+$/);
  const [packet] = timed(overTcp(80, text("GET / HTTP/1.1\r\nHost: a\x1b[2Jb\r\n\r\n")));
  const line = `${dissect(packet).layer("http")}`;
  assert.ok(line.includes('host "a\\u001b[2Jb"') && !/\p{Cc}/u.test(line), line);
});
