import assert from "node:assert/strict";
import { encodePcap } from "../../scripts/support/pcap.ts";
import { overIpv4, udp } from "../../testdata/recipes/_frames.ts";
import { liveTest } from "../live/support.ts";
import { SAMPLE, timed } from "../support/packets.ts";
import { ROOT, sh } from "./support.ts";

const page = Deno.readTextFileSync(`${ROOT}docs/permissions.md`);
const ROWS = [...page.matchAll(/^\| ([A-Z][^|]*?) *\| `(-[^`]+)` *\| *(?:`([^`]+)`)? *\|$/gm)];

Deno.test("the table of permissions is found", () => assert.equal(ROWS.length, 13));

for (const [, job, args, flags = ""] of ROWS) {
  liveTest(`${job}: takes just its permissions, and names each that is missing`, async (net) => {
    Deno.copyFileSync(SAMPLE, net.path("in.pcap"));
    const run = (granted) =>
      sh(`rm -rf ring; mkdir ring; deno run --no-prompt ${granted.join(" ")} $ROOT/cli.ts ${args}`, { cwd: net.root });
    const needed = flags.split(" ").filter(Boolean), { code, stderr } = await run(needed);
    assert.deepEqual([code, /permission|WARNING/.test(stderr)], [0, false], stderr);
    for (const flag of needed) {
      const denied = await run(needed.filter((other) => other !== flag));
      assert.deepEqual([denied.code, denied.stderr.includes(flag.split("=")[0]), denied.stderr.includes("    at ")], [
        1,
        true,
        false,
      ], denied.stderr);
    }
  });
}

liveTest("host names need only the network", async (net) => {
  net.write(
    "in.pcap",
    encodePcap(1, timed(overIpv4(17, udp(1, 2), { src: "127.0.0.1", dst: "127.0.0.1" }))),
  );
  const print = async (flags) =>
    (await sh(`deno run --no-prompt ${flags} $ROOT/cli.ts -tqr - < in.pcap`, { cwd: net.root })).stdout;
  assert.match(await print("--allow-net"), /^IP localhost\S*\.1 > localhost/);
  assert.match(await print(""), /^IP 127\.0\.0\.1\.1 >/);
});
