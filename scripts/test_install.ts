/** What the test tasks share. */

export async function run(command: string, args: string[], env: Record<string, string> = {}): Promise<number> {
  return (await new Deno.Command(command, { args, env }).spawn().status).code;
}

export async function install(packages: readonly string[]): Promise<void> {
  console.error(`Installing what the tests need: ${packages.join(" ")}`);
  const env = { DEBIAN_FRONTEND: "noninteractive" };
  await run("apt-get", ["update", "-qq"], env);
  await run("apt-get", ["install", "-qq", "-y", "--no-install-recommends", ...packages], env);
}
