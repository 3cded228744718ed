import type { Run, Sink } from "../sink.ts";
import { OutputFile } from "./output_file.ts";

/** `-w` into one file. */
export function savefileSink(run: Run): Sink {
  let file: OutputFile;
  return {
    async start() {
      file = await OutputFile.create(run, run.settings.writePath!);
    },
    write: (batch) => file.write(batch),
    flush: () => file.flush(),
    close: () => file.close(),
  };
}
