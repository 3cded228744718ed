import assert from "node:assert/strict";
import fc from "npm:fast-check@4";
import { encodePcap, readPackets } from "../../scripts/support/pcap.ts";
import { AddressMap } from "../../src/anonymize/address_map.ts";
import { Anonymizer } from "../../src/anonymize/anonymizer.ts";
import { parseKey } from "../../src/anonymize/key.ts";
import { Batch } from "../../src/packet/batch.ts";
import { latin1 } from "../../src/text/decode.ts";
import { address, bytes, text, zeros } from "../../testdata/recipes/_bytes.ts";
import {
  ethernet,
  ipv4,
  overIpv4,
  overIpv6,
  overTcp,
  overUdp,
  overUdp6,
  tcp,
  udp,
} from "../../testdata/recipes/_frames.ts";
import { Folder } from "../support/folder.ts";
import { runOnPackets, SAMPLE, testdata, timed } from "../support/packets.ts";
import { runOn } from "../support/run.ts";

/** The key of the sample that was published with Crypto-PAn. */
const HEX_KEY = "1522178d33a4cf80130a5b1649907d10d8988f837979652762574c2d2a842202", KEY = Uint8Array.fromHex(HEX_KEY);
const addresses = new AddressMap(KEY), anonymizer = new Anonymizer(KEY);
const HOST = address("198.51.100.77"), HOST_6 = address("2001:db8:77::abcd"), MAC = bytes("0a1b2c3d4e5f");

function anonymous(frame: Uint8Array, length = frame.length) {
  const batch = new Batch();
  batch.reset(frame);
  Object.assign(batch.add(), { capturedLength: frame.length, length, interface: { linkType: 1, snapLength: 9000 } });
  return anonymizer.copy(batch).packet(0).data;
}

Deno.test("IPv4 addresses map as in Crypto-PAn's published sample", () => {
  assert.equal(addresses.map(address("128.11.68.132")).join("."), "135.242.180.132");
  assert.equal(addresses.map(address("129.118.74.4")).join("."), "134.136.186.123");
});

Deno.test("IPv6 addresses share as long a prefix as before", () => {
  const difference = (one: Uint8Array, other: Uint8Array) =>
    (BigInt(`0x${one.toHex()}`) ^ BigInt(`0x${other.toHex()}`)).toString(2).length;
  fc.assert(fc.property(fc.uint8Array({ minLength: 16, maxLength: 16 }), fc.nat(127), (one, bit) => {
    const other = one.with(bit >> 3, one[bit >> 3] ^ 1 << (bit & 7));
    assert.equal(difference(addresses.map(one), addresses.map(other)), difference(one, other));
  }));
});

const inner = ipv4(17, udp(1, 2, text("secret")), { src: "198.51.100.77" });
const HIDING_PLACES: Record<string, [frame: Uint8Array, ...addresses: Uint8Array[]]> = {
  "ARP": [ethernet(0x0806, "0001 0800 06 04 0001", MAC, HOST, zeros(10)), MAC, HOST],
  "an ICMP quote": [overIpv4(1, ["0303 0000 00000000", inner]), HOST],
  "an ICMP redirect": [overIpv4(1, ["0501 0000", HOST]), HOST],
  "a recorded route": [ethernet(0x0800, "4700001c 00000000 40fd0000 c0000201 c0000202 070708", HOST, "00"), HOST],
  "neighbour discovery": [overIpv6(58, ["8700 0000 00000000", HOST_6, "0101", MAC]), HOST_6, MAC],
  "a segment route": [overIpv6(43, ["3b02 0401 0000 0000", HOST_6]), HOST_6],
  "a home address": [overIpv6(60, ["3b02 01020000 c910", HOST_6]), HOST_6],
  "GRE": [overIpv4(47, ["8000 0800 12340000", inner]), HOST],
  "VXLAN": [overUdp(4789, "08000000 00000100", MAC, MAC, "0800", inner), MAC, HOST],
  "Geneve": [overUdp(6081, "0200 0800 00000100 01020301", HOST, inner), HOST],
  "GTP": [overUdp(2152, "34ff 002a 00000001 00000085 01100100", inner), HOST],
  "MPLS": [ethernet(0x8847, "00001140", inner), HOST],
};

for (const [place, [frame, ...originals]] of Object.entries(HIDING_PLACES)) {
  Deno.test(`addresses in ${place} are mapped, and no cut shows a part of one`, () => {
    const whole = anonymous(frame);
    for (const original of originals) assert.ok(latin1(whole).includes(latin1(addresses.map(original))));
    for (let length = 0; length <= frame.length; length++) {
      const copy = latin1(anonymous(frame.subarray(0, length), frame.length));
      assert.ok(copy.length <= length && !copy.includes("sec"));
      for (const original of originals) assert.ok(!copy.includes(latin1(original.subarray(0, 3))));
    }
  });
}

