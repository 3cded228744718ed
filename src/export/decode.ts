/** Decompresses a body into its file, a step at a time. */

import type { Transform } from "node:stream";
import { type Coding, hasZlibHeader } from "../protocols/common/content_coding.ts";

/** A body that would expand to more is kept as it was sent. */
export const MAX_DECODED_LENGTH = 256 << 20;

/** Returns the decoded length, or nothing if the bytes are corrupt or over the limit. `isCut` allows them to stop short. */
export async function decodeInto(
  path: string,
  chunks: () => Iterable<Uint8Array>,
  codings: readonly Coding[],
  isCut: boolean,
  afterStep: () => void,
): Promise<number | undefined> {
  const { Readable, pipeline } = process.getBuiltinModule("node:stream"), [start] = chunks();
  const decoders = codings.map((coding, index) => decoderOf(coding, index > 0 || hasZlibHeader(start), isCut));
  // An error ends the last stream too, and the loop below meets it there.
  pipeline([Readable.from(chunks()), ...decoders], () => {});
  const decoded = decoders.at(-1)![Symbol.asyncIterator]();
  using file = Deno.openSync(path, { write: true, truncate: true });
  try {
    for (let length = 0; length <= MAX_DECODED_LENGTH;) {
      const next: IteratorResult<Uint8Array> | undefined = await decoded.next().catch(() => undefined);
      if (next === undefined || next.done) return next && length;
      for (let rest = next.value; rest.length > 0;) rest = rest.subarray(file.writeSync(rest));
      length += next.value.length;
      afterStep();
    }
  } finally {
    await decoded.return?.();
  }
}

function decoderOf(coding: Coding, isWrapped: boolean, isCut: boolean): Transform {
  const zlib = process.getBuiltinModule("node:zlib"),
    { Z_SYNC_FLUSH, BROTLI_OPERATION_FLUSH, ZSTD_e_flush } = zlib.constants;
  const ending = (finishFlush: number) => isCut ? { finishFlush } : {};
  if (coding === "br") return zlib.createBrotliDecompress(ending(BROTLI_OPERATION_FLUSH));
  if (coding === "zstd") return zlib.createZstdDecompress(ending(ZSTD_e_flush));
  return (coding === "gzip" || isWrapped ? zlib.createUnzip : zlib.createInflateRaw)(ending(Z_SYNC_FLUSH));
}
