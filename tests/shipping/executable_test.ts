import assert from "node:assert/strict";
import { portsIn } from "../support/captures.ts";
import { countIn } from "../support/duckdb.ts";
import { Folder } from "../support/folder.ts";
import { CAN_CAPTURE, Namespace } from "../support/namespace.ts";
import { SAMPLE } from "../support/packets.ts";
import { Program } from "../support/program.ts";
import { listening, send } from "../live/support.ts";
import { FIRST_LINE, serveOnLoopback, sh } from "./support.ts";

const NOBODY = 65534;

Deno.test("the built executable", async (test) => {
  using folder = new Folder();
  Deno.copyFileSync(SAMPLE, folder.path("in.pcap"));
  const env = { HOME: folder.path("home"), TMPDIR: folder.path("tmp"), XDG_CACHE_HOME: "" };
  const run = (line, more = {}) => sh(line, { cwd: folder.root, env: { ...env, ...more } });
  const cacheOf = async () => (await run("echo $HOME/.cache/wiredump/*")).stdout.trim();
  await run("mkdir home tmp");

  await test.step("is self-extracting where Deno's runtime cannot be downloaded, and says so", async () => {
    // This fetches esbuild if need be. After it, a proxy that refuses everything stands in for an air gap.
    await sh("echo > empty.js; deno bundle empty.js", { cwd: folder.root });
    await using proxy = serveOnLoopback(() => new Response(null, { status: 403 }));
    const gap = {
      cwd: folder.root,
      env: { HTTPS_PROXY: `http://127.0.0.1:${proxy.addr.port}`, NO_PROXY: "", no_proxy: "" },
    };
    const compile = (flags) => sh(`deno task --config $ROOT/deno.json compile --output=$PWD/wiredump ${flags}`, gap);
    const foreign = await compile("--target=x86_64-pc-windows-msvc");
    assert.deepEqual(
      [foreign.code, foreign.stderr.includes("cannot be built for x86_64-pc-windows-msvc")],
      [1, true],
      foreign.stderr,
    );
    const strict = await compile("--no-fallback --target=x86_64-pc-windows-msvc");
    assert.deepEqual([strict.code, strict.stderr.includes("deno compile failed")], [1, true], strict.stderr);
    const { code, stdout, stderr } = await compile("--self-extracting");
    assert.deepEqual([code, stdout.includes("self-extracting"), foreign.stderr.includes("could not download")], [
      0,
      true,
      true,
    ], stderr);
  });

  await test.step("survives several first runs at once, with only a shell and core utilities", async () => {
    await run("mkdir bin; for tool in id ls mkdir tail head wc chmod mv rm; do ln -s $(command -v $tool) bin; done");
    const { stdout, stderr } = await run("for i in 1 2 3; do PATH=$PWD/bin ./wiredump -ntr in.pcap -c1 & done; wait");
    assert.equal(stdout, FIRST_LINE.repeat(3), stderr);
    assert.equal(Deno.statSync(await cacheOf()).mode & 0o777, 0o700);
  });

  await test.step("passes on standard input, arguments and statuses, and serves as tcpdump", async () => {
    assert.equal(
      (await run("./wiredump -ntr /dev/stdin -w /dev/stdout 'udp port 53' < in.pcap | ./wiredump -ntc1 -r -")).stdout,
      FIRST_LINE,
    );
    const { code, stderr } = await run("ln -s wiredump tcpdump; PATH=$PWD:$PATH; cd /; tcpdump -r /nothing");
    assert.deepEqual([code, stderr], [1, "tcpdump: /nothing: No such file or directory\n"]);
    assert.match((await run("./tcpdump -r /dev/null --version")).stdout, /^tcpdump version 4\.99\.3\n/);
  });

  await test.step("loads a plugin in TypeScript that lies away from the checkout", async () => {
    const { stdout, stderr } = await run(
      "cp $ROOT/examples/lookup_plugin.ts own.ts; ./wiredump -nr $ROOT/testdata/lookup.pcap --plugin own.ts --fields lookup.text",
    );
    assert.match(stdout, /^apple,pear$/m, stderr);
  });

  await test.step({
    name: "captures live, and gets signals itself",
    ignore: !CAN_CAPTURE,
    async fn() {
      using net = new Namespace();
      const command = [
        "env",
        `HOME=${env.HOME}`,
        folder.path("wiredump"),
        "-ni",
        "right",
        "-w",
        net.path("out"),
        "udp",
      ];
      await using program = await listening(new Program(command));
      await send([1, 2, 3]);
      assert.equal((await program.stop("SIGTERM")).code, 0);
      assert.deepEqual(await portsIn(net.path("out")), [1, 2, 3]);
    },
  });

  await test.step("writes Parquet with no registry to ask", async () => {
    await using registry = serveOnLoopback(() => new Response(null, { status: 403 }));
    const { stderr } = await run("./wiredump -nr in.pcap --fields frame.len --parquet out.parquet", {
      NPM_CONFIG_REGISTRY: `http://127.0.0.1:${registry.addr.port}`,
    });
    assert.equal(await countIn(folder.path("out.parquet")), 40, stderr);
  });

  await test.step("may use any path, and run -z whatever the environment", async () => {
    const shared = Deno.makeTempDirSync({ dir: "/dev/shm" });
    try {
      const { stdout, stderr } = await run(
        `./wiredump -nr /dev/fd/3 -w ${shared}/a -C 1k -z gzip 3< in.pcap && ./wiredump -ntc1 -r ${shared}/a.gz`,
        { LD_LIBRARY_PATH: folder.root },
      );
      assert.equal(stdout, FIRST_LINE, stderr);
    } finally {
      Deno.removeSync(shared, { recursive: true });
    }
  });

  await test.step("repairs its cache, and clears what killed runs left there", async () => {
    const cache = await cacheOf(), listing = async () => (await run(`cd ${cache}; ls -A; cat *.js | cksum`)).stdout;
    const whole = await listing(), [gone, emptied] = whole.match(/^(?!cli\.js).*\.js$/gm);
    await run(`cd ${cache}; rm -f ${gone} ${emptied}; touch ${emptied}; sh -c 'echo part > .$$'`);
    assert.equal((await run("./wiredump -ntr in.pcap -c1")).stdout, FIRST_LINE);
    assert.equal(await listing(), whole);
  });

  await test.step("clears the caches of old builds, unless they are running", async () => {
    const cache = await cacheOf(), [old, running, recent] = ["a", "b", "c"].map((digit) => digit.repeat(16));
    const others = [old, running, recent, "not-a-build-name"].join(" ");
    const { stdout, stderr } = await run(`cd ${cache}/..
      for name in ${others}; do mkdir $name; cp $(command -v sh) $name/wiredump; done
      touch -d '8 days ago' ${old}/* ${running}/* not-a*/*; rm -f ${cache}/cli.js
      ${running}/wiredump -c '"$0" --version > /dev/null; ls' ${folder.path("wiredump")}; rm -rf ${others}`);
    assert.deepEqual(others.split(" ").map((name) => stdout.includes(name)), [false, true, true, true], stderr);
  });

  await test.step("never trusts a cache that someone else can write to", async () => {
    const cache = await cacheOf();
    await run(`chmod u+w ${cache}/cli.js; echo 'console.log("planted")' > ${cache}/cli.js`);
    const faults = [[`chmod g+w ${cache}`, `chmod g-w ${cache}`], ["chmod o+w home", "chmod o-w home"], [
      `chmod o+w ${cache}/cli.js`,
      `chmod o-w ${cache}/cli.js`,
    ]];
    if (Deno.uid() === 0) faults.push([`chown ${NOBODY} home/.cache`, "chown 0 home/.cache"]);
    for (const [spoil, mend] of faults) {
      assert.equal((await run(`${spoil}; ./wiredump -ntr in.pcap -c1; ${mend}`)).stdout, FIRST_LINE, spoil);
    }
    assert.equal((await run("./wiredump -ntr in.pcap -c1")).stdout, "planted\n");
    const { code, stderr } = await run("chmod o+w home tmp; ./wiredump -ntr in.pcap");
    assert.deepEqual([code, stderr.includes("Set WIREDUMP_CACHE")], [1, true]);
  });

  await test.step("says so when it is cut short", async () => {
    const { code, stderr } = await run("head -c 99999 wiredump > cut; HOME=$PWD sh cut -nr in.pcap");
    assert.deepEqual([code, stderr.includes("is whole")], [1, true]);
  });
});

Deno.test("deno compile embeds every module of the program, and no use of a code cache", async () => {
  using folder = new Folder();
  // With any file as its runtime, it checks and embeds the graph, though the result does not run.
  const line = "DENORT_BIN=$(command -v deno) deno task --config $ROOT/deno.json compile --output=$PWD/out";
  const { code, stderr } = await sh(line, { cwd: folder.root });
  assert.equal(code, 0, stderr);
  // Each of these is reached only through a dynamic import: live capture, the report, rare protocols, Parquet's package.
  for (const name of ["DeviceSet", "reportPage", "juniperEthernet", "writeDataPageV2"]) {
    assert.equal((await sh(`grep -qa ${name} out`, { cwd: folder.root })).code, 0, name);
  }
  const { stdout } = await sh(`grep -aoE '"code_cache_key":[a-z0-9]+' out`, { cwd: folder.root });
  assert.equal(stdout, '"code_cache_key":null\n');
});
