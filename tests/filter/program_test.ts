import assert from "node:assert/strict";
import { assemble, Label } from "../../src/filter/bpf/assembler.ts";
import { interpreter } from "../../src/filter/bpf/interpreter.ts";
import { compileMatcher } from "../../src/filter/bpf/jit.ts";
import { programFlaw } from "../../src/filter/bpf/validator.ts";
import { BatchFilter, compileFilter, listProgram, rejectsEverything } from "../../src/filter/mod.ts";
import { Batch } from "../../src/packet/batch.ts";
import { DNS6, hex, MACS, WEB } from "./support.ts";

const programOf = (expression) => compileFilter(expression, { linkType: 1 }).instructions;

Deno.test("listings have tcpdump's three formats", () => {
  const program = programOf("ip");
  assert.equal(
    listProgram(program, 1),
    "(000) ldh      [12]\n(001) jeq      #0x800           jt 2\tjf 3\n(002) ret      #262144\n(003) ret      #0\n",
  );
  assert.equal(
    listProgram(program, 2),
    "{ 0x28, 0, 0, 0x0000000c },\n{ 0x15, 0, 1, 0x00000800 },\n{ 0x6, 0, 0, 0x00040000 },\n{ 0x6, 0, 0, 0x00000000 },\n",
  );
  assert.equal(listProgram(program, 3), "4\n40 0 0 12\n21 0 1 2048\n6 0 0 262144\n6 0 0 0\n");
});

Deno.test("the optimizer drops repeated tests and finds contradictions", () => {
  assert.deepEqual(programOf("ip and tcp and ip"), programOf("ip proto 6"));
  assert.ok(rejectsEverything(programOf("ip and ip6")));
  assert.ok(!rejectsEverything(programOf("ip or ip6")));
});

Deno.test("branches reach their targets at every distance around the limit", () => {
  for (let gap = 250; gap < 260; gap++) {
    const [yes, no] = [gap + 2, gap + 3].map((index) => Object.assign(new Label(), { index }));
    const filler = Array(gap).fill({ code: 6, k: 0 });
    const ending = [{ code: 6, k: 0 }, { code: 0, k: 0 }, { code: 6, k: 1 }];
    const program = assemble([{ code: 0x80, k: 0 }, { code: 0x15, k: 5, yes, no }, ...filler, ...ending]);
    assert.equal(programFlaw(program), undefined);
    assert.deepEqual([5, 6].map((length) => interpreter(program)(new Uint8Array(), 0, 0, length)), [false, true]);
  }
});

Deno.test("only valid numbers reach generated code", () => {
  const accept = { code: 6, jt: 0, jf: 0, k: 1 };
  for (
    const flawed of [{ code: 0xff }, { code: 0x15, jt: 1 }, { code: 2, k: 16 }, { code: 0x34, k: 0 }, { k: "alert()" }]
  ) {
    assert.throws(() => compileMatcher([{ ...accept, ...flawed }, accept]), /invalid BPF program/);
  }
});

Deno.test("filters work where code generation is forbidden", async () => {
  const script = `import { compileFilter } from "${new URL("../../src/filter/mod.ts", import.meta.url)}";
    console.log([6, 7].map((byte) => compileFilter("link[0] = 6", { linkType: 1 }).matches(Uint8Array.of(byte))).join());`;
  const args = ["eval", "--v8-flags=--disallow-code-generation-from-strings", script];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args }).output();
  assert.equal(new TextDecoder().decode(stdout), "true,false\n");
});

function batchOf(packets) {
  const batch = new Batch();
  batch.reset(hex(packets.map(([, bytes]) => bytes).join("")));
  let offset = 0;
  for (const [origin, bytes] of packets) {
    const { length } = hex(bytes);
    Object.assign(batch.add(), { number: batch.count, offset, capturedLength: length, length, interface: origin });
    offset += length;
  }
  return batch;
}

Deno.test("in a batch, each packet meets the program for its own interface", () => {
  const [ethernet, raw, little] = [1, 101, 0].map((linkType) => ({ linkType, snapLength: 0 }));
  const big = { ...little, bigEndian: true };
  const batch = batchOf([
    [ethernet, `${MACS} 0800 ${WEB}`],
    [raw, DNS6],
    [raw, WEB],
    [big, `00000002 ${WEB}`],
    [little, `00000002 ${WEB}`],
    [little, `02000000 ${WEB}`],
  ]);
  new BatchFilter("tcp port 80").apply(batch);
  assert.deepEqual(batch.records.slice(0, batch.count).map(({ number }) => number), [1, 3, 4, 6]);
  assert.throws(() => new BatchFilter("not vlan").apply(batch), /not supported on Raw IP/);
  assert.equal(batch.count, 1);
});
