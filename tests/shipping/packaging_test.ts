import assert from "node:assert/strict";
import { generatedFiles } from "../../scripts/packaging.ts";
import { parseArguments } from "../../src/cli/options/parse.ts";
import { VERSION } from "../../src/cli/program.ts";
import { Folder } from "../support/folder.ts";
import { ROOT, serveOnLoopback, sh, unitCommand } from "./support.ts";

Deno.test("the manual page and the completions are current, and so is the version", () => {
  for (const [file, text] of generatedFiles()) {
    assert.ok(Deno.readTextFileSync(file) === text, `${file}: run deno task packaging`);
  }
  for (const name of ["deno.json", "package.json"]) {
    assert.equal(JSON.parse(Deno.readTextFileSync(ROOT + name)).version, VERSION, name);
  }
});

Deno.test("package.json makes no task download anything", async () => {
  using folder = new Folder();
  const asked = [];
  await using registry = serveOnLoopback(({ url }) => (asked.push(url), new Response(null, { status: 403 })));
  const env = { DENO_DIR: folder.root, NPM_CONFIG_REGISTRY: `http://127.0.0.1:${registry.addr.port}` };
  const { code, stderr } = await sh("deno task --eval 'deno eval 0'", { cwd: ROOT, env });
  assert.deepEqual([code, asked], [0, []], stderr);
});

Deno.test("bash completes options, choices, files and fields", async () => {
  const complete = async (...words) => {
    const script = `wiredump() { deno run cli.ts "$@"; }; . packaging/wiredump.bash; COMP_WORDS=(wiredump ${
      words.join(" ")
    })
      COMP_CWORD=${words.length}; _wiredump; echo "\${COMPREPLY[*]}"`;
    return (await sh('bash -c "$SCRIPT"', { cwd: ROOT, env: { SCRIPT: script } })).stdout.trim();
  };
  assert.equal(await complete("--foll"), "--follow");
  assert.equal(await complete("--color", "=", "a"), "auto always");
  assert.equal(await complete("-nr", "testdata/sam"), "testdata/sample.pcap");
  assert.equal(await complete("--fields", "ip.src,udp.srcp"), "ip.src,udp.srcport");
});

Deno.test("the systemd unit's command line is one that wiredump takes, for any name of an interface", async () => {
  const unit = Deno.readTextFileSync(`${ROOT}packaging/wiredump@.service`);
  // Each instance, what systemd.unit(5) makes of it for %I, and the interface.
  const names = [["any", "any", "any"], ["br-lan", "br/lan", "br-lan"], ["br\\x2dlan", "br-lan", "br-lan"]];
  for (const [instance, unescaped, name] of names) {
    const line = unitCommand(unit, { instance, unescaped, state: "/state" })
      .replace("/usr/local/bin/wiredump", 'printf "%s\\n"');
    const args = (await sh(line, { cwd: ROOT })).stdout.trim().split("\n");
    const { rotateBytes, fileLimit, writePath } = parseArguments(args);
    assert.deepEqual([args[1], rotateBytes * fileLimit, writePath], [name, 2000 * 2 ** 20, `/state/${instance}.pcap`]);
  }
  // There is no device unit for any, nor under the plain name for br-lan.
  assert.doesNotMatch(unit, /\.device/);
});
