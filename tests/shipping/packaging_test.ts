import assert from "node:assert/strict";
import { generatedFiles } from "../../scripts/packaging.ts";
import { parseArguments } from "../../src/cli/options/parse.ts";
import { VERSION } from "../../src/cli/program.ts";
import { ROOT, sh } from "./support.ts";

Deno.test("the manual page and the completions are current, and so is the version", () => {
  for (const [file, text] of generatedFiles()) {
    assert.ok(Deno.readTextFileSync(file) === text, `${file}: run deno task packaging`);
  }
  assert.equal(JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`)).version, VERSION);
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

Deno.test("the systemd unit's command line is one that wiredump takes", () => {
  const unit = Deno.readTextFileSync(`${ROOT}packaging/wiredump@.service`);
  const variables = Object.fromEntries([...unit.matchAll(/([A-Z_]+)=(\S*)/g)].map(([, name, value]) => [name, value]));
  const [, ...args] = /^ExecStart=(.*)/m.exec(unit)[1].split(" ").map((word) =>
    word.replace(/\$\{(\w+)\}/, (_, name) => variables[name] ?? "/state")
  );
  const { rotateBytes, fileLimit, writePath } = parseArguments(args);
  assert.deepEqual([rotateBytes * fileLimit, writePath], [2000 * 2 ** 20, "/state/%i.pcap"]);
});
