/** Where `--parquet` writes, and what it refuses. */

import assert from "node:assert/strict";
import { countIn, metadataIn } from "../support/duckdb.ts";
import { Folder } from "../support/folder.ts";
import { SAMPLE } from "../support/packets.ts";
import { Program } from "../support/program.ts";
import { run, runOn } from "../support/run.ts";

const SAMPLE_PACKETS = 40, EACH_PACKET = "--fields frame.number --parquet";

Deno.test("a capture that is cut short gives a whole file of the records so far, and fails", async () => {
  using folder = new Folder();
  const cut = folder.write("cut.pcap", Deno.readFileSync(SAMPLE).subarray(0, -5)), path = folder.path("out.parquet");
  const { code, stderr } = await runOn(cut, EACH_PACKET, path);
  assert.deepEqual([code, /truncated/.test(stderr), await countIn(path)], [1, true, SAMPLE_PACKETS - 1]);
  assert.match((await metadataIn(path))["wiredump.incomplete"], /cut\.pcap: truncated/);
  assert.deepEqual(folder.names(), ["cut.pcap", "out.parquet"]);
});

Deno.test("an input is never the output, under any name", async () => {
  using folder = new Folder();
  const capture = folder.write("in.pcap", Deno.readFileSync(SAMPLE)), list = folder.write("list", capture);
  Deno.symlinkSync(capture, folder.path("link"));
  for (const path of [capture, folder.path("link"), list]) {
    const { code, stderr } = await run(["-n", "-V", list, "--flows", "--parquet", path]);
    assert.deepEqual([code, /refusing to overwrite/.test(stderr)], [1, true], stderr);
  }
  assert.deepEqual(Deno.readFileSync(capture), Deno.readFileSync(SAMPLE));
});

Deno.test("a file that is replaced keeps its permissions and the links to it", async () => {
  using folder = new Folder();
  const path = folder.write("out.parquet", "old"), link = folder.path("latest");
  Deno.chmodSync(path, 0o600);
  Deno.symlinkSync(path, link);
  await runOn(SAMPLE, EACH_PACKET, link);
  assert.deepEqual([await countIn(path), Deno.statSync(path).mode & 0o777], [SAMPLE_PACKETS, 0o600]);
  assert.ok(Deno.lstatSync(link).isSymlink);
});

Deno.test("a run that cannot start leaves the old file as it was", async () => {
  using folder = new Folder();
  const path = folder.write("out.parquet", "old");
  const { code } = await runOn(SAMPLE, `--report ${folder.path("none/page.html")} ${EACH_PACKET}`, path);
  assert.deepEqual([code, folder.names(), Deno.readTextFileSync(path)], [1, ["out.parquet"], "old"]);
});

Deno.test("standard output and a named pipe get the same bytes as a file", async () => {
  using folder = new Folder();
  const path = folder.path("out.parquet"), pipe = folder.path("pipe");
  await runOn(SAMPLE, EACH_PACKET, path);
  assert.deepEqual((await runOn(SAMPLE, EACH_PACKET, "-")).bytes, Deno.readFileSync(path));
  await new Program(["mkfifo", pipe]).ended();
  await using reader = new Program(["cmp", pipe, path]);
  await runOn(SAMPLE, EACH_PACKET, pipe);
  assert.deepEqual([(await reader.ended()).code, Deno.statSync(pipe).isFifo], [0, true]);
});

Deno.test("packets can be saved or counted in the same run", async () => {
  using folder = new Folder();
  const path = folder.path("out.parquet");
  assert.deepEqual((await runOn(SAMPLE, `-w - ${EACH_PACKET}`, path)).bytes, Deno.readFileSync(SAMPLE));
  assert.equal((await runOn(SAMPLE, `--count ${EACH_PACKET}`, path)).stdout, `${await countIn(path)} packets\n`);
});

Deno.test("what cannot be done is refused by its cause, and leaves no file", async () => {
  using folder = new Folder();
  const path = folder.path("out.parquet");
  const refusals = [
    [`--parquet ${path}`, "needs --fields, --flows or --requests"],
    ["--flows --origin a", "--origin needs --parquet"],
    [`--flows --json --parquet ${path}`, "does not go with --json"],
    [`--flows --print --parquet ${path}`, "--print does not go"],
    [`--requests --by route --parquet ${path}`, "group in SQL"],
    [`--requests --interval 1s --parquet ${path}`, "group in SQL"],
    [`--flows -C 1 --parquet ${path}`, "not by size"],
    [`--flows -G 1 --parquet ${path}`, "only in a live capture"],
    [`--flows -z gzip --parquet ${path}`, "need -G"],
    [`--flows -W 2 --parquet ${path}`, "need -G"],
    [`--flows -w ${path} --parquet ${path}`, "a file of its own"],
    [`--flows -w ${folder.root}/./out.parquet --parquet ${path}`, "a file of its own"],
    ["--flows --count --parquet -", "no room for --count"],
    ["--flows -w - --parquet -", "standard output"],
    [`--fields dns.answer --parquet ${path}`, "dns.answer is a group"],
    [`--fields sip.Method,sip.method --parquet ${path}`, "SQL ignores case"],
    [`--flows --parquet ${folder.path("none/a")}`, "none/a: No such file or directory"],
    [`--flows --parquet ${folder.root}`, "Is a directory"],
    ["--flows --parquet /dev/full", "/dev/full: No space left on device"],
  ];
  for (const [flags, cause] of refusals) {
    const { code, stderr } = await runOn(SAMPLE, flags);
    assert.deepEqual([code, stderr.includes(cause), folder.names()], [1, true, []], `${flags}: ${stderr}`);
  }
  assert.match((await run(["-nr", SAMPLE, "--flows", "--parquet", "-"], { terminal: true })).stderr, /to a terminal/);
});
