/**
 * Builds wiredump as one file.
 *
 * usage: deno task compile [--target=TRIPLE] [--output=dist/wiredump] [--self-extracting]
 *
 * `deno compile` downloads its runtime. Where that fails, the file is built from the installed Deno instead.
 */

import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { PERMISSIONS } from "./compile/permissions.ts";
import { selfExtracting } from "./compile/self_extracting.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url)), ENTRY = resolve(ROOT, "cli.ts");
const DOWNLOAD_FAILURE = /download|denort/i;
const EXECUTABLE = 0o755;

async function deno(...args: string[]): Promise<{ success: boolean; stdout: Uint8Array<ArrayBuffer>; stderr: string }> {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args,
    cwd: ROOT,
    env: { NO_COLOR: "1" },
  }).output();
  return { success, stdout, stderr: new TextDecoder().decode(stderr) };
}

/** False if the runtime could not be downloaded. */
async function compile(output: string, target: string | undefined): Promise<boolean> {
  const flags = [...PERMISSIONS, "--no-prompt", "--no-config", "--no-check", ...target ? [`--target=${target}`] : []];
  const { success, stderr } = await deno("compile", ...flags, `--output=${output}`, ENTRY);
  if (success || DOWNLOAD_FAILURE.test(stderr)) return success;
  throw new Error(`deno compile failed:\n${stderr}`);
}

async function buildSelfExtracting(output: string, target: string | undefined): Promise<void> {
  if ((target ?? Deno.build.target) !== Deno.build.target || Deno.build.os === "windows") {
    throw new Error(
      `a self-extracting file holds the installed Deno and needs a POSIX shell, so it cannot be built for ${
        target ?? "Windows"
      }`,
    );
  }
  const { success, stdout, stderr } = await deno("bundle", "--quiet", "--minify", ENTRY);
  if (!success) throw new Error(`deno bundle failed. It needs esbuild from npm, once.\n${stderr}`);
  const partial = `${output}.partial`;
  await Deno.writeFile(partial, (await selfExtracting(stdout)).stream(), { mode: EXECUTABLE });
  await Deno.rename(partial, output);
}

try {
  const { values } = parseArgs({
    options: { "target": { type: "string" }, "output": { type: "string" }, "self-extracting": { type: "boolean" } },
  });
  const output = resolve(values.output ?? resolve(ROOT, "dist/wiredump"));
  await Deno.mkdir(dirname(output), { recursive: true });
  if (!values["self-extracting"] && await compile(output, values.target)) {
    console.log(`Built ${output} with deno compile.`);
  } else {
    if (!values["self-extracting"]) {
      console.error("deno compile could not download its runtime; building a self-extracting file instead.");
    }
    await buildSelfExtracting(output, values.target);
    console.log(`Built ${output}, self-extracting, with Deno ${Deno.version.deno}.`);
  }
} catch (error) {
  console.error(`compile: ${error instanceof Error ? error.message : error}`);
  Deno.exit(1);
}
