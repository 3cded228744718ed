import assert from "node:assert/strict";
import { goldenNames } from "../../scripts/support/golden.ts";
import { wiredumpText } from "../../scripts/support/wiredump.ts";
import { POSTPONED } from "../../src/dissect/signals.ts";
import { TextPrinter } from "../../src/output/text_printer.ts";
import { parseArguments } from "../../src/cli/options/parse.ts";
import { PacketRecord } from "../../src/packet/batch.ts";
import { createEverydayTables } from "../../src/protocols/everyday.ts";
import { createTables } from "../../src/protocols/mod.ts";
import { overIpv4, overUdp, tcp, zeros } from "../../testdata/recipes/_build.ts";
import { runOnPackets, testdata, timed } from "../support/packets.ts";
import { runOn } from "../support/run.ts";

Deno.test("loading protocols on first need changes no text", async () => {
  for (const name of goldenNames()) {
    const wanted = await wiredumpText(await Deno.readFile(testdata(name)), "-n -ttt -#");
    assert.equal((await runOn(testdata(name), "-ttt -#")).stdout, wanted, name);
  }
});

Deno.test("a segment that is dissected again after loading is still its connection's first", async () => {
  const multipath = overIpv4(6, tcp(1, 2, "", { flags: 0x10, options: "1e08 2001 00000007" }));
  const { lines } = await runOnPackets(timed(multipath, multipath), []);
  assert.deepEqual(lines.map((line) => /ack \d+/.exec(line)[0]), ["ack 2000", "ack 1"]);
});

Deno.test("the everyday tables know of every port that has text of its own", () => {
  const options = { ...parseArguments(["-nt"]), names: false, color: false, onFault() {} };
  const [everyday, complete] = [createEverydayTables(), createTables()].map((tables) =>
    new TextPrinter({ ...options, tables })
  );
  const textOf = (printer, frame) => {
    const record = Object.assign(new PacketRecord(), {
      capturedLength: frame.length,
      length: frame.length,
      interface: { linkType: 1 },
    });
    const isWhole = printer.print(record, frame, 0), text = String.fromCharCode(...printer.takePlain());
    return isWhole ? text : POSTPONED;
  };
  for (const frame of [overUdp(9, zeros(40)), overIpv4(6, tcp(40000, 9, zeros(40), { flags: 0x08 }))]) {
    for (const portAt of [34, 36]) {
      for (let port = 0; port <= 0xffff; port++) {
        new DataView(frame.buffer).setUint32(34, 9 << 16 | 9);
        new DataView(frame.buffer).setUint16(portAt, port);
        const text = textOf(everyday, frame);
        if (text !== POSTPONED) assert.equal(text, textOf(complete, frame));
      }
    }
  }
});
