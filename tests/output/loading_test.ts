import assert from "node:assert/strict";
import { goldenNames } from "../../scripts/support/golden.ts";
import { Catalogue } from "../../src/fields/catalogue.ts";
import { ProtocolLoader } from "../../src/protocols/loader.ts";
import { ALL_PROTOCOLS } from "../../src/protocols/mod.ts";
import { overIpv4, tcp } from "../../testdata/recipes/_frames.ts";
import { runOnPackets, testdata, timed } from "../support/packets.ts";
import { run } from "../support/run.ts";

const FIELDS = "--fields frame.number,ip.addr,ipv6.addr,tcp.port,udp.port";

Deno.test("loading protocols on first need, and the fast paths, change no output", async () => {
  const overrides = { loadsAllProtocols: true, usesFastPath: false };
  for (const name of goldenNames()) {
    for (
      const flags of [
        "-ttt -#",
        "--json",
        "--flows --json",
        FIELDS,
        `${FIELDS},tcp.stream,dns.qry.name,http.host`,
        "--requests --json",
      ]
    ) {
      const args = ["-n", "-r", testdata(name), ...flags.split(" ")];
      assert.equal((await run(args)).stdout, (await run(args, { overrides })).stdout, `${name} ${flags}`);
    }
  }
});

Deno.test("a segment that waits for its protocol to load is still its connection's first", async () => {
  const telnet = overIpv4(6, tcp(1, 23, "fffb01", { flags: 0x10 }));
  for (const usesFastPath of [true, false]) {
    const { lines } = await runOnPackets(timed(telnet, telnet), [], { overrides: { usesFastPath } });
    assert.deepEqual(lines.map((line) => /ack \d+/.exec(line)[0]), ["ack 2000", "ack 1"]);
  }
});

Deno.test("an everyday protocol has all of its fields before the rest are loaded", async () => {
  const { tables } = await new ProtocolLoader().load("everyday", "content");
  const everyday = new Catalogue(tables), complete = new Catalogue(ALL_PROTOCOLS);
  // A run that names a computed field loads every protocol.
  const described = ({ fields }) =>
    [...fields].filter(([, { computation }]) => !computation).filter(([name, { protocol }]) =>
      everyday.fields.has(name) || everyday.titles.has(protocol)
    )
      .map(([name, { type, protocol }]) => `${name} ${type} ${protocol}`).sort();
  assert.deepEqual(described(everyday), described(complete));
});
