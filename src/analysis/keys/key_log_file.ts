/** One file that holds a key log, and may still be growing. */

import type { KeyLog } from "../../dissect/key_log.ts";
import { KeyLogLines } from "./key_log_lines.ts";

const CHUNK_LENGTH = 64 << 10;

export class KeyLogFile {
  #lines: KeyLogLines;
  #inode: number | null = null;
  #offset = 0;
  #isPipe = false;
  #pipeFailure: unknown;

  constructor(
    readonly path: string | URL,
    private readonly keyLog: KeyLog,
    private readonly warn: (text: string) => void,
  ) {
    this.#lines = new KeyLogLines(keyLog);
  }

  /**
   * Reads what is there. A log that `grows` may be empty or missing so far, and a pipe is then read as it comes. `pipe`
   * is read in place of the path.
   */
  async load(grows: boolean, pipe?: ReadableStream<Uint8Array>): Promise<void> {
    const info = pipe === undefined ? this.#stat(grows) : undefined;
    if (info === null) return this.warn(`${this.path} does not exist yet; it will be read when it does`);
    this.#isPipe = info === undefined || !(info.isFile || info.isDirectory);
    if (!this.#isPipe) this.#readFrom(info!);
    else if (!grows) await this.#readPipe(pipe);
    else this.#readPipe(pipe).catch((error) => this.#pipeFailure = error);
    this.#lines.check(String(this.path), grows, this.warn);
  }

  /** Reads a regular file that is complete, without waiting. */
  loadNow(): void {
    this.#readFrom(Deno.statSync(this.path));
    this.#lines.check(String(this.path), false, this.warn);
  }

  /** Reads what has been added since, or all of a file that was emptied or replaced. */
  readMore(): void {
    if (this.#pipeFailure) throw this.#pipeFailure;
    const info = this.#isPipe ? null : this.#stat(true);
    if (info?.isFile) this.#readFrom(info);
  }

  #stat(mayBeMissing: boolean): Deno.FileInfo | null {
    try {
      return Deno.statSync(this.path);
    } catch (error) {
      if (mayBeMissing && error instanceof Deno.errors.NotFound) return null;
      throw error;
    }
  }

  #readFrom({ ino, size, isFile }: Deno.FileInfo): void {
    if (ino !== this.#inode || size < this.#offset) {
      [this.#inode, this.#offset, this.#lines] = [ino, 0, new KeyLogLines(this.keyLog)];
    }
    if (isFile && size === this.#offset) return;
    using file = Deno.openSync(this.path);
    file.seekSync(this.#offset, Deno.SeekMode.Start);
    for (let chunk = new Uint8Array(CHUNK_LENGTH), count; (count = file.readSync(chunk)); this.#offset += count) {
      this.#lines.add(chunk.subarray(0, count));
    }
    this.#lines.tryUnfinished();
  }

  async #readPipe(pipe: ReadableStream<Uint8Array> | undefined): Promise<void> {
    for await (const chunk of pipe ?? (await Deno.open(this.path)).readable) this.#lines.add(chunk);
    this.#lines.tryUnfinished();
  }
}
