import assert from "node:assert/strict";
import { Gauntlet } from "../../scripts/fuzz/gauntlet.ts";
import { mutateBytes, pick } from "../../scripts/fuzz/mutate.ts";
import { seededRandom } from "../../scripts/support/random.ts";
import { bytes, text, zeros } from "../../testdata/recipes/_bytes.ts";
import { overIpv4, overIpv6, tcp, udp } from "../../testdata/recipes/_frames.ts";
import { runOnPackets, timed } from "../support/packets.ts";

const TCP_OPTIONS = ["", "0101 080a 00000001 00000002", "0204 05b4 0402 080a 00000001 00000000 01 030307"];
const QUESTION = "0161 00 0001 0001";
const ANSWERS = `c00c 0001 0001 0000003c 0004 c0000201 c00c 001c 0001 0000003c 0010 20010db8${"00".repeat(11)}01`;
const OPT = "00 0029 04d0 00000000 0000";
/** Of 255 bytes, which is as long as a name may be, and of one more. */
const LONG_QUESTIONS = [61, 62].map((last) =>
  `${[63, 63, 63, last].map((size) => size.toString(16) + "61".repeat(size)).join("")} 00 001c 0001`
);
const WITHOUT = { overrides: { usesFastPath: false } };
const ON_ETHERNET = timed(
  ...[overIpv4, overIpv6].flatMap((over) => [
    ...TCP_OPTIONS.flatMap((options) => [0, 9].map((size) => over(6, tcp(9000, 9001, zeros(size), { options })))),
    over(6, tcp(9000, 80, text("GET / HTTP/1.1\r\n\r\n"), { options: TCP_OPTIONS[1] })),
    over(6, tcp(9000, 53, "0013 0001 0100 0001 0000 0000 0000" + QUESTION, { options: TCP_OPTIONS[1] })),
    over(17, udp(9000, 9001, zeros(9))),
    over(17, udp(9000, 53, "0001 0100 0001 0000 0000 0000", QUESTION)),
    over(17, udp(53, 9000, "0001 8183 0001 0000 0000 0000", QUESTION)),
    over(17, udp(9000, 53, "0001 0130 0001 0000 0000 0001", QUESTION, OPT)),
    over(17, udp(53, 9000, "0001 85a0 0001 0002 0000 0001", QUESTION, ANSWERS, OPT)),
    over(17, udp(5353, 5353, "0000 0000 0001 0000 0000 0000", QUESTION)),
    ...LONG_QUESTIONS.map((question) => over(17, udp(9000, 53, "0001 0100 0001 0000 0000 0000", question))),
    over(6, tcp(80, 9000, text("HTTP/1.1 200 OK\r\n"), { flags: 0x14 })),
  ]),
);
/** What stands before the EtherType on each link: VLAN tags, or the rest of a cooked header. */
const LINKS = [
  [1, (addresses, type) => [addresses, type]],
  [1, (addresses, type) => [addresses, "8100 0005", type]],
  [1, (addresses, type) => [addresses, "88a8 0005 8100 0006", type]],
  [113, (_, type) => ["0000 0001 0006 020000000001 0000", type]],
  [276, (_, type) => [type, "0000 00000063 0001 04 06 020000000001 0000"]],
];
const ORDINARY = LINKS.flatMap(([linkType, header]) =>
  ON_ETHERNET.map((packet) => {
    const data = bytes(header(packet.data.subarray(0, 12), packet.data.subarray(12, 14)), packet.data.subarray(14));
    return { ...packet, data, length: data.length, linkType };
  })
);

Deno.test("the fast path prints what the dissectors do, on packets whole, damaged and cut", () => {
  const gauntlet = new Gauntlet(), without = new Gauntlet(false), random = seededRandom(4);
  for (let count = 0; count < 90_000; count++) {
    const seed = pick(random, ORDINARY), data = random(8) === 0 ? seed.data : mutateBytes(seed.data, random, seed.data);
    const packet = { ...seed, data, length: Math.max(data.length, random(2) * seed.length) };
    const flags = pick(random, ["-nt", "-ntv", "-ntvv", "-ntvvSKg", "-ntx"]);
    assert.equal(gauntlet.text(packet, flags), without.text(packet, flags), data.toHex());
  }
});

Deno.test("the fast paths make the flows and the JSON that the dissectors do", async () => {
  const random = seededRandom(5), request = overIpv4(6, tcp(9000, 9001, text("GET / HTTP/1.1\r\nHost: a\r\n\r\n")));
  const packets = Array.from({ length: 40_000 }, () => {
    const seed = pick(random, [...ORDINARY.filter(({ linkType }) => linkType === 1), ...timed(request)]),
      data = mutateBytes(seed.data, random, seed.data);
    return { ...seed, data, length: Math.max(data.length, random(2) * seed.length) };
  });
  for (const [args, count] of [[["--flows", "--json"], packets.length], [["--json"], 10_000]]) {
    const some = packets.slice(0, count), fast = await runOnPackets(some, args);
    assert.ok(fast.lines.length > 1000);
    assert.deepEqual(fast.lines, (await runOnPackets(some, args, WITHOUT)).lines);
  }
});

Deno.test("the fast path for JSON tells times that go back, and counts from packets that were skipped", async () => {
  const times = [[100, 900_000], [101, 100_000], [101, 0], [99, 999_999_000], [99, 999_999_000], [2 ** 31 - 1, 1000]];
  const packets = times.map(([seconds, nanoseconds]) => ({ ...ON_ETHERNET[1], timestamp: { seconds, nanoseconds } }));
  const args = ["--json", "--skip", "1"], { lines } = await runOnPackets(packets, args);
  assert.deepEqual(lines, (await runOnPackets(packets, args, WITHOUT)).lines);
  assert.deepEqual(
    lines.map((line) => JSON.parse(line).frame["frame.time_delta"]),
    ["0.999200000", "-0.000100000", "-1.000001000", "0.000000000", "2147483547.000002000"],
  );
});
