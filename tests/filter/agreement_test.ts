import assert from "node:assert/strict";
// deno-lint-ignore no-import-prefix
import fc from "npm:fast-check@4";
import { LinkType } from "../../src/packet/link_types.ts";
import { ANCILLARY_BASE, ANCILLARY_OFFSETS } from "../../src/filter/bpf/instruction.ts";
import { interpreter } from "../../src/filter/bpf/interpreter.ts";
import { compileMatcher, compileSieve } from "../../src/filter/bpf/jit.ts";
import { PIECE_LENGTH } from "../../src/filter/bpf/translator.ts";
import { compileFilter, compileKernelFilter, FilterError } from "../../src/filter/mod.ts";
import { expressions, frames, hex, MACS, WEB } from "./support.ts";

const someFrames = fc.array(frames, { minLength: 25, maxLength: 25 });
const SETTINGS = { seed: 1993, numRuns: 300 };

/** Amid other bytes, so that a read past the packet's end would find something. */
function verdict(matcher, packet) {
  const buffer = new Uint8Array(packet.length + 100).fill(6);
  buffer.set(packet, 7);
  return matcher(buffer, 7, packet.length, packet.length);
}

const LAYOUT = { headerSize: 9, capturedLengthAt: 1, lengthAt: 5, littleEndian: false };

function endToEnd(packets) {
  const bytes = Uint8Array.from(packets.flatMap((packet) => {
    const length = [0, 0, packet.length >> 8, packet.length & 0xff];
    return [6, ...length, ...length, ...packet];
  }));
  return new DataView(bytes.buffer);
}

/** The indexes of the packets that a sieve stops at. */
function sifted(sieve, packets) {
  const view = endToEnd(packets), tally = { packets: 0 }, indexes = [];
  for (let at = 0; (at = sieve(view, at, view.byteLength, tally)) < view.byteLength; tally.packets++) {
    indexes.push(tally.packets);
    at += LAYOUT.headerSize + packets[tally.packets].length;
  }
  assert.equal(tally.packets, packets.length);
  return indexes;
}

/** How many packets pass a sieve that counts. */
function counted(program, packets) {
  const view = endToEnd(packets), tally = { packets: 0 }, passes = { packets: 0 };
  assert.equal(compileSieve(program, LAYOUT, passes)(view, 0, view.byteLength, tally), view.byteLength);
  assert.equal(tally.packets, packets.length);
  return passes.packets;
}

function assertAgreement(expression, linkType, packets) {
  const programs = [false, true].map((optimize) => compileFilter(expression, { linkType, optimize }).instructions);
  const matchers = programs.flatMap((program) => [interpreter(program), compileMatcher(program)]);
  const passing = [...packets.keys()].filter((index) => verdict(matchers[0], packets[index]));
  for (const program of programs) {
    const sieve = compileSieve(program, LAYOUT);
    if (sieve === undefined) continue;
    assert.deepEqual(sifted(sieve, packets), passing);
    assert.equal(counted(program, packets), passing.length);
  }
  for (const packet of packets) {
    const verdicts = matchers.map((matcher) => verdict(matcher, packet));
    assert.deepEqual(verdicts, verdicts.map(() => verdicts[0]), packet.toHex());
  }
}

Deno.test("plain, optimized, interpreted and compiled programs agree, on cut packets too", () => {
  fc.assert(
    fc.property(expressions, fc.constantFrom("", "", "", "geneve and "), someFrames, (expression, prefix, packets) => {
      assertAgreement(prefix + expression, LinkType.EN10MB, packets);
    }),
    SETTINGS,
  );
});

Deno.test("a sieve stops at a record that is cut, or whose length is absurd, though it would fail", () => {
  const sieve = compileSieve(compileFilter("greater 100", { linkType: LinkType.EN10MB }).instructions, LAYOUT);
  const whole = "06 00000002 00000002 abcd";
  for (const rest of ["06 00000002 0000", "06 00000002 00000002 ab", "06 fffffff7 00000002", "06 7fffffff 00000002"]) {
    const bytes = hex(`${whole} ${rest}`), tally = { packets: 0 };
    assert.equal(sieve(new DataView(bytes.buffer), 0, bytes.length, tally), 11);
    assert.equal(tally.packets, 1);
  }
});

Deno.test("they agree behind headers of variable length", () => {
  const header = hex(`0000 0900 02000000 20 8801 0000 ${MACS} 020000000003 0000 0000 00 aaaa03 000000`);
  fc.assert(
    fc.property(expressions, someFrames, (expression, packets) => {
      const wrapped = packets.map((packet) => Uint8Array.of(...header, ...packet.subarray(12)));
      assertAgreement(expression, LinkType.IEEE802_11_RADIO, wrapped);
    }),
    { ...SETTINGS, numRuns: 100 },
  );
});

Deno.test("a program that is compiled in pieces agrees, wherever the cut falls", () => {
  const prefixes = fc.constantFrom("", "geneve and ", "protochain 6 or ", "ip[ip[0] & 15] + tcp[1] > len or ");
  const clearA = { code: 0, jt: 0, jf: 0, k: 0 };
  fc.assert(
    fc.property(prefixes, expressions, fc.nat(), someFrames, (prefix, expression, cut, packets) => {
      const { instructions } = compileFilter(prefix + expression, { linkType: LinkType.EN10MB });
      const padding = Array(2 * PIECE_LENGTH - cut % Math.min(instructions.length, PIECE_LENGTH)).fill(clearA);
      const matchers = [compileMatcher([...padding, ...instructions]), interpreter(instructions)];
      for (const packet of packets) {
        assert.equal(...matchers.map((matcher) => verdict(matcher, packet)), packet.toHex());
      }
    }),
    SETTINGS,
  );
});

