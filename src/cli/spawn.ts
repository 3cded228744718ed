/**
 * Starts a command in the current folder. Deno enters that anew by its full path, which may be closed to the command's
 * user, as /root is. Linux has another way in, and `lastResort` is a folder for when that fails too.
 */
export function spawnHere(command: string, options: Deno.CommandOptions, lastResort?: string): Deno.ChildProcess {
  let failure: unknown;
  for (const cwd of new Set([undefined, "/proc/self/cwd", lastResort])) {
    try {
      return new Deno.Command(command, { ...options, cwd }).spawn();
    } catch (error) {
      failure = error;
    }
  }
  throw failure;
}
