/** A run on savefiles: `-r` and `-V`. */

import type { Batch } from "../packet/batch.ts";
import { LinkType } from "../packet/link_types.ts";
import { fileSource, standardInputSource } from "../savefile/byte_source.ts";
import { type Reader, readSavefile } from "../savefile/reader.ts";
import { decodeTextFile } from "../text/decode.ts";
import { inFile, withFile } from "./errors.ts";
import { linkLabel } from "./link_label.ts";
import { Pipeline } from "./pipeline.ts";
import { withProgress } from "./progress.ts";
import type { Settings } from "./settings.ts";
import { isStandardInput } from "./standard_paths.ts";
import type { Terminal } from "./terminal.ts";
import { readWholeFile } from "./whole_file.ts";

export async function readFiles(settings: Settings, terminal: Terminal): Promise<void> {
  const inputPaths = await listInputs(settings);
  const stopper = new AbortController();
  const stop = () => stopper.abort();
  const showsProgress = terminal.interactive && !(settings.streaming && terminal.output.isTerminal);
  let file = await openInput(inputPaths[0], terminal, showsProgress), batchSize: number | undefined;
  try {
    const pipeline = await Pipeline.load({
      settings,
      terminal,
      inputPaths,
      inputSize: sizeOf(inputPaths[0]),
      interfaces: file.interfaces,
      resizeBatches: (size) => file.resizeBatches(batchSize = size),
      stop,
    });
    // Text has nothing to finish, and dying at once is what frees it from a stuck pager.
    if (settings.writePath !== undefined || settings.inspect.reportPath !== undefined || !settings.streaming) {
      terminal.signals?.onStop(stop);
    }
    await pipeline.operate(async () => {
      for (const [index, path] of inputPaths.entries()) {
        if (stopper.signal.aborted) return;
        if (index > 0) file = await openInput(path, terminal, showsProgress);
        file.resizeBatches(batchSize);
        file.sift((origin, layout) => pipeline.sieveFor(origin, layout));
        await pipeline.consume(
          batchesUntil(stopper.signal, file, path),
          () => stopper.signal.aborted ? undefined : file.nextReady(),
        );
        await file.close();
      }
    });
  } finally {
    await file.close();
  }
}

function sizeOf(path: string): number | undefined {
  return isStandardInput(path) ? undefined : Deno.statSync(path).size;
}

export async function listInputs({ readPath, listPath = "" }: Settings): Promise<string[]> {
  if (readPath !== undefined) return [readPath];
  const paths = decodeTextFile(await readWholeFile(listPath)).split("\n").map((line) => line.trimEnd()).filter(Boolean);
  if (paths.length === 0) throw new Error(`Nothing in ${listPath}`);
  return paths;
}

/** Opens a file and announces it. */
export async function openInput(path: string, terminal: Terminal, showsProgress: boolean = false): Promise<Reader> {
  const file = await withFile(
    path,
    async () => {
      const source = isStandardInput(path) ? standardInputSource() : await fileSource(path);
      return readSavefile(showsProgress ? withProgress(source, terminal) : source);
    },
  );
  const first = file.interfaces.at(0);
  terminal.report(`reading from file ${path}${first ? `, ${linkLabel(first)}` : ""}\n`);
  if (first?.linkType === LinkType.LINUX_SLL2) terminal.report("Warning: interface names might be incorrect\n");
  return file;
}

/** The file's batches. A stop takes effect at once, even while a pipe is silent. */
async function* batchesUntil(signal: AbortSignal, file: Reader, path: string): AsyncGenerator<Batch> {
  const batches = file.batches()[Symbol.asyncIterator]();
  let giveUp = () => {};
  signal.onabort = () => giveUp();
  while (!signal.aborted) {
    const next = await new Promise<IteratorResult<Batch> | undefined>((resolve, reject) => {
      giveUp = () => resolve(undefined);
      batches.next().then(resolve, (error) => reject(inFile(path, error)));
    });
    if (!next || next.done) return;
    yield next.value;
  }
}
