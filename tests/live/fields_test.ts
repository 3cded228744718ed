import assert from "node:assert/strict";
import { listen, liveTest, send } from "./support.ts";

liveTest("fields come as packets do, and name their interface", async () => {
  await using program = await listen("--fields frame.interface_name,udp.dstport --where", "udp.dstport != 2");
  await send([1, 2, 3]);
  await program.says("right\t3\n");
  assert.equal((await program.stop()).stdout, "right\t1\nright\t3\n");
});

liveTest("a flow expires on a silent link, and the report is written at the end", async (net) => {
  await using program = await listen(`--flows --json --idle 0.2s --report ${net.path("report.html")}`);
  await send([7, 7]);
  await program.says('"ended":"idle"');
  const { code, stdout } = await program.stop();
  assert.deepEqual([code, JSON.parse(stdout).packets], [0, 2]);
  assert.match(Deno.readTextFileSync(net.path("report.html")), /192\.0\.2\.2:7/);
});
