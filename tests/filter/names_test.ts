import assert from "node:assert/strict";
import { compileProgram } from "../../src/filter/compile.ts";
import { compileFilter, resolveFilterHosts } from "../../src/filter/mod.ts";
import { NameLookup } from "../../src/filter/names.ts";
import { DNS6, hex, MACS, WEB } from "./support.ts";

const FILES = {
  hosts: "10.0.0.1 router\n10.0.0.5 twin\n2001:db8::5 twin\n",
  services: "http 80/tcp www\ndomain 53/tcp\ndomain 53/udp\nntp 123/udp\n",
  protocols: "ospf 89 OSPFIGP\n",
  networks: "lab 10.9.0.0\n",
  ethers: "2:0:0:0:0:1 router\n",
};

Deno.test("names mean what the system's files say", () => {
  const directory = Deno.makeTempDirSync();
  try {
    for (const [name, text] of Object.entries(FILES)) Deno.writeTextFileSync(`${directory}/${name}`, text);
    const names = new NameLookup(undefined, directory);
    const program = (expression) => compileProgram(expression, { linkType: 1 }, { names });
    for (
      const [named, numeric] of [
        ["host twin", "host 10.0.0.5 or 2001:db8::5"],
        ["ip6 host twin", "host 2001:db8::5"],
        ["port www", "tcp port 80"],
        ["port ntp", "udp port 123"],
        ["port domain", "port 53"],
        ["portrange domain-http", "portrange 53-80"],
        ["ip proto ospf", "ip proto 89"],
        ["net lab", "net 10.9.0.0"],
        ["gateway router", "ether host 2:0:0:0:0:1 and not host 10.0.0.1"],
      ]
    ) assert.deepEqual(program(named), program(numeric), named);
    assert.throws(() => program("udp port http"), /is tcp/);
    assert.throws(() => program("port htpp"), { message: "unknown port 'htpp'", suggestion: "did you mean 'http'?" });
  } finally {
    Deno.removeSync(directory, { recursive: true });
  }
});

Deno.test("host names are resolved first, each once, and match all their addresses", async () => {
  const asked = [];
  const resolve = (name) => Promise.resolve(asked.push(name) && name === "db" ? ["10.0.0.2", "2001:db8::2"] : []);
  const hosts = await resolveFilterHosts("host db or (src db and port www) or ether host pc or host gone", { resolve });
  assert.deepEqual(asked, ["db", "gone"]);
  const filter = compileFilter("dst db", { linkType: 1, hosts });
  assert.ok(filter.matches(hex(`${MACS} 0800 ${WEB}`)) && filter.matches(hex(`${MACS} 86dd ${DNS6}`)));
  assert.throws(() => compileFilter("host gone", { linkType: 1, hosts }), /unknown host 'gone'/);
  const broken = () => Promise.reject(new Error("timed out"));
  await assert.rejects(resolveFilterHosts("host db", { resolve: broken }), {
    name: "FilterError",
    message: /'db': timed out/,
  });
});

Deno.test("without permissions, numbers work and names say what they need", { permissions: "none" }, async () => {
  assert.equal((await resolveFilterHosts("host 10.0.0.1")).size, 0);
  assert.ok(compileFilter("ip proto \\tcp and port 80", { linkType: 101 }).matches(hex(WEB)));
  assert.throws(() => compileFilter("port http", { linkType: 1 }), /permission to read \/etc\/services/);
  await assert.rejects(resolveFilterHosts("host db.invalid"), /--allow-net/);
});
