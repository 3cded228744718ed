import assert from "node:assert/strict";
import fc from "npm:fast-check@4";
import { Defragmenter, dissect, TcpReassembler } from "../../mod.ts";
import { TcpConversation } from "../../src/build/mod.ts";
import { bytes, text, u16, u32, zeros } from "../../testdata/recipes/_bytes.ts";
import { ACK, ethernet, FIN, ipv4, ipv6, overIpv4, overIpv6, SYN, tcp, udp } from "../../testdata/recipes/_frames.ts";
import { runOnPackets, timed } from "../support/packets.ts";

const SETTINGS = { seed: 793, numRuns: 300 };
const segment = (origin, offset, data, flags = ACK) =>
  overIpv4(6, tcp(1, 2, data, { seq: origin + 1 + offset >>> 0, flags }));
const opening = (origin) => segment(origin, -1, "", SYN);

function reassemble(packets, limits) {
  const reassembler = new TcpReassembler(limits);
  return [...packets.flatMap((packet) => reassembler.add(packet)), ...reassembler.finish()];
}

const shown = (chunks) =>
  chunks.map(({ data, length }) => data ? String.fromCharCode(...data) : `[${length}]`).join("");

/** Stretches that cover 0 to `length` in steps of `unit`, with others that overlap them, in any order. */
const coverings = (length, unit) => {
  const point = fc.integer({ min: 0, max: length / unit }).map((index) => index * unit);
  return fc.tuple(fc.array(point), fc.array(fc.tuple(point, point))).chain(([cuts, extras]) => {
    const points = [0, ...cuts, length].sort((left, right) => left - right);
    const all = [...points.slice(1).map((end, index) => [points[index], end]), ...extras].filter(([start, end]) =>
      start < end
    );
    return fc.shuffledSubarray(all, { minLength: all.length });
  });
};

/** What comes of filling each stretch with its own number, if the first to arrive wins. */
function firstWins(stretches, length) {
  return Uint8Array.from({ length }, (_, at) => stretches.findIndex(([start, end]) => start <= at && at < end));
}

Deno.test("shuffled, duplicated and overlapping segments reassemble, across sequence wrap, and first bytes win", () => {
  const origins = fc.oneof(
    fc.integer({ min: 2 ** 32 - 300, max: 2 ** 32 - 1 }),
    fc.integer({ min: 2 ** 31 - 300, max: 2 ** 31 }),
    fc.nat(),
  );
  fc.assert(
    fc.property(origins, coverings(200, 1), (origin, stretches) => {
      const segments = stretches.map(([start, end], index) =>
        segment(origin, start, new Uint8Array(end - start).fill(index))
      );
      const chunks = reassemble(timed(opening(origin), ...segments));
      assert.deepEqual(bytes(chunks.map(({ data }) => data)), firstWins(stretches, 200));
      assert.ok(
        chunks.every(({ offset, data, ancestors }, index) =>
          offset === (index && chunks[index - 1].offset + chunks[index - 1].length) &&
          ancestors[0].data === segments[data[0]]
        ),
      );
    }),
    SETTINGS,
  );
});

const FRAGMENTERS = {
  IPv4: (start, data, more) => ethernet(0x0800, ipv4(253, data, { offset: start, mf: more })),
  IPv6: (start, data, more) => overIpv6(60, ["2c00 0104 00000000 fd00", u16(start | Number(more)), u32(7), data]),
};

for (const [version, fragment] of Object.entries(FRAGMENTERS)) {
  Deno.test(`shuffled and overlapping ${version} fragments reassemble, and first bytes win`, () => {
    fc.assert(
      fc.property(coverings(160, 8).filter((all) => all.every(([start, end]) => end - start < 160)), (stretches) => {
        const packets = timed(
          ...stretches.map(([start, end], index) =>
            fragment(start, new Uint8Array(end - start).fill(index), end < 160)
          ),
        );
        const defragmenter = new Defragmenter(),
          whole = packets.map((packet) => defragmenter.add(packet)).find(Boolean);
        const payload = firstWins(stretches, 160);
        assert.deepEqual(
          whole.data,
          version === "IPv4" ? ipv4(253, payload) : ipv6(60, ["fd00 0104 00000000", payload]),
        );
        assert.deepEqual(whole.ancestors, [...new Set(payload)].map((index) => packets[index]));
      }),
      SETTINGS,
    );
  });
}

