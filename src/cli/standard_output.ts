import { canUseLibc } from "../../ffi/libc.ts";
import { nativeOutput } from "../../ffi/standard_output.ts";
import { inFile, OutputClosed } from "./errors.ts";

/** POSIX's PIPE_BUF on Linux: a pipe takes this much whole or not at all. */
const ATOMIC_LENGTH = 4096;
/** Deno holds back an unfinished line shorter than this, and sends it with the next write if the first try fails. */
const LINE_BUFFER_LENGTH = 1024;
const LINE_FEED = 0x0a;
const RETRY_MILLISECONDS = 1;
/** How long one write may hold up a run that has been told to stop. */
const PATIENCE_MILLISECONDS = 3000;

export interface Output {
  readonly isTerminal: boolean;
  /** Writes all of `bytes`, which are lent until it is done. Throws `OutputClosed` if nobody reads any more. */
  write(bytes: Uint8Array): Promise<void>;
  /** From now on, keeps the event loop running during writes, and gives up on a stuck one once `stopping` aborts. */
  stayResponsive?(stopping: AbortSignal): void;
}

/**
 * Standard output, safe on a non-blocking pipe. There `Deno.stdout` throws after writing an unreported part, so we
 * call libc where that is permitted, and otherwise hand Deno only pieces that cannot be split.
 */
export class StandardOutput implements Output {
  readonly isTerminal = Deno.stdout.isTerminal();
  readonly #native = canUseLibc() ? nativeOutput() : undefined;
  #stopping: AbortSignal | undefined;
  #abandoned = false;

  stayResponsive(stopping: AbortSignal): void {
    this.#stopping = stopping;
  }

  async write(bytes: Uint8Array): Promise<void> {
    try {
      await (this.#stopping ? this.#writePatiently(bytes, this.#stopping) : this.#writeAll(bytes));
    } catch (error) {
      throw error instanceof Deno.errors.BrokenPipe ? new OutputClosed() : inFile("Unable to write output", error);
    }
  }

  async #writeAll(bytes: Uint8Array): Promise<void> {
    while (bytes.length > 0) {
      const count = (this.#stopping ? await this.#native?.writeInBackground(bytes) : this.#native?.write(bytes)) ?? 0;
      // After a native failure, Deno's own attempt either succeeds or names the cause.
      bytes = bytes.subarray(count > 0 ? count : await this.#writePiece(bytes));
    }
  }

  async #writePatiently(bytes: Uint8Array, stopping: AbortSignal): Promise<void> {
    const { promise, resolve } = Promise.withResolvers<void>();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const countDown = () => {
      timer = setTimeout(() => (this.#abandoned = true, resolve()), PATIENCE_MILLISECONDS);
    };
    if (stopping.aborted) countDown();
    else stopping.addEventListener("abort", countDown);
    try {
      if (!this.#abandoned) await Promise.race([this.#writeAll(bytes), promise]);
      if (this.#abandoned) throw new Error("its reader has stopped reading");
    } finally {
      clearTimeout(timer);
      stopping.removeEventListener("abort", countDown);
    }
  }

  async #writePiece(bytes: Uint8Array): Promise<number> {
    const head = bytes.subarray(0, ATOMIC_LENGTH);
    const lines = head.lastIndexOf(LINE_FEED) + 1;
    const piece = lines > 0 ? head.subarray(0, lines) : head;
    const heldBack = lines === 0 && piece.length < LINE_BUFFER_LENGTH;
    for (let attempt = piece;; attempt = heldBack ? piece.subarray(0, 0) : piece) {
      try {
        const count = Deno.stdout.writeSync(attempt);
        return heldBack ? piece.length : count;
      } catch (error) {
        if ((error as { code?: string }).code !== "EAGAIN") throw error;
        await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
      }
    }
  }
}
