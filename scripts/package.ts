/**
 * Builds the Debian and npm packages, and their checksums.
 *
 * usage: deno task package [--output=dist] [deb] [npm]
 *
 * npm itself runs this with `--prepare` when it installs from Git, which only writes the files that it then packs.
 */

import { createHash } from "node:crypto";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { ROOT } from "./compile/bundle.ts";
import { buildDebian } from "./package/debian.ts";
import { put } from "./package/files.ts";
import { buildNpm, prepareNpm } from "./package/npm.ts";
import { buildProgram } from "./package/program.ts";

const BUILDERS = new Map([["deb", buildDebian], ["npm", buildNpm]]);

async function buildPackages(kinds: readonly string[], output: string, scratch: string): Promise<void> {
  const unknown = kinds.find((kind) => !BUILDERS.has(kind));
  if (unknown !== undefined) throw new Error(`the packages are deb and npm, not ${unknown}`);
  await Deno.mkdir(output, { recursive: true });
  const program = await buildProgram(join(scratch, "program"));
  let sums = "";
  for (const [kind, build] of BUILDERS) {
    if (kinds.length > 0 && !kinds.includes(kind)) continue;
    const name = await build(program, join(scratch, kind), output), path = join(output, name);
    sums += `${createHash("sha256").update(await Deno.readFile(path)).digest("hex")}  ${name}\n`;
    console.log(`Built ${path}.`);
  }
  put(join(output, "SHA256SUMS"), sums);
}

// Whoever builds, every user must be able to read what is installed: `-Z` goes on as another.
Deno.umask(0o022);
const scratch = await Deno.makeTempDir();
try {
  const { values, positionals } = parseArgs({
    options: { output: { type: "string" }, prepare: { type: "boolean" } },
    allowPositionals: true,
  });
  if (values.prepare) await prepareNpm(() => buildProgram(scratch));
  else await buildPackages(positionals, resolve(values.output ?? join(ROOT, "dist")), scratch);
} catch (error) {
  console.error(`package: ${error instanceof Error ? error.message : error}`);
  Deno.exitCode = 1;
} finally {
  await Deno.remove(scratch, { recursive: true });
}
