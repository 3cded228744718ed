/** Where a savefile's bytes go. */

export interface ByteSink {
  /** Writes all of `bytes`, which are lent until it is done. */
  write(bytes: Uint8Array): void | Promise<void>;
  /** After a failed write, cuts it back to `keep(written)` bytes, if the destination allows. */
  undo?(keep: (written: number) => number): void;
  /** Overwrites bytes that were written earlier. It is absent where the destination does not allow that. */
  amend?: (offset: number, bytes: Uint8Array) => void;
  close(): void | Promise<void>;
}

interface FileSink extends ByteSink {
  /** Whether it is a pipe or terminal, whose reader can hold up a write. */
  readonly mayBlock: boolean;
  write(bytes: Uint8Array): Promise<void>;
}

export async function fileSink(path: string | URL): Promise<FileSink> {
  const file = await Deno.open(path, { write: true, create: true, truncate: true });
  // A disk is quicker written directly; a named pipe may block for as long as its reader likes.
  const regular = isSeekable(file);
  let size = 0;
  let written = 0;
  return {
    mayBlock: !regular,
    async write(bytes) {
      for (written = 0; written < bytes.length;) {
        const rest = bytes.subarray(written);
        written += regular ? file.writeSync(rest) : await file.write(rest);
      }
      size += written;
    },
    undo(keep) {
      // A device such as /dev/full takes nothing, and cannot be truncated.
      if (regular && written > 0) file.truncateSync(size + keep(written));
    },
    amend: !regular ? undefined : (offset, bytes) => {
      file.seekSync(offset, Deno.SeekMode.Start);
      file.writeSync(bytes);
      file.seekSync(size, Deno.SeekMode.Start);
    },
    close: () => file.close(),
  };
}

/** Unlike `stat`, this needs no permission to read. */
function isSeekable(file: Deno.FsFile): boolean {
  try {
    file.seekSync(0, Deno.SeekMode.Current);
    return true;
  } catch {
    return false;
  }
}

export function streamSink(stream: WritableStream<Uint8Array>): ByteSink {
  const writer = stream.getWriter();
  return { write: (bytes) => writer.write(bytes.slice()), close: () => writer.close() };
}
