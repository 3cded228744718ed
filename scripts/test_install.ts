/** What the test tasks share. */

import { runs } from "./test_packages.ts";

export async function run(command: string, args: string[], env: Record<string, string> = {}): Promise<number> {
  return (await new Deno.Command(command, { args, env }).spawn().status).code;
}

export async function install(packages: readonly string[]): Promise<void> {
  console.error(`Installing what the tests need: ${packages.join(" ")}`);
  const env = { DEBIAN_FRONTEND: "noninteractive" };
  await run("apt-get", ["update", "-qq"], env);
  await run("apt-get", ["install", "-qq", "-y", "--no-install-recommends", ...packages], env);
}

export function fail(message: string): never {
  console.error(message);
  Deno.exit(1);
}

/** The folder of the user's cache that has these packages from conda-forge. They are installed on first use. */
export async function condaPrefix(name: string, packages: readonly string[]): Promise<string> {
  const prefix = `${Deno.env.get("XDG_CACHE_HOME") || `${Deno.env.get("HOME")}/.cache`}/wiredump-tests/${name}`;
  const mark = `${prefix}/.complete`;
  if (runs("test", "-e", mark)) return prefix;
  if (!runs("micromamba", "--version")) fail(`${name} is installed with micromamba, which is not on PATH`);
  console.error(`Installing ${name} in ${prefix}`);
  const flags = ["--quiet", "--yes", "--prefix", prefix, "--channel", "conda-forge"];
  if (await run("micromamba", ["create", ...flags, ...packages]) !== 0) fail("micromamba failed");
  await Deno.writeTextFile(mark, "");
  return prefix;
}
