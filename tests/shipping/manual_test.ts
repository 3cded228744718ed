import assert from "node:assert/strict";
import { liveTest } from "../live/support.ts";
import { ROOT, sh } from "./support.ts";

// Some of them capture, so all run in a namespace.
liveTest("the examples in doc comments, the README and the docs run", async (net) => {
  const { code, stdout, stderr } = await sh("deno test -A --doc --no-check README.md CONTRIBUTING.md docs src", {
    cwd: ROOT,
    env: { TMPDIR: net.root },
  });
  assert.equal(code, 0, stdout + stderr);
  assert.ok(Number(/(\d+) passed/.exec(stdout)[1]) > 25);
});

liveTest("the commands in the README and the docs that read our captures run", async (net) => {
  const pages = [
    "README.md",
    ...[...Deno.readDirSync(`${ROOT}docs`)].map(({ name }) => `docs/${name}`).filter((name) => name.endsWith(".md")),
  ];
  const blocks = pages.flatMap((
    page,
  ) => [...Deno.readTextFileSync(ROOT + page).matchAll(/^```(sh|console)\n([^]*?)^```/gm)]);
  const run = (lines) =>
    sh(
      `set -e; export TZ=UTC; ln -sfn $ROOT/testdata testdata; wiredump() { deno run -A $ROOT/cli.ts "$@"; }\n${lines}`,
      {
        cwd: net.root,
      },
    );
  const ours = blocks.filter(([, , text]) => /^(\$ )?wiredump .*testdata\//m.test(text));
  assert.ok(ours.length > 4);
  for (const [, kind, text] of ours) {
    const parts = kind === "sh"
      ? [[text]]
      : text.split(/^\$ /m).slice(1).map((part) => /(.*)\n([^]*)/.exec(part).slice(1));
    for (const [command, shown] of parts) {
      const { code, stdout, stderr } = await run(command);
      assert.deepEqual([code, shown === undefined || stdout.trim()], [0, shown?.trim() ?? true], command + stderr);
    }
  }
});
