/** Turns whatever went wrong into one line for the user. */

import { PROGRAM, USAGE } from "./program.ts";
import type { Terminal } from "./terminal.ts";

/** The command line itself is malformed, so the message is followed by a pointer to `--help`. */
export class UsageError extends Error {}

/** Standard output's reader has gone, as after `| head`. The run ends quietly. */
export class OutputClosed extends Error {}

export function reportError(terminal: Terminal, error: unknown): void {
  terminal.report(`${PROGRAM}: ${describeError(error)}\n`);
  if (error instanceof UsageError) terminal.report(`${USAGE}\nTry '${PROGRAM} --help' for the options.\n`);
}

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

/** The same failure, naming the file that it concerns. */
export function inFile(path: string, error: unknown): Error {
  return error instanceof OutputClosed ? error : new Error(`${path}: ${describeError(error)}`, { cause: error });
}

/** Runs `action`, naming `path` if it fails. */
export async function withFile<Result>(path: string, action: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    throw inFile(path, error);
  }
}
