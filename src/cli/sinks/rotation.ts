import type { Batch } from "../../packet/batch.ts";
import { RotationNames } from "../../savefile/rotation_names.ts";
import { TaskQueue } from "../../savefile/task_queue.ts";
import { withFile } from "../errors.ts";
import type { Run, Sink } from "../sink.ts";
import { warn } from "../terminal.ts";
import { after } from "../timer.ts";
import { OutputFile } from "./output_file.ts";
import { PostRotate } from "./post_rotate.ts";

/** `-w` with `-C` or `-G`. Periods follow the clock in a live capture, and the packets' own times in a savefile. */
export class RotatingSink implements Sink {
  readonly #run: Run;
  readonly #names: RotationNames;
  readonly #postRotate: PostRotate | undefined;
  /** The clock rotates between the pipeline's calls, never during one. */
  readonly #queue = new TaskQueue();
  #file: OutputFile | undefined;
  #periodStart: number | undefined;
  #periods = 0;
  #limitReached = false;
  #cancelTimer = () => {};
  #timerFailure: unknown;

  constructor(run: Run) {
    const { writePath = "", postRotateCommand, rotateSeconds, rotateBytes } = run.settings;
    this.#run = run;
    this.#names = new RotationNames(writePath, run.settings);
    this.#postRotate = postRotateCommand === undefined ? undefined : new PostRotate(postRotateCommand, run.terminal);
    if (rotateSeconds !== undefined && rotateBytes === undefined && !writePath.includes("%")) {
      warn(run.terminal, `each file of -G will overwrite the last; put a time such as %H%M%S in the name ${writePath}`);
    }
  }

  async start(): Promise<void> {
    const { rotateSeconds, live } = this.#run.settings;
    if (rotateSeconds === undefined) await this.#nextFile();
    else if (live) await this.#followClock();
  }

  write(batch: Batch): Promise<void> {
    const { rotateBytes = Infinity, rotateSeconds, live } = this.#run.settings;
    const byPacketTime = rotateSeconds !== undefined && !live;
    return this.#queue.add(async () => {
      for (let from = 0; from < batch.count && !this.#timerFailure;) {
        let to = batch.count;
        if (byPacketTime) {
          await this.#reach(batch.records[from].seconds);
          if (this.#limitReached) return;
          for (to = from + 1; to < batch.count && batch.records[to].seconds < this.#periodEnd;) to++;
        }
        while (from < to) {
          if (this.#file!.isOver(rotateBytes)) await this.#nextFile();
          const next = this.#file!.fill(batch, from, to, rotateBytes);
          await this.#file!.write(batch, from, next);
          from = next;
        }
      }
    });
  }

  flush(): Promise<void> {
    return this.#queue.add(() => this.#file?.flush());
  }

  close(): Promise<void> {
    return this.#queue.add(async () => {
      this.#cancelTimer();
      try {
        // A savefile without packets still leaves a file.
        if (this.#periods === 0 && this.#run.settings.rotateSeconds !== undefined) await this.#reach(now());
        await this.#finishFile();
      } finally {
        this.#limitReached = true;
        await this.#postRotate?.finish();
      }
      if (this.#timerFailure) throw this.#timerFailure;
    });
  }

  get #periodEnd(): number {
    return this.#periodStart === undefined ? -Infinity : this.#periodStart + this.#run.settings.rotateSeconds!;
  }

  async #followClock(): Promise<void> {
    if (!this.#limitReached) await this.#reach(now());
    if (this.#limitReached) return;
    this.#cancelTimer = after(this.#periodEnd - now(), () => {
      this.#queue.add(() =>
        this.#followClock().catch((error) => {
          this.#timerFailure = error;
          this.#run.stop();
        })
      );
    });
  }

  /** Moves on to the period that holds `seconds`, if that is a later one. */
  async #reach(seconds: number): Promise<void> {
    if (seconds < this.#periodEnd || this.#limitReached) return;
    const { rotateSeconds = 1, rotateBytes, fileLimit } = this.#run.settings;
    if (rotateBytes === undefined && this.#periods === fileLimit) {
      this.#limitReached = true;
      this.#run.terminal.report(`Maximum file limit reached: ${fileLimit}\n`);
      return this.#run.stop();
    }
    const previous = this.#periodStart ?? Math.floor(seconds);
    this.#periodStart = previous + Math.floor((seconds - previous) / rotateSeconds) * rotateSeconds;
    this.#periods++;
    this.#names.beginPeriod(this.#periodStart);
    await this.#nextFile();
  }

  async #nextFile(): Promise<void> {
    await this.#finishFile();
    const { path, expired } = this.#names.next();
    if (expired !== undefined) await this.#remove(expired);
    await this.#postRotate?.released(path);
    this.#file = await OutputFile.create(this.#run, path);
  }

  async #finishFile(): Promise<void> {
    const file = this.#file;
    if (!file) return;
    this.#file = undefined;
    await file.close();
    this.#postRotate?.start(file.path);
  }

  async #remove(path: string): Promise<void> {
    await this.#postRotate?.released(path);
    await withFile(path, () =>
      Deno.remove(path).catch((error) => {
        // The command of -z may have moved it.
        if (!(error instanceof Deno.errors.NotFound)) throw error;
      }));
  }
}

function now(): number {
  return Date.now() / 1000;
}
