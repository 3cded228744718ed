/** What both packages hold: the bundled program, its launcher, and the licences of the code in it. */

import { join } from "node:path";
import { bundleInto, ROOT } from "../compile/bundle.ts";
import { EXECUTABLE, fill, put, source, tool } from "./files.ts";

/** A folder that nobody can make. */
const NO_CACHE = "/dev/null/no-cache";
/** The commands of `--while` and `-z` may be Deno programs, which need their usual cache. */
const PRELOAD = `if (Deno.env.get("DENO_DIR") === "${NO_CACHE}") Deno.env.delete("DENO_DIR");\n`;

export interface Library {
  readonly name: string;
  readonly version: string;
  /** The whole text. */
  readonly licence: string;
}

export interface Program {
  readonly folder: string;
  readonly libraries: readonly Library[];
}

export async function buildProgram(folder: string): Promise<Program> {
  await bundleInto(folder);
  // Only the launcher starts it.
  const entry = join(folder, "cli.js");
  put(entry, Deno.readTextFileSync(entry).replace(/^#!.*\n/, ""));
  put(join(folder, "launcher"), fill(source("scripts/package/launcher.sh"), { NO_CACHE }), EXECUTABLE);
  put(join(folder, "preload.js"), PRELOAD);
  return { folder, libraries: await bundledLibraries() };
}

async function bundledLibraries(): Promise<Library[]> {
  const args = ["info", "--json", "--no-config", join(ROOT, "scripts/compile/parquet_library.ts")];
  const packages: Record<string, { name: string; version: string; localPath: string }> =
    JSON.parse(await tool(Deno.execPath(), args)).npmPackages;
  return Object.values(packages).map(({ name, version, localPath }) => (
    { name, version, licence: Deno.readTextFileSync(join(localPath, "LICENSE")).trim() }
  ));
}
