/** The one way in which dissectors decompress, so that all of it counts toward the limit for a packet. */

import type { Emitter } from "../../dissect/mod.ts";

interface Options {
  readonly maxOutputLength: number;
  readonly finishFlush?: number;
  /** How many of the result's first bytes only repeat earlier data, and so do not count. */
  readonly repeated?: number;
}

/** A synchronous function of `node:zlib`. */
type Decompressor = (bytes: Uint8Array, options: Options) => Uint8Array;

/** Gives nothing if the bytes are corrupt, or if the current packet has reached its limit. */
export function decompress(
  out: Emitter,
  decompressor: Decompressor,
  bytes: Uint8Array,
  options: Options,
): Uint8Array | "too long" | undefined {
  if (!out.countDecompressed(0)) return undefined;
  try {
    const result = decompressor(bytes, options), { buffer, length } = result;
    if (!out.countDecompressed(length - (options.repeated ?? 0))) return undefined;
    // A short result is part of a longer buffer, which a copy does not keep alive.
    return length < buffer.byteLength ? new Uint8Array(result) : new Uint8Array(buffer);
  } catch (error) {
    return error instanceof RangeError && out.countDecompressed(options.maxOutputLength) ? "too long" : undefined;
  }
}
