import assert from "node:assert/strict";
import { parseArguments } from "../../src/cli/options/parse.ts";
import { Ipv4Address } from "../../src/dissect/mod.ts";
import { LookupQueue } from "../../src/names/reverse_lookup.ts";
import { SystemNames } from "../../src/names/system_names.ts";
import { TextPrinter } from "../../src/output/text_printer.ts";
import { PacketRecord } from "../../src/packet/batch.ts";
import { ALL_PROTOCOLS } from "../../src/protocols/mod.ts";
import { overUdp } from "../../testdata/recipes/_frames.ts";

const NAMING = { stripDomain: false, localOnly: false, wait: true };
const silent = () => new Promise(() => {});

async function textOfTwo(names) {
  const options = { ...parseArguments(["-t"]), color: false, tables: ALL_PROTOCOLS, names: { ...NAMING, ...names } };
  const printer = new TextPrinter(options), frame = overUdp(40001), { length } = frame;
  const record = Object.assign(new PacketRecord(), { capturedLength: length, length, interface: { linkType: 1 } });
  for (const number of [1, 2]) printer.print(record, frame, number);
  return new TextDecoder().decode(await printer.take()).split(":")[0];
}

Deno.test("each address is looked up once, and its name is spliced in, escaped", async () => {
  const asked = [], names = { "192.0.2.1": "a\x1b.example" };
  const lookup = (
    address,
  ) => (asked.push(address), names[address] ? Promise.resolve(names[address]) : Promise.reject(new Error()));
  assert.equal(await textOfTwo({ lookup }), "IP a^[.example.40000 > 192.0.2.2.40001");
  assert.deepEqual(asked, ["192.0.2.1", "192.0.2.2"]);
});

Deno.test("-N strips the domain, -f names only the local network, and a live run does not wait", async () => {
  const lookup = () => Promise.resolve("host.example"), network = { address: 0xc0000202 | 0, mask: -1 };
  assert.equal(
    await textOfTwo({ lookup, stripDomain: true, localOnly: true, network }),
    "IP 192.0.2.1.40000 > host.40001",
  );
  assert.equal(await textOfTwo({ lookup: silent, wait: false }), "IP 192.0.2.1.40000 > 192.0.2.2.40001");
});

Deno.test("a silent resolver gets a bounded number of questions, and one wait", async () => {
  let asked = 0;
  const queue = new LookupQueue(() => (asked++, silent()), 1);
  const accepted = Array.from({ length: 20_000 }, (_, index) => queue.add(String(index), () => {})).filter(Boolean);
  await queue.settled();
  assert.deepEqual([asked, accepted.length], [32, 32 + 16_384]);
  assert.equal(
    await Promise.race([queue.settled().then(() => "at once"), Promise.resolve().then().then(() => "later")]),
    "at once",
  );
});

Deno.test("the cache of host names forgets the oldest", async () => {
  let asked = 0;
  const names = new SystemNames({ ...NAMING, lookup: () => Promise.resolve(`host${++asked}`) });
  for (let host = 0; host <= 2 ** 16; host++) {
    names.host(new Ipv4Address(0x0a000000 + host));
    if (host % 1024 === 0) await names.settled();
  }
  assert.deepEqual([1, 0].map((host) => typeof names.host(new Ipv4Address(0x0a000000 + host))), ["string", "object"]);
  await names.settled();
});
