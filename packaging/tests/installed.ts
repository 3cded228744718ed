/** What an installed `wiredump` must do, whichever package it came from. */

import assert from "node:assert/strict";
import { listening, send } from "../../tests/live/support.ts";
import { FIRST_LINE, serveOnLoopback, sh } from "../../tests/shipping/support.ts";
import { portsIn } from "../../tests/support/captures.ts";
import { countIn } from "../../tests/support/duckdb.ts";
import { Folder } from "../../tests/support/folder.ts";
import { Namespace } from "../../tests/support/namespace.ts";
import { SAMPLE } from "../../tests/support/packets.ts";
import { Program } from "../../tests/support/program.ts";

/** Runs a line of sh that must succeed, and gives what it prints. */
export async function succeeds(line: string, cwd: string, env = {}): Promise<string> {
  const { code, stdout, stderr } = await sh(line, { cwd, env });
  assert.equal(code, 0, `${line}\n${stdout}${stderr}`);
  return stdout;
}

export async function checkInstalled(test: Deno.TestContext, command: string): Promise<void> {
  using folder = new Folder();
  Deno.copyFileSync(SAMPLE, folder.path("in.pcap"));
  Deno.mkdirSync(folder.path("home"));
  // A project in the current folder is none of the program's business.
  for (const name of ["package.json", "deno.json"]) folder.write(name, "{ broken");
  const env = { WIREDUMP: command, HOME: folder.path("home"), XDG_CACHE_HOME: "", DENO_DIR: "", PATH: "/usr/bin:/bin" };
  const run = (line, more = {}) => succeeds(line, folder.root, { ...env, ...more });

  await test.step("passes the release's smoke test, and leaves nothing in the home folder", async () => {
    using _net = new Namespace();
    assert.match(await run('sh $ROOT/scripts/package/smoke.sh "$WIREDUMP"'), / works\n$/);
    assert.equal(await run("ls -A home"), "");
  });

  await test.step("passes on streams, other open files, arguments and statuses, and serves as tcpdump", async () => {
    const pipe = `"$WIREDUMP" -nr /dev/fd/3 -w - 'udp port 53' 3<in.pcap | PATH=/nothing "$WIREDUMP" -ntc1 -r -`;
    assert.equal(await run(pipe), FIRST_LINE);
    const failure = await run(`ln -s "$WIREDUMP" tcpdump; ./tcpdump -nr 'no * such' 2>&1 >/dev/null; echo $?`);
    assert.equal(failure, "tcpdump: no * such: No such file or directory\n1\n");
  });

  await test.step("writes Parquet with no registry to ask", async () => {
    await using registry = serveOnLoopback(() => new Response(null, { status: 403 }));
    await run('"$WIREDUMP" -nr in.pcap --fields frame.len --parquet out.parquet', {
      NPM_CONFIG_REGISTRY: `http://127.0.0.1:${registry.addr.port}`,
    });
    assert.equal(await countIn(folder.path("out.parquet")), 40);
  });

  await test.step("captures after -Z, gets signals itself, and ignores what nohup ignores", async () => {
    using net = new Namespace();
    Deno.chmodSync(net.root, 0o777);
    const args = ["-ni", "right", "-Z", "nobody", "-w", net.path("out"), "udp"];
    await using program = await listening(new Program(["nohup", command, ...args]));
    program.signal("SIGHUP");
    program.signal("SIGUSR1");
    await program.says("0 packets captured");
    await send([1, 2, 3]);
    assert.equal((await program.stop("SIGINT")).code, 0);
    assert.deepEqual(await portsIn(net.path("out")), [1, 2, 3]);
  });

  await test.step("names processes, and gives the command of --while its own cache and its status", async () => {
    using _net = new Namespace();
    const script = 'exec 3>/dev/udp/127.0.0.1/9; echo >&3; sleep 0.5; echo "shell $$ [$DENO_DIR]"; exit 7';
    const args = ["-ni", "lo", "--process", "--while", `bash -c '${script}'`, "udp"];
    const { code, stdout, stderr } = await new Program(["env", "-u", "DENO_DIR", command, ...args]).ended();
    const [, pid, cache] = /shell (\d+) \[(.*)\]/.exec(stderr) ?? assert.fail(stderr);
    assert.deepEqual([code, cache, stdout.includes(`bash[${pid}]`)], [7, "", true], stdout);
  });
}