Deno.test("nothing in a copy depends on the payload, checksums included", () => {
  const carriers = [
    (payload: Uint8Array) => overTcp(80, payload),
    (payload: Uint8Array) => overUdp6(53, payload),
    (payload: Uint8Array) => overUdp(4789, payload),
    (payload: Uint8Array) => overIpv4(1, ["0800", payload.subarray(0, 2), "00010001", payload]),
    (payload: Uint8Array) => overIpv4(1, ["0b00 0000 00000000", ipv4(6, tcp(1, 2, payload))]),
    (payload: Uint8Array) => ethernet(0x8847, "00001140 45", payload),
  ];
  const payloads = fc.uint8Array({ minLength: 64, maxLength: 64 });
  fc.assert(
    fc.property(payloads, (payload) => {
      for (const carry of carriers) assert.deepEqual(anonymous(carry(payload)), anonymous(carry(zeros(64).fill(7))));
    }),
    { seed: 1 },
  );
});

Deno.test("checksums of whole packets are right", async () => {
  const frames = [overTcp(80), overUdp6(9), HIDING_PLACES["neighbour discovery"][0]].map((frame) => anonymous(frame));
  const { stdout } = await runOnPackets(timed(...frames), ["-vv"]);
  assert.match(stdout, /\(correct\).*udp sum ok.*icmp6 sum ok/s);
  assert.doesNotMatch(stdout, /bad/);
});

Deno.test("records and interfaces bring along nothing but what is allowed", () => {
  const batch = new Batch(), origin = { linkType: 1, snapLength: 99, name: "private", note: "private" };
  batch.keyLogs.push(text("private"));
  Object.assign(batch.add(), { comment: "private", interface: origin });
  const { records, keyLogs } = new Anonymizer(KEY).copy(batch);
  assert.doesNotMatch(JSON.stringify(records), /private/);
  assert.deepEqual(keyLogs, []);
});

Deno.test("a key file gives the same key however it was saved", () => {
  const keyOf = (file: Uint8Array) => parseKey(file, assert.fail).toHex();
  for (const clean of [HEX_KEY, "caf\u00e9 horse battery staple"]) {
    const saved = [`${clean}\r\n`, `\ufeff \n${clean}\n\n`, clean.normalize("NFD")].map((file) => Buffer.from(file));
    for (const file of [...saved, Buffer.from(`\ufeff${clean}\r\n`, "utf16le")]) {
      assert.equal(keyOf(file), keyOf(Buffer.from(clean)));
    }
  }
  for (const file of [KEY, text(HEX_KEY.toUpperCase())]) assert.equal(keyOf(file), HEX_KEY);
  assert.throws(() => keyOf(text(" \n")), /empty/);
  assert.throws(() => keyOf(text("short")), /can be guessed/);
  assert.throws(() => keyOf(Buffer.from("caf\u00e9 horse battery staple", "latin1")), /must be UTF-8/);
});

Deno.test("rotated files get the same copies, other outputs the originals, and no key a new mapping", async () => {
  using folder = new Folder();
  const option = `--anonymize=${folder.write("key", HEX_KEY)}`;
  const { stdout } = await runOn(SAMPLE, `${option} --print -w`, folder.path("whole"));
  assert.equal(stdout, (await runOn(SAMPLE)).stdout);
  await runOn(SAMPLE, `${option} -C 1k -w`, folder.path("part"));
  const parts = folder.names().filter((name) => name.startsWith("part")).map((name) => readPackets(folder.path(name)));
  assert.ok(parts.length > 1);
  assert.deepEqual((await Promise.all(parts)).flat(), await readPackets(folder.path("whole")));
  const random = async () => (await runOn(SAMPLE, "--anonymize -w -")).bytes;
  assert.notDeepEqual(await random(), await random());
});

Deno.test("a pcapng file loses its secrets", async () => {
  using folder = new Folder();
  const capture = testdata("tls13"), saved = folder.path("keys.pcapng");
  await runOn(capture, "--embed-keys --keylog", capture.replace(/pcap$/, "keys"), "-w", saved);
  assert.match(Deno.readTextFileSync(saved), /SECRET/);
  const copy = await runOn(saved, "--anonymize --pcapng -w -");
  assert.equal(copy.code, 0);
  assert.doesNotMatch(copy.stdout, /SECRET/);
});

Deno.test("a link type that is not understood keeps no byte, with a warning", async () => {
  using folder = new Folder();
  const input = folder.write("in", encodePcap(147, timed(overTcp(80))));
  assert.match((await runOn(input, "--anonymize -w", folder.path("out"))).stderr, /kept only the times and lengths/);
  assert.deepEqual((await readPackets(folder.path("out"))).map(({ data }) => data.length), [0]);
});

Deno.test("what would not be anonymous, or would destroy the key, is refused", async () => {
  using folder = new Folder();
  const key = folder.write("key", HEX_KEY), output = folder.path("out.pcapng");
  const refusals: [string, RegExp][] = [
    ["--anonymize", /needs -w/],
    [`--anonymize --embed-keys -w ${output}`, /cannot go with --embed-keys/],
    [`--anonymize=${folder.path("missing")} -w ${output}`, /missing: No such file/],
    [`--anonymize --split ip.src -w ${output}`, /cannot go with --split/],
    [`--anonymize=${key} -w ${key}`, /refusing to overwrite/],
  ];
  for (const [flags, complaint] of refusals) {
    const { code, stderr } = await runOn(SAMPLE, flags);
    assert.match(stderr, complaint);
    assert.equal(code, 1);
  }
  assert.deepEqual(folder.names(), ["key"]);
});
