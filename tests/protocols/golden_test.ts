import assert from "node:assert/strict";
import { goldenNames, parseGolden, TESTDATA } from "../../scripts/support/golden.ts";
import { wiredumpText } from "../../scripts/support/wiredump.ts";

for (const name of goldenNames()) {
  Deno.test(`${name}.pcap prints as in tcpdump`, async () => {
    const capture = await Deno.readFile(new URL(`${name}.pcap`, TESTDATA));
    const expected = parseGolden(await Deno.readTextFile(new URL(`expected/${name}.txt`, TESTDATA)));
    assert.ok(expected.size > 0);
    for (const [flags, text] of expected) {
      assert.deepEqual([flags, ...(await wiredumpText(capture, flags)).split("\n")], [flags, ...text.split("\n")]);
    }
  });
}
