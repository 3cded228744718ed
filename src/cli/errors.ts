/** Turns whatever went wrong into one line for the user. */

/** The command line itself is malformed, so the message is followed by a pointer to `--help`. */
export class UsageError extends Error {}

/** Standard output's reader has gone, as after `| head`. The run ends quietly. */
export class OutputClosed extends Error {}

export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof Deno.errors.NotCapable) return describeMissingPermission(error.message);
  // An error in an expression shows its place. Its class is not imported, since most runs never load a compiler.
  if ("diagnostic" in error) return String(error.diagnostic).trimEnd();
  // Deno adds the error's number and the call to the system's own words.
  return error.message.replace(/ \(os error \d+\).*/s, "");
}

function describeMissingPermission(message: string): string {
  const [, kind, target] = /^Requires (\w+) access(?: to "(.*)")?/.exec(message) ?? [];
  if (!kind) return message;
  const scope = target && kind !== "ffi" && kind !== "all" ? `=${target}` : "";
  return `missing permission: run Deno with --allow-${kind}${scope}`;
}

/** Puts the name of the file that a failure concerns in front of its message. */
export function inFile(path: string, error: unknown): Error {
  if (error instanceof OutputClosed) return error;
  const hint = error instanceof Deno.errors.NotFound && isGarbled(path)
    ? " (a name that is not UTF-8 cannot be opened)"
    : "";
  return new Error(`${path}: ${describeError(error)}${hint}`, { cause: error });
}

/** Deno gives a program its arguments with U+FFFD in place of any bytes that are not UTF-8. */
function isGarbled(path: string): boolean {
  return path.includes("\ufffd");
}

/** Refuses the name of an output if it is not the one that the user typed. */
export function checkName(path: string, cure?: string): void {
  if (isGarbled(path)) {
    throw new Error(`the name is not UTF-8, and would be written as another${cure ? `; ${cure}` : ""}`);
  }
}

/** Runs `action`, naming `path` if it fails. */
export async function withFile<Result>(path: string, action: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    throw inFile(path, error);
  }
}
