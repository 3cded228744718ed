import assert from "node:assert/strict";
import { liveTest } from "./support.ts";

const DOCUMENTED = ["docs/library.md", "docs/filters.md", "src/filter", "src/live", "src/packet", "src/savefile"];

liveTest("the examples of savefiles, filters and capture run", async (net) => {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["test", "-A", "--doc", "--no-check", ...DOCUMENTED],
    cwd: new URL("../..", import.meta.url),
    env: { TMPDIR: net.root },
  }).output();
  assert.ok(success, await new Blob([stdout, stderr]).text());
});