Deno.test("a long list needs long jumps and a set, and matches exactly its members", () => {
  const expression = Array.from({ length: 600 }, (_, index) => `host 10.1.${index >> 7}.${index % 128 * 2}`).join(
    " or ",
  );
  const packets = [];
  const filter = compileFilter(expression, { linkType: LinkType.EN10MB });
  for (let index = 0; index < 1400; index += 7) {
    const packet = hex(`${MACS} 0800 ${WEB}`);
    packet.set([10, 1, index >> 8, index & 0xff], index % 3 ? 26 : 30);
    assert.equal(filter.matches(packet), index % 2 === 0 && index < 1200);
    packets.push(packet, packet.subarray(0, 31));
  }
  assertAgreement(expression, LinkType.EN10MB, packets);
  assert.ok(filter.instructions.length < 4096, "it fits in the kernel");
});

/** Runs a kernel program with its ancillary loads answered from `facts`, and those of the link header from `link`. */
function inKernel(program, bytes, facts, link = new Uint8Array(0)) {
  const answers = new Map(Object.entries(facts).map(([field, k]) => [ANCILLARY_BASE + ANCILLARY_OFFSETS[field], k]));
  for (const at of [16, 20]) answers.set(0xffe00000 + at, link[at] << 8 | link[at + 1]);
  const answered = program.map((instruction) =>
    [0x20, 0x28].includes(instruction.code) && answers.has(instruction.k)
      ? { ...instruction, code: 0, k: answers.get(instruction.k) }
      : instruction
  );
  return verdict(interpreter(answered), bytes);
}

/** What Linux makes of an Ethernet frame before a filter sees it. */
function received(frame) {
  const [type, tci, innerType] = [12, 14, 16].map((offset) => frame[offset] << 8 | frame[offset + 1]);
  const tagged = type === 0x8100 || type === 0x88a8;
  return {
    payload: frame.subarray(tagged ? 18 : 14),
    stripped: tagged ? Uint8Array.of(...frame.subarray(0, 12), ...frame.subarray(16)) : frame,
    facts: {
      vlanp: +tagged,
      vlan_tpid: tagged ? type : 0,
      vlan_tci: tagged ? tci : 0,
      proto: tagged ? innerType : type,
    },
  };
}

const CAPTURES = {
  EN10MB: (frame, { stripped }) => [frame, stripped],
  LINUX_SLL: (frame, { payload }) => [Uint8Array.of(0, 4, 0, 1, ...Array(10).fill(0), ...frame.subarray(12)), payload],
  LINUX_SLL2(frame, { payload }) {
    let at = 12;
    while (at < 24 && ["8100", "88a8"].includes(frame.subarray(at, at + 2).toHex())) at += 4;
    return [
      Uint8Array.of(frame[at], frame[at + 1], 0, 0, 0, 0, 0, 3, 0, 1, 4, ...Array(9).fill(0), ...payload),
      payload,
    ];
  },
};

for (const [link, views] of Object.entries(CAPTURES)) {
  Deno.test(`${link}: the kernel's program selects the frames that a file's would`, () => {
    let compared = 0;
    fc.assert(
      fc.property(expressions, fc.boolean(), someFrames, (expression, optimize, packets) => {
        const options = { linkType: LinkType[link], optimize };
        let fromFile;
        try {
          fromFile = compileFilter(expression, options);
        } catch (error) {
          return assert.ok(error instanceof FilterError && link !== "EN10MB");
        }
        const { instructions } = compileKernelFilter(expression, options);
        for (const frame of instructions ? packets.filter(({ length }) => length >= 18) : []) {
          const seen = received(frame);
          const [delivered, inside] = views(frame, seen);
          const facts = { ...seen.facts, type: 4, hatype: 1, ifidx: 3 };
          assert.equal(
            inKernel(instructions, inside, facts, seen.stripped),
            fromFile.matches(delivered),
            frame.toHex(),
          );
          compared++;
        }
      }),
      { ...SETTINGS, numRuns: 150 },
    );
    assert.ok(compared > 500);
  });
}

Deno.test("the kernel supplies direction and interface on any link", () => {
  const { instructions } = compileKernelFilter("outbound and ifindex 3", { linkType: LinkType.RAW });
  assert.ok(inKernel(instructions, hex(WEB), { type: 4, ifidx: 3 }));
  assert.ok(!inKernel(instructions, hex(WEB), { type: 0, ifidx: 3 }));
  assert.ok(!inKernel(instructions, hex(WEB), { type: 4, ifidx: 2 }));
});

Deno.test("a filter that the kernel cannot run says why", () => {
  const obstacle = (expression, link = "EN10MB") =>
    compileKernelFilter(expression, { linkType: LinkType[link] }).obstacle;
  for (const link of Object.keys(CAPTURES)) {
    assert.equal(obstacle("port 80 and tcp[tcp[12] >> 2] = 71", link), undefined);
  }
  assert.match(obstacle("protochain 6"), /loop/);
  assert.match(obstacle("link[12] = 2", "LINUX_SLL2"), /cooked header/);
  assert.match(obstacle(`${"tcp[".repeat(999)}1${"]".repeat(999)} = 1`), /nested too deeply/);
  assert.match(obstacle(Array.from({ length: 1100 }, (_, index) => `host ${index}`).join(" or ")), /takes 4096/);
});
