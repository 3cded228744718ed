import { describeError, OutputClosed, UsageError } from "./errors.ts";
import { parseArguments } from "./options/parse.ts";
import { readFiles } from "./read_files.ts";
import type { Settings } from "./settings.ts";
import { print, PROGRAM, type Terminal } from "./terminal.ts";

/** Runs the program and gives its exit status. */
export async function main(args: readonly string[], terminal: Terminal): Promise<number> {
  try {
    await dispatch(parseArguments(args), terminal);
    return 0;
  } catch (error) {
    if (error instanceof OutputClosed) return 0;
    terminal.report(`${PROGRAM}: ${describeError(error)}\n`);
    if (error instanceof UsageError) {
      terminal.report(`Usage: ${PROGRAM} [options] [filter expression]\nTry '${PROGRAM} --help' for the options.\n`);
    }
    return 1;
  }
}

async function dispatch(settings: Settings, terminal: Terminal): Promise<void> {
  if (settings.query === "help") return print(terminal, (await import("./help.ts")).helpLines());
  if (settings.query === "version") return print(terminal, (await import("./help.ts")).versionLines());
  return readFiles(settings, terminal);
}
