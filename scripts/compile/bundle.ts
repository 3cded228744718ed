/** The program as JavaScript, which the self-extracting file and the packages hold. */

import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url)), ENTRY: string = resolve(ROOT, "cli.ts");
/** It brings in the one package, which the program's own modules hide from Deno until it is needed. */
export const IMPORT_MAP: string = `--import-map=${resolve(ROOT, "scripts/compile/import_map.json")}`;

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
  const flags = ["--quiet", "--minify", "--code-splitting", IMPORT_MAP, `--outdir=${folder}`];
  const { success, stderr } = await deno("bundle", ...flags, ENTRY);
  if (!success) throw new Error(`deno bundle failed. It needs esbuild from npm, once.\n${stderr}`);
}