Deno.test("a reassembled datagram can be dissected, and whole packets pass through", () => {
  const datagram = udp(1, 2, zeros(24)), defragmenter = new Defragmenter();
  const parts = [0, 16].map((offset) =>
    overIpv4(17, datagram.subarray(offset, offset + 16), { offset, mf: offset === 0 })
  );
  const packets = timed(parts[0], overIpv4(17, datagram), parts[1]),
    results = packets.map((packet) => defragmenter.add(packet));
  assert.deepEqual([results[0], results[1] === packets[1], dissect(results[2]).get("udp.payload").length], [
    undefined,
    true,
    24,
  ]);
});

Deno.test("incomplete datagrams are reported when they expire, make room or are left at the end", () => {
  const reasons = [],
    defragmenter = new Defragmenter({
      fragmentBytes: 4000,
      onIncomplete: (parts, reason) => reasons.push([parts.length, reason]),
    });
  const first = (host) => overIpv4(253, zeros(1000), { mf: true, src: `10.0.0.${host}` });
  for (const packet of timed(first(1), 61, first(2), first(3), first(4))) defragmenter.add(packet);
  defragmenter.finish();
  assert.deepEqual(reasons, [[1, "idle"], [1, "limit"], [1, "end"], [1, "end"]]);
});

Deno.test("what is missing or cut is an explicit gap", () => {
  const packets = timed(opening(0), segment(0, 0, text("ab")), segment(0, 5, text("fgh")), segment(0, 10, "", FIN));
  assert.equal(shown(reassemble(packets)), "ab[3]fgh[2]");
  packets[2] = { ...packets[2], data: packets[2].data.subarray(0, -2) };
  assert.equal(shown(reassemble(packets)), "ab[3]f[2][2]");
});

Deno.test("at the memory limit the wait for missing data ends, and nothing that came is lost", () => {
  const early = ["c", "d", "e"].map((letter, index) => segment(0, 2 + index, text(letter)));
  const packets = timed(opening(0), ...early, segment(0, 0, text("ab")));
  assert.equal(shown(reassemble(packets)), "abcde");
  assert.equal(shown(reassemble(packets, { reassemblyBytes: 600 })), "[2]cde");
});

Deno.test("a gap that the receiver has acknowledged is passed before the session ends", () => {
  const session = new TcpConversation(), handshake = session.open(), reassembler = new TcpReassembler();
  const [, late] = ["lost", "kept"].map((word) => session.segment("client", text(word)));
  const packets = timed(...handshake, late, session.segment("server"), 3, session.segment("server"));
  assert.equal(shown(packets.flatMap((packet) => reassembler.add(packet))), "[4]kept");
});

Deno.test("--follow gives raw bytes to a pipe, escaped ones to a terminal, and warns of gaps", async () => {
  const session = new TcpConversation(), handshake = session.open();
  const [question, , answer] = [["client", "hi\x1b[2J\r\n"], ["server", "lost"], ["server", "\xff\n"]].map((
    [side, words],
  ) => session.segment(side, text(words)));
  const packets = timed(...handshake, question, answer),
    follow = (stream, options) => runOnPackets(packets, ["--follow", stream, "--color=never"], options);
  assert.deepEqual((await follow("0:client")).bytes, text("hi\x1b[2J\r\n"));
  const { bytes: raw, stderr } = await follow("0:server");
  assert.deepEqual([raw, stderr.includes("gap: 4 bytes from the server, at offset 0")], [text("\xff\n"), true]);
  assert.equal((await follow("0", { terminal: true })).stdout, "hi\\x1b[2J\n\\xff\n");
});

Deno.test("a stream is followed through a tunnel whose own packets are fragments", async () => {
  const outer = bytes("00000800", ipv4(6, tcp(1, 2, text("x".repeat(100)))));
  const packets = timed(
    overIpv4(47, outer.subarray(0, 64), { mf: true }),
    overIpv4(47, outer.subarray(64), { offset: 64 }),
  );
  assert.equal((await runOnPackets(packets, ["--follow", "0"])).stdout, "x".repeat(100));
});
