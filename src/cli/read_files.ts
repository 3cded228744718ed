/** A run on savefiles: `-r` and `-V`. */

import type { Batch } from "../packet/batch.ts";
import { inFile } from "./errors.ts";
import { type Input, isPipe, listInputs, openInput } from "./inputs.ts";
import { Pipeline } from "./pipeline.ts";
import type { Settings } from "./settings.ts";
import { Stop } from "./stop.ts";
import { type Terminal, warn } from "./terminal.ts";
import { after, finishesInTime } from "./timer.ts";

/** Ctrl-C reaches the program that feeds a pipe too. This is how long it has to send the packets that it holds. */
const DRAIN_SECONDS = 0.25;

export async function readFiles(settings: Settings, terminal: Terminal): Promise<void> {
  const inputPaths = await listInputs(settings);
  const stop = new Stop(settings), inputMayPause = inputPaths.some(isPipe);
  const reading = new AbortController(), { signal } = reading;
  stop.requested.onabort = () =>
    inputMayPause && stop.interrupted.aborted ? after(DRAIN_SECONDS, () => reading.abort()) : reading.abort();
  const showsProgress = terminal.interactive && !(settings.streaming && terminal.output.isTerminal);
  // Merged files are read as one, which names the file at fault by itself.
  const paths = settings.merge ? [undefined] : inputPaths;
  const open = async (path: string | undefined): Promise<Input> =>
    path === undefined
      ? (await import("./merged_input.ts")).openMerged(inputPaths, terminal, showsProgress)
      : openInput(path, terminal, showsProgress);
  let file = await open(paths[0]);
  try {
    const pipeline = await Pipeline.load({
      settings,
      terminal,
      inputPaths,
      header: file,
      interfaces: file.interfaces,
      stop,
      caveats: [],
      inputMayPause,
    });
    // Text from a file can be had again, so a signal may as well end it at once, as a user of a pager expects.
    const onlyPrints = settings.streaming && settings.writePath === undefined && !settings.inspect.writesFiles;
    if (inputMayPause || !onlyPrints) terminal.stopOnSignal?.(stop);
    await pipeline.operate(async () => {
      for (const [index, path] of paths.entries()) {
        const next = index === 0 ? file : await unlessAborted(open(path), signal);
        if (next) {
          file = next;
          file.sift?.((origin, layout) => pipeline.sieveFor(origin, layout));
          await pipeline.consume(
            batchesOf(file, path, signal, stop),
            () => signal.aborted ? undefined : file.nextReady?.(),
          );
          await file.close();
        }
        if (!signal.aborted) continue;
        // A signal is the usual way to end a single pipe, but it leaves a file or a list unfinished.
        if (stop.interrupted.aborted && (inputPaths.length > 1 || !inputMayPause)) {
          warn(terminal, `stopped by a signal before the end of ${path ?? "the files"}`);
        }
        return;
      }
    });
  } finally {
    await file.close();
  }
}

/** The file's batches, until `signal` aborts. That takes effect at once, even while a pipe is silent. */
async function* batchesOf(
  file: Input,
  path: string | undefined,
  signal: AbortSignal,
  stop: Stop,
): AsyncGenerator<Batch> {
  const batches = file.batches();
  try {
    while (!signal.aborted) {
      const next = await unlessAborted(batches.next(), signal);
      if (!next || next.done) return;
      yield next.value;
    }
  } catch (error) {
    // The signal may have killed the pipe's writer in the middle of a packet.
    if (!stop.interrupted.aborted) throw path === undefined ? error : inFile(path, error);
  }
}

async function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result | undefined> {
  return await finishesInTime(work, signal, 0) ? work : undefined;
}
