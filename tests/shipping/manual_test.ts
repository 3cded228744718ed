import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { compileFilter, compileWhere } from "../../mod.ts";
import { parseArguments } from "../../src/cli/options/parse.ts";
import { liveTest } from "../live/support.ts";
import { Folder } from "../support/folder.ts";
import { run } from "../support/run.ts";
import { anchorsIn, commandsIn, invocationIn, PAGES, withoutCode } from "./manual.ts";
import { FIRST_LINE, ROOT, sh } from "./support.ts";

// Some of them capture, so all run in a namespace.
liveTest("the examples in doc comments, the README and the docs run", async (net) => {
  const { code, stdout, stderr } = await sh("deno test -A --doc --no-check README.md CONTRIBUTING.md docs src", {
    cwd: ROOT,
    env: { TMPDIR: net.root },
  });
  assert.equal(code, 0, stdout + stderr);
  assert.ok(Number(/(\d+) passed/.exec(stdout)[1]) > 25);
});

/** Makes a new folder the working one, in which the manual's paths lead to the checkout. Its times are in UTC. */
function workspace() {
  const stack = new DisposableStack(), folder = stack.use(new Folder());
  const cwd = Deno.cwd(), zone = Deno.env.get("TZ");
  stack.defer(() => {
    Deno.chdir(cwd);
    if (zone === undefined) Deno.env.delete("TZ");
    else Deno.env.set("TZ", zone);
  });
  Deno.chdir(folder.root);
  Deno.env.set("TZ", "UTC");
  for (const name of ["testdata", "examples"]) Deno.symlinkSync(ROOT + name, name);
  Deno.copyFileSync("testdata/tls13.keys", "keys.log");
  folder.write("filter.txt", "port 53\n");
  folder.write("site.key", "0123456789abcdef".repeat(4));
  return stack;
}

/** Runs a command in this process if files are all that it needs, and otherwise checks its options and filters. */
async function check({ line, shown }) {
  const invocation = invocationIn(line);
  if (invocation === undefined) return assert.equal(shown, undefined, `${line}: its output cannot be compared`);
  const { args, readsPipe, rest } = invocation, settings = parseArguments(args);
  const needsNoInput = settings.query === "fields" || (settings.dumpFilter > 0 && settings.interfaces.length === 0);
  if ((settings.live && !needsNoInput) || readsPipe || settings.mibModules.length > 0) {
    assert.equal(shown, undefined, `${line}: its output cannot be compared`);
    compileFilter(settings.expression.join(" "), { linkType: 1 });
    if (settings.inspect.where !== undefined) compileWhere(settings.inspect.where);
    return;
  }
  // The sample stands in for a capture that the reader is supposed to have.
  for (const path of [...settings.earlierReadPaths, settings.readPath ?? []].flat()) {
    if (!path.includes("/") && !existsSync(path)) Deno.copyFileSync("testdata/sample.pcap", path);
  }
  let result = await run(["-n", ...args]);
  if (result.code === 0 && rest !== "") {
    Deno.writeFileSync("output", result.bytes);
    result = await sh(`cat output ${rest}`, { cwd: "." });
  }
  assert.equal(result.code, 0, `${line}\n${result.stderr}`);
  if (shown !== undefined) assert.equal(result.stdout.trimEnd(), shown.trimEnd());
}

for (const [path, page] of PAGES) {
  const commands = commandsIn(page).filter(({ line, shown }) => shown !== undefined || invocationIn(line));
  if (commands.length === 0) continue;
  Deno.test(`the commands of ${path} work as shown`, async () => {
    using _ = workspace();
    for (const command of commands) await check(command);
  });
}

Deno.test("the commands that run Deno itself on our captures work", async () => {
  const lines = [...PAGES.values()].flatMap(commandsIn).map(({ line }) => line.replace(/^npx -y deno@\S+/, "deno"))
    .filter((line) => /^deno (run|task start)\b.* -n ?-?r testdata\//.test(line));
  assert.ok(lines.length >= 2);
  for (const line of lines) {
    const { code, stdout, stderr } = await sh(line, { cwd: ROOT });
    assert.ok(code === 0 && stdout.includes(FIRST_LINE), `${line}\n${stderr}`);
  }
});

Deno.test("the counterparts of tshark's commands run", async () => {
  using _ = workspace();
  const rows = [...PAGES.get("docs/tshark.md").matchAll(/^\|[^|]+\|[^|]+\| `([^`]+)`/gm)];
  assert.ok(rows.length > 20);
  for (const [, args] of rows) {
    await check({ line: `wiredump -r testdata/tls13.pcap ${args.replace(/(?<=-w |--export )/, crypto.randomUUID())}` });
  }
});

Deno.test("every link leads to a file and a heading, and the README lists every page", () => {
  const broken = [];
  for (const [path, page] of PAGES) {
    for (const [, link] of withoutCode(page).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)) {
      const { pathname, hash } = new URL(link, `file:///${path}`), target = pathname.slice(1);
      const hasAnchor = hash === "" || anchorsIn(PAGES.get(target) ?? "").includes(hash.slice(1));
      if (!existsSync(ROOT + target) || !hasAnchor) broken.push(`${path}: ${link}`);
    }
  }
  assert.deepEqual(broken, []);
  const readme = PAGES.get("README.md");
  assert.deepEqual([...PAGES.keys()].filter((path) => !readme.includes(`](${path})`)), ["README.md"]);
});
