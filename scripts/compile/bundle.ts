/** The program as JavaScript, which the self-extracting file and the packages hold. */

import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { stagedImportMap } from "./staged_registry.ts";

export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url)), ENTRY: string = resolve(ROOT, "cli.ts");

export async function deno(...args: string[]): Promise<{ success: boolean; stderr: string }> {
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args,
    cwd: ROOT,
    env: { NO_COLOR: "1" },
  }).output();
  return { success, stderr: new TextDecoder().decode(stderr) };
}

/** Writes `cli.js` into a folder, with the rest in chunks, so that a run loads only what it uses. */
export async function bundleInto(folder: string): Promise<void> {
  const flags = ["--quiet", "--minify", "--code-splitting", `--import-map=${stagedImportMap()}`, `--outdir=${folder}`];
  const { success, stderr } = await deno("bundle", ...flags, ENTRY);
  if (!success) throw new Error(`deno bundle failed. It needs esbuild from npm, once.\n${stderr}`);
}
