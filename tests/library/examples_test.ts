import assert from "node:assert/strict";
import { readPackets } from "../../scripts/support/pcap.ts";
import { serveModules, sh } from "../shipping/support.ts";
import { Folder } from "../support/folder.ts";
import { SAMPLE, testdata } from "../support/packets.ts";
import { keysOf } from "../support/tls.ts";
import { EXAMPLE } from "../plugins/support.ts";

Deno.test("the examples of seeing, keys and datagrams run by URL, with leave for their own files only", async () => {
  using folder = new Folder();
  const fetched = new Set();
  await using server = serveModules(fetched);
  const host = `127.0.0.1:${server.addr.port}`;
  const example = async (name, says, output) => {
    const flags = `--no-prompt --allow-import=${host} --allow-read=${SAMPLE} ${
      output ? `--allow-write=${output}` : ""
    }`;
    const line = `deno run ${flags} http://${host}/examples/${name}.ts ${SAMPLE} ${output ?? ""}`;
    const { stdout, stderr } = await sh(line, { cwd: folder.root, env: { DENO_DIR: folder.path("cache") } });
    assert.ok(says.every((text) => stdout.includes(text)), stdout + stderr);
  };
  await example("show_packets", ["www.example.com is 198.51.100.7\n", "1704110400.001000 IP (tos", '{"frame":']);
  await example("busy_networks", ["sent again: 454 bytes\n2001:db8::1: 2183 bytes\n"]);
  await example("whole_datagrams", ["642 bytes went into 1628: udp: srcport 40004"], "out.pcap");
  assert.equal((await readPackets(folder.path("out.pcap"))).length, 39);
  assert.ok(fetched.has("/mod.ts") && !fetched.has("/src/library/packets/field_names.ts"), "types are not fetched");
});

Deno.test("the examples of requests, flows, connections, building and plugins run by URL, with the least leave", async () => {
  using folder = new Folder();
  await using server = serveModules();
  const host = `127.0.0.1:${server.addr.port}`,
    lookup = testdata("lookup"),
    secret = [testdata("tls13"), keysOf("tls13")];
  const prints = async (flags, script, args, pattern) => {
    const line = `deno run --no-prompt --allow-import=${host} ${flags} http://${host}/${script}.ts ${args.join(" ")}`;
    const { code, stdout, stderr } = await sh(line, { cwd: folder.root, env: { DENO_DIR: folder.path("cache") } });
    assert.ok(code === 0 && pattern.test(stdout), stdout + stderr);
  };
  await prints(`--allow-read=${secret}`, "examples/slowest_requests", secret, /^([\d.]+ ms \[.*\]\n){5}$/);
  await prints(`--allow-read=${lookup}`, "examples/bytes_by_application", [lookup], /^lookup \d+\n$/);
  Deno.mkdirSync(folder.path("out"));
  await prints(`--allow-read=${SAMPLE} --allow-write=out`, "examples/save_streams", [SAMPLE, "out"], /^$/);
  assert.match(Deno.readTextFileSync(folder.path("out/0.server")), /^HTTP\/1\.1 200 OK/);
  await prints(
    "--allow-write=made.pcap",
    "examples/make_fixture",
    ["made.pcap"],
    /10.0.0.8 GET \/cart: 503 after 2.5 s/,
  );
  assert.equal((await readPackets(folder.path("made.pcap"))).length, 30);
  await prints(
    `--allow-read=${lookup},${EXAMPLE}`,
    "cli",
    ["-nr", lookup, "--plugin", EXAMPLE, "--requests"],
    /DELETE +pear/,
  );
});
