/** Opens any file that a run writes, and never one that it reads. */

import { type ByteSink, fileSink } from "../../savefile/byte_sink.ts";
import { checkName } from "../errors.ts";
import type { Run } from "../sink.ts";
import { isStandardOutput } from "../standard_paths.ts";
import { WAIT_SECONDS } from "../stop.ts";
import { finishesInTime } from "../timer.ts";

/** Refuses a file that the run reads, and a name that cannot be written. */
export function checkOutput({ settings, inputPaths }: Run, path: string): void {
  checkName(path, "choose one that is, or redirect from -");
  const target = identity(path === "-" ? "/dev/stdout" : path);
  const inputs = [...inputPaths, ...settings.keyLogPaths]
    .concat(settings.anonymizeKeyPath ?? [], settings.listPath ?? [], settings.filterPath ?? []);
  if (target !== undefined && inputs.some((input) => identity(input === "-" ? "/dev/stdin" : input) === target)) {
    throw new Error("refusing to overwrite a file that is being read");
  }
}

/** Opens a file to write, or standard output for `-`, if {@link checkOutput} allows it. */
export async function openSink(run: Run, path: string): Promise<ByteSink> {
  const { terminal, stop } = run;
  checkOutput(run, path);
  if (isStandardOutput(path)) return { write: (bytes) => terminal.output.write(bytes), close() {} };
  // Opening a named pipe waits for its reader.
  const opening = fileSink(path);
  if (!await finishesInTime(opening, stop.urgent, WAIT_SECONDS)) {
    throw new Error("gave up waiting for a reader to open it; nothing was written");
  }
  const sink = await opening;
  return sink.mayBlock ? { write: stop.guard(path, sink.write), close: sink.close } : sink;
}

/** A regular file's device and inode, which all its names share. Undefined without permission to look. */
export function identity(path: string): string | undefined {
  try {
    if (Deno.permissions.querySync({ name: "read", path }).state !== "granted") return undefined;
    const { isFile, dev, ino } = Deno.statSync(path);
    return isFile ? `${dev} ${ino ?? Deno.realPathSync(path)}` : undefined;
  } catch {
    return undefined; // It does not exist yet, or opening it will say what is wrong.
  }
}
