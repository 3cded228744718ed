/** An output that is of no use until it is whole, and so has its name only from then on. */

import type { Run } from "../sink.ts";
import { isStandardOutput } from "../standard_paths.ts";
import { checkOutput, openSink } from "./open_output.ts";

export interface StagedFile {
  /** After a failure, nothing is left of the file. */
  write(bytes: Uint8Array): void | Promise<void>;
  close(): void | Promise<void>;
}

const PERMISSION_BITS = 0o777;

/** A pipe or a device cannot be renamed into place, so it is written directly. */
export async function stageFile(run: Run, path: string): Promise<StagedFile> {
  const existing = isStandardOutput(path) ? undefined : statIfPresent(path);
  if (isStandardOutput(path) || existing?.isFile === false) return await openSink(run, path);
  checkOutput(run, path);
  // A link keeps pointing at the file, and the file keeps its permissions.
  const target = existing ? Deno.realPathSync(path) : path;
  const mode = existing?.mode == null ? undefined : existing.mode & PERMISSION_BITS;
  // Query engines pass over a name that begins with a dot.
  const partial = target.replace(/[^/]*$/, `.wiredump-${crypto.randomUUID()}.partial`);
  const create = () => Deno.openSync(partial, { write: true, createNew: true, mode });
  // A wrong folder fails before the work, and yet a run that never gets going leaves nothing there.
  create().close();
  Deno.removeSync(partial);

  let file: Deno.FsFile | undefined;
  function orDiscard(action: (file: Deno.FsFile) => void): void {
    file ??= create();
    try {
      action(file);
    } catch (error) {
      file.close();
      Deno.removeSync(partial);
      throw error;
    }
  }
  return {
    write: (bytes) =>
      orDiscard((file) => {
        for (let written = 0; written < bytes.length;) written += file.writeSync(bytes.subarray(written));
      }),
    close() {
      // Without this, a crash of the machine could leave the name on a file that lacks its end.
      orDiscard((file) => file.syncDataSync());
      file!.close();
      Deno.renameSync(partial, target);
    },
  };
}

export function statIfPresent(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}
