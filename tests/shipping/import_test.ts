import assert from "node:assert/strict";
import { portsIn } from "../support/captures.ts";
import { Folder } from "../support/folder.ts";
import { SAMPLE } from "../support/packets.ts";
import { FIRST_LINE, serveModules, serveOnLoopback, sh } from "./support.ts";

Deno.test("a script imports mod.ts by URL, and needs leave to read only its capture", async () => {
  using folder = new Folder();
  await using server = serveModules();
  const host = `127.0.0.1:${server.addr.port}`;
  folder.write(
    "script.ts",
    `
    import { compileFilter, dissect, openSavefile } from "http://${host}/mod.ts";
    await using file = await openSavefile(Deno.args[0]);
    const filter = compileFilter("udp dst port 53", { linkType: file.interfaces[0].linkType });
    for await (const packet of file) if (filter.matches(packet.data, packet.length)) console.log(dissect(packet).get("dns.qry.name"));
  `,
  );
  const line = `deno run --check --no-prompt --allow-import=${host} --allow-read=${SAMPLE} script.ts ${SAMPLE}`;
  const { stdout, stderr } = await sh(line, { cwd: folder.root, env: { DENO_DIR: folder.path("cache") } });
  assert.equal(stdout, "www.example.com\ndb.example.net\n", stderr);
});

Deno.test("pcap.ts filters a savefile by URL import, and fetches about a hundred files and no protocol", async () => {
  using folder = new Folder();
  const fetched = new Set();
  await using server = serveModules(fetched);
  const host = `127.0.0.1:${server.addr.port}`,
    flags = `--allow-import=${host} --allow-read=${SAMPLE} --allow-write=out`;
  const line = `deno run --no-prompt ${flags} http://${host}/examples/filter_copy.ts ${SAMPLE} out "udp dst port 53"`;
  const { stderr } = await sh(line, { cwd: folder.root, env: { DENO_DIR: folder.path("cache") } });
  assert.deepEqual(await portsIn(folder.path("out")), [53, 53], stderr);
  assert.ok(fetched.size <= 110, `${fetched.size} files`);
  assert.deepEqual([...fetched].filter((path) => /^\/(ffi|src\/(protocols|dissect|live))\//.test(path)), []);
});

Deno.test("deno install works from a URL and from a clone, and only --parquet asks for a package", async () => {
  using folder = new Folder();
  await using server = serveModules();
  const asked = [];
  await using registry = serveOnLoopback(({ url }) => (asked.push(url), new Response(null, { status: 403 })));
  const env = { DENO_DIR: folder.path("cache"), NPM_CONFIG_REGISTRY: `http://127.0.0.1:${registry.addr.port}` };
  for (const source of [`http://127.0.0.1:${server.addr.port}/cli.ts`, "$ROOT/cli.ts"]) {
    const line =
      `deno install --global --force --root . --name wiredump -A ${source} >&2 && bin/wiredump -ntc1 -r ${SAMPLE} udp`;
    const { stdout, stderr } = await sh(line, { cwd: folder.root, env });
    assert.deepEqual([stdout, asked], [FIRST_LINE, []], stderr);
  }
  const { code, stderr } = await sh(`bin/wiredump -nr ${SAMPLE} --flows --parquet out`, { cwd: folder.root, env });
  assert.deepEqual([code, /^wiredump: Parquet needs npm:hyparquet-writer.*\n$/m.test(stderr)], [1, true], stderr);
});

Deno.test("the example of tests on a capture tells good traffic from bad", async () => {
  using folder = new Folder();
  const check = (capture) =>
    sh(`deno test --no-config --no-check --allow-read=${capture} $ROOT/examples/traffic_test.ts -- ${capture}`, {
      cwd: folder.root,
    });
  await sh(`deno run -A $ROOT/cli.ts -nr ${SAMPLE} -w good.pcap port 443`, { cwd: folder.root });
  assert.match((await check("good.pcap")).stdout, /2 passed \| 0 failed/);
  assert.match((await check(SAMPLE)).stdout, /0 passed \| 2 failed/);
});
