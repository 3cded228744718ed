import assert from "node:assert/strict";
import { countIn, query } from "../support/duckdb.ts";
import { SAMPLE } from "../support/packets.ts";
import { listen, liveTest, send, start, startWithMounts } from "./support.ts";

const PORTS = "--fields udp.dstport";

async function recordsIn(glob: string) {
  return await query(`SELECT origin, "udp.dstport"[1]::INTEGER AS port FROM '${glob}' ORDER BY port`);
}

liveTest("a Parquet file gets its name at the stop, also after -Z", async (net) => {
  Deno.chmodSync(net.root, 0o777);
  const path = net.path("out.parquet");
  await using program = await listen(`-Z nobody ${PORTS} --parquet ${path} udp`);
  await send([1, 2]);
  assert.deepEqual(net.names(), []);
  const { code, stderr } = await program.stop();
  assert.deepEqual([code, net.names()], [0, ["out.parquet"]], stderr);
  assert.deepEqual(await recordsIn(path), [1, 2].map((port) => ({ origin: Deno.hostname(), port })));
});

liveTest("-G rotates Parquet files without overwriting any, -z takes each, and -W ends the run", async (net) => {
  const log = net.path("log"), command = net.write("note", `#!/bin/sh\ntail -c4 "$1" >> ${log}\n`);
  Deno.chmodSync(command, 0o755);
  await using program = await listen(
    `--immediate-mode -G 1 -W 3 -z ${command} ${PORTS} --parquet ${net.root}/%%/a.parquet udp`,
  );
  await send([1]);
  await program.until(() => net.names().includes("log"));
  await send([2]);
  const { code, stderr } = await program.ended();
  assert.deepEqual([code, stderr.includes("Maximum file limit reached: 3")], [0, true], stderr);
  const names = [...Deno.readDirSync(net.path("%"))].map(({ name }) => name).sort();
  assert.deepEqual(names, ["a-1.parquet", "a-2.parquet", "a.parquet"]);
  assert.deepEqual((await recordsIn(net.path("%/*.parquet"))).map(({ port }) => port), [1, 2]);
  assert.ok(await countIn(net.path("%/a.parquet")) < 2);
  assert.equal(Deno.readTextFileSync(log), "PAR1".repeat(3));
});

liveTest("with --process, records have lists of processes", async (net) => {
  const path = net.path("out.parquet");
  await using program = await listen(`--process --flows --parquet ${path} udp`);
  await send([1]);
  await program.stop();
  assert.deepEqual(await query(`SELECT dstport, typeof("process.pid") AS type FROM '${path}'`), [
    { dstport: 1, type: "BIGINT[]" },
  ]);
});

liveTest("-G is refused where it has nothing to rotate", async (net) => {
  const complaint = async (flags) => (await start(`-ni right -G 1 --flows ${flags}`).ended()).stderr;
  assert.match(await complaint(`--top 3 --parquet ${net.path("a")}`), /leaves -G nothing to do/);
  assert.match(await complaint("--parquet -"), /needs a file name/);
});

liveTest("a full disk fails the run, and leaves no part of a Parquet file", async (net) => {
  const { stdout, stderr } = await startWithMounts(
    `mount -t tmpfs -o size=4k none ${net.root} && cd ${net.root} && echo old > a
    "$@" -nr ${SAMPLE} --flows --parquet a; echo $?; ls -A; cat a`,
  ).ended();
  assert.deepEqual([stdout, stderr.includes("a: No space left on device")], ["1\na\nold\n", true], stderr);
});
