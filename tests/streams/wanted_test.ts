import assert from "node:assert/strict";
import { testFiles } from "../../scripts/fuzz/reading.ts";
import { ALL_PROTOCOLS } from "../../src/protocols/mod.ts";
import { isStreamProtocol } from "../../src/streams/protocol.ts";
import { runOn } from "../support/run.ts";

const NAMES = new Set([...ALL_PROTOCOLS.known].filter(isStreamProtocol).map(({ name }) => name));

Deno.test("a protocol is found on the same packets when it alone is wanted as when all are", async () => {
  const found = new Set();
  for (const { pathname } of testFiles(".pcap")) {
    const path = decodeURIComponent(pathname), layers = (await runOn(path, "--fields frame.protocols")).lines;
    for (const name of NAMES.intersection(new Set(layers.flatMap((line) => line.split(":"))))) {
      const alone = (await runOn(path, `--fields ${name}`)).lines;
      assert.deepEqual(alone.map(Boolean), layers.map((line) => line.split(":").includes(name)), `${name} in ${path}`);
      found.add(name);
    }
  }
  assert.ok(found.size >= 6);
});
