/**
 * Builds wiredump as one file.
 *
 * usage: deno task compile [--target=TRIPLE] [--output=dist/wiredump] [--self-extracting | --no-fallback]
 *
 * `deno compile` downloads its runtime. Where that fails, the file is built from the installed Deno instead, unless
 * `--no-fallback` makes that an error.
 */

import { dirname, resolve } from "node:path";
import { parseArgs } from "node:util";
import { bundleInto, deno, ENTRY, ROOT } from "./compile/bundle.ts";
import { selfExtracting } from "./compile/self_extracting.ts";

/**
 * Narrower permissions would protect nothing in a program that has FFI, and would refuse paths such as /dev/shm. The code
 * cache has a predictable name in the temporary folder, where anyone could leave bytecode for root to run.
 */
const COMPILE_FLAGS = ["--allow-all", "--no-code-cache", "--no-prompt", "--no-config", "--no-check"];
/** It brings in the one package, which the program's own modules hide from Deno until it is needed. */
const IMPORT_MAP = `--import-map=${resolve(ROOT, "scripts/compile/import_map.json")}`;
const DOWNLOAD_FAILURE = /download|denort/i;
const EXECUTABLE = 0o755;

interface Build {
  readonly output: string;
  readonly target: string | undefined;
  readonly mayFallBack: boolean;
}

/** False if the runtime could not be downloaded. */
async function compile({ output, target, mayFallBack }: Build): Promise<boolean> {
  const flags = [...COMPILE_FLAGS, IMPORT_MAP, ...target ? [`--target=${target}`] : []];
  const { success, stderr } = await deno("compile", ...flags, `--output=${output}`, ENTRY);
  if (success || (mayFallBack && DOWNLOAD_FAILURE.test(stderr))) return success;
  throw new Error(`deno compile failed:\n${stderr}`);
}

async function buildSelfExtracting({ output, target }: Build): Promise<void> {
  if ((target ?? Deno.build.target) !== Deno.build.target || Deno.build.os === "windows") {
    throw new Error(
      `a self-extracting file holds the installed Deno and needs a POSIX shell, so it cannot be built for ${
        target ?? "Windows"
      }`,
    );
  }
  const bundle = await Deno.makeTempDir(), partial = `${output}.partial`;
  try {
    await bundleInto(bundle);
    await Deno.writeFile(partial, (await selfExtracting(bundle)).stream(), { mode: EXECUTABLE });
    await Deno.rename(partial, output);
  } finally {
    await Deno.remove(bundle, { recursive: true });
  }
}

try {
  const { values } = parseArgs({
    options: {
      "target": { type: "string" },
      "output": { type: "string" },
      "self-extracting": { type: "boolean" },
      "no-fallback": { type: "boolean" },
      // Every build has all permissions, but build scripts may still ask for them.
      "allow-all": { type: "boolean" },
    },
  });
  const output = resolve(values.output ?? resolve(ROOT, "dist/wiredump"));
  const build = { output, target: values.target, mayFallBack: !values["no-fallback"] };
  await Deno.mkdir(dirname(output), { recursive: true });
  if (!values["self-extracting"] && await compile(build)) {
    console.log(`Built ${output} with deno compile.`);
  } else {
    if (!values["self-extracting"]) {
      console.error("deno compile could not download its runtime; building a self-extracting file instead.");
    }
    await buildSelfExtracting(build);
    console.log(`Built ${output}, self-extracting, with Deno ${Deno.version.deno}.`);
  }
} catch (error) {
  console.error(`compile: ${error instanceof Error ? error.message : error}`);
  Deno.exit(1);
}
