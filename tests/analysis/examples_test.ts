import assert from "node:assert/strict";
import { SAMPLE } from "../support/packets.ts";
import { Program } from "../support/program.ts";

const SAYS = {
  nested_decomposition:
    "192.0.2.1 <> 203.0.113.9: 224 bytes out, 1932 back\n  protocol 6: 10 packets\n    session 2: 9 packets, reset\n",
  slow_lookups: '"db.example.net" 1 ms\n',
  first_lines: "stream 0, server: 70 bytes, 0 missing: HTTP/1.1 200 OK.\n",
};

for (const [name, text] of Object.entries(SAYS)) {
  Deno.test(`examples/${name}.ts runs with permission for one file`, async () => {
    const script = new URL(`../../examples/${name}.ts`, import.meta.url).href;
    const { stdout, stderr } = await new Program([Deno.execPath(), "run", `--allow-read=${SAMPLE}`, script, SAMPLE])
      .ended();
    assert.ok(stdout.includes(text), stdout + stderr);
  });
}
