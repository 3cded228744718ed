/** The npm package. The checkout's package.json describes it, so that npm can also install straight from Git. */

import { copyFileSync, existsSync, mkdirSync, realpathSync, rmSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { ROOT } from "../compile/bundle.ts";
import { copyFiles, put, source, tool } from "./files.ts";
import type { Program } from "./program.ts";

const FOLDER = "dist/npm";

/** Writes the files that package.json lists below `root`. */
function putFiles(program: Program, root: string): void {
  const folder = join(root, FOLDER);
  rmSync(folder, { recursive: true, force: true });
  copyFiles(program.folder, folder);
  put(join(folder, "wiredump.1"), source("packaging/wiredump.1"));
  const notices = program.libraries.map(({ name, version, licence }) => `${name} ${version}\n\n${licence}\n`);
  put(join(folder, "THIRD_PARTY_LICENSES"), notices.join("\n\n"));
}

/** Builds the tarball in `output`, by way of the empty folder `root`, and gives its name. */
export async function buildNpm(program: Program, root: string, output: string): Promise<string> {
  putFiles(program, root);
  // The tarball has no sources for a script to build. The checkout calls Deno optional only because `deno task` would
  // download a plain dependency, and then run that in its own place.
  const { scripts: _, optionalDependencies, ...rest } = JSON.parse(source("package.json"));
  const manifest = { ...rest, dependencies: optionalDependencies };
  put(join(root, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  for (const name of ["README.md", "LICENSE"]) put(join(root, name), source(name));
  return await tool("npm", ["pack", "--loglevel=error", `--pack-destination=${output}`], { cwd: root });
}

/** The `prepare` script. To install from Git, npm runs it twice in a fresh clone, which it then packs. */
export async function prepareNpm(build: () => Promise<Program>): Promise<void> {
  const isClone = basename(ROOT).startsWith("git-clone");
  if (isClone && existsSync(join(ROOT, FOLDER))) return;
  putFiles(await build(), ROOT);
  if (isClone) repairGlobalInstall();
}

/**
 * `npm install --global` from Git passes that flag on to the install that it runs in its clone. That replaces the package's
 * folder, dependencies and all, with a link to the clone, which is about to be deleted. So the folder is put back, and the
 * package takes this Deno along.
 */
function repairGlobalInstall(): void {
  const destination = join(Deno.env.get("npm_config_global_prefix") ?? "", "lib/node_modules/wiredump");
  if (!existsSync(destination) || realpathSync(destination) !== realpathSync(ROOT)) return;
  unlinkSync(destination);
  mkdirSync(destination);
  copyFileSync(Deno.execPath(), join(ROOT, FOLDER, "wiredump"));
}
