import assert from "node:assert/strict";
import { readPackets } from "../../scripts/support/pcap.ts";
import { serveModules, sh } from "../shipping/support.ts";
import { Folder } from "../support/folder.ts";
import { SAMPLE } from "../support/packets.ts";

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
