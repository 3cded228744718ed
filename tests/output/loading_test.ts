import assert from "node:assert/strict";
import { goldenNames } from "../../scripts/support/golden.ts";
import { wiredumpText } from "../../scripts/support/wiredump.ts";
import { Catalogue } from "../../src/fields/catalogue.ts";
import { bindOptional } from "../../src/protocols/bindings/optional.ts";
import { createEverydayTables } from "../../src/protocols/everyday.ts";
import { createTables } from "../../src/protocols/mod.ts";
import { overIpv4, tcp } from "../../testdata/recipes/_build.ts";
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

Deno.test("the everyday tables know of every port that has a protocol", () => {
  const everyday = createEverydayTables(), complete = createTables();
  bindOptional(everyday);
  for (const table of ["tcpPort", "udpPort"]) {
    for (let port = 0; port <= 0xffff; port++) {
      const isFree = (tables) => tables[table].areFree(port, port);
      assert.equal(isFree(everyday), isFree(complete), `${table} ${port}`);
    }
  }
});

Deno.test("loading protocols on first need changes no field and no flow", async () => {
  for (const name of goldenNames()) {
    for (const flags of ["--json", "--flows --json"]) {
      // --where loads every protocol at once, and takes no straight path.
      const wanted = await runOn(testdata(name), flags, "--where", "frame");
      assert.equal((await runOn(testdata(name), flags)).stdout, wanted.stdout, `${name} ${flags}`);
    }
  }
});

Deno.test("an everyday protocol has all of its fields before the rest are loaded", () => {
  const tables = createEverydayTables();
  bindOptional(tables);
  const everyday = new Catalogue(tables), complete = new Catalogue(createTables());
  const described = ({ fields }) =>
    [...fields].filter(([name, { protocol }]) => everyday.fields.has(name) || everyday.titles.has(protocol))
      .map(([name, { type, protocol }]) => `${name} ${type} ${protocol}`).sort();
  assert.deepEqual(described(everyday), described(complete));
});
