/** The files of `--parquet`: one, or with `-G` one for each period of the clock. */

import type { Cell } from "../../parquet/chunk.ts";
import { ParquetEncoder } from "../../parquet/encoder.ts";
import type { Library } from "../../parquet/library.ts";
import type { Column } from "../../parquet/schema.ts";
import { TaskQueue } from "../../savefile/task_queue.ts";
import { strftime } from "../../text/strftime.ts";
import { localUtcOffset, type UtcOffset } from "../../text/time_zone.ts";
import { describeError, inFile } from "../errors.ts";
import { VERSION } from "../program.ts";
import type { Run } from "../sink.ts";
import { warn } from "../terminal.ts";
import { after } from "../timer.ts";
import { Periods } from "./periods.ts";
import { PostRotate } from "./post_rotate.ts";
import { type StagedFile, stageFile, statIfPresent } from "./staged_file.ts";

interface Layout {
  readonly columns: readonly Column[];
  readonly metadata: Readonly<Record<string, string>>;
}

/** Rows are encoded as they come, and the files follow in a queue. So a row never waits for a file to be opened. */
export class ParquetFiles {
  readonly #queue = new TaskQueue();
  readonly #periods: Periods | undefined;
  readonly #utcOffset: UtcOffset | undefined;
  readonly #postRotate: PostRotate | undefined;
  #encoder!: ParquetEncoder;
  #file!: StagedFile;
  #path: string;
  #failure: { error: unknown } | undefined;
  #cancelTimer = () => {};

  constructor(
    private readonly run: Run,
    private readonly library: Library,
    private readonly pattern: string,
    private readonly layout: Layout,
  ) {
    const { rotateSeconds, postRotateCommand } = run.settings;
    this.#path = pattern;
    if (rotateSeconds === undefined) return;
    this.#periods = new Periods(rotateSeconds, (_, message) => warn(run.terminal, message));
    this.#utcOffset = localUtcOffset();
    if (postRotateCommand !== undefined) this.#postRotate = new PostRotate(postRotateCommand, run);
  }

  async start(): Promise<void> {
    this.#beginFile();
    await this.catchUp();
    if (this.#periods) this.#followClock(this.#periods);
  }

  add(cells: readonly Cell[]): void {
    try {
      this.#encoder.add(cells);
    } catch (error) {
      // Rows come from within dissectors, where an error would pass for the fault of one packet.
      this.#later(() => Promise.reject(error));
    }
  }

  /** Waits for the files, and throws what has gone wrong with them. */
  async catchUp(): Promise<void> {
    await this.#queue.add(() => {});
    if (this.#failure) throw this.#failure.error;
  }

  /** `failure` is what cut the run short. The file is whole all the same, and says so. */
  async close(failure?: unknown): Promise<void> {
    const { settings, stop, inputMayPause } = this.run;
    const isCut = !settings.live && !inputMayPause && stop.interrupted.aborted;
    this.#cancelTimer();
    this.#endFile(failure !== undefined ? describeError(failure) : isCut ? "stopped by a signal" : undefined);
    await this.catchUp().finally(() => this.#postRotate?.finish());
  }

  #beginFile(): void {
    const periods = this.#periods;
    periods?.begin(Date.now() / 1000);
    const start = periods?.start;
    this.#later(async () => {
      if (start !== undefined) this.#nameAfter(start);
      this.#file = await stageFile(this.run, this.#path);
    });
    this.#encoder = new ParquetEncoder(
      this.library,
      this.layout.columns,
      `wiredump version ${VERSION}`,
      (bytes) => this.#later(() => this.#file.write(bytes)),
    );
  }

  #endFile(reasonForCut?: string): void {
    const { unfit } = this.#encoder;
    this.#encoder.finish({ ...this.layout.metadata, ...reasonForCut && { "wiredump.incomplete": reasonForCut } });
    this.#later(async () => {
      await this.#file.close();
      this.#postRotate?.add(this.#path);
      for (const [name, count] of unfit) {
        warn(this.run.terminal, `${this.#path}: values of ${name} that are out of range, and so null: ${count}`);
      }
    });
  }

  #followClock(periods: Periods): void {
    const { settings: { fileLimit, writePath }, terminal, stop } = this.run;
    this.#cancelTimer = after(periods.end - Date.now() / 1000, () => {
      if (stop.requested.aborted) return;
      if (!periods.holds(Date.now() / 1000)) {
        if (periods.count === fileLimit) {
          // The rotation of `-w` says so too, and has the last word on when.
          if (writePath !== undefined) return;
          terminal.report(`Maximum file limit reached: ${fileLimit}\n`);
          return stop.request();
        }
        this.#endFile();
        this.#beginFile();
      }
      this.#followClock(periods);
    });
  }

  /** A name that is taken, as after a restart, gets a number before its extension. Records are never overwritten. */
  #nameAfter(seconds: number): void {
    const stem = this.#path = strftime(this.pattern, seconds, this.#utcOffset!(seconds));
    if (/%.*\//s.test(this.pattern)) Deno.mkdirSync(stem.slice(0, stem.lastIndexOf("/")), { recursive: true });
    for (let number = 1; statIfPresent(this.#path)?.isFile; number++) {
      this.#path = stem.replace(/(\.[^./]*)?$/, `-${number}$&`);
    }
  }

  /** The first failure stops the run, and nothing more is tried. */
  #later(action: () => void | Promise<void>): void {
    this.#queue.add(async () => {
      if (this.#failure) return;
      try {
        await action();
      } catch (error) {
        this.#failure = { error: inFile(this.#path, error) };
        this.run.stop.request();
      }
    });
  }
}
