/** Streams gzip (RFC 1952) and zstd (RFC 8878) in bounded memory. */

import type { Transform } from "node:stream";
import { type ByteSource, chunkSource } from "./byte_source.ts";
import { SavefileError } from "./error.ts";
import type { Compression } from "./format.ts";
import { isSkippableFrame, ZSTD_MAGIC } from "./identify.ts";
import type { InputWindow } from "./input_window.ts";

/** Deflate expands at most a thousandfold, so this bounds what one step holds. */
const GZIP_STEP = 16 << 10;
const OUTPUT_CHUNK = 64 << 10;

const ZSTD_MAGIC_SIZE = 4;
const SKIPPABLE_HEADER_SIZE = 8;
const BLOCK_HEADER_SIZE = 3;
const CHECKSUM_SIZE = 4;
const SINGLE_SEGMENT_FLAG = 0x20;
const CHECKSUM_FLAG = 0x04;
const DICTIONARY_ID_SIZES = [0, 1, 2, 4];
const CONTENT_SIZE_SIZES = [0, 2, 4, 8];
const RUN_LENGTH_BLOCK = 1;

export function decompressed(input: InputWindow, compression: Compression): ByteSource {
  const chunks = compression === "gzip" ? gunzip(input) : unzstd(input);
  return chunkSource(chunks, () => input.close());
}

function gunzip(input: InputWindow): AsyncGenerator<Uint8Array> {
  async function* steps(): AsyncGenerator<Uint8Array> {
    while (await input.require(1)) yield input.take(GZIP_STEP);
  }
  return decode(process.getBuiltinModule("node:zlib").createGunzip({ chunkSize: OUTPUT_CHUNK }), steps(), "gzip");
}

/** The built-in decoder stops after one frame and accepts a cut one, so we find the frames ourselves. */
async function* unzstd(input: InputWindow): AsyncGenerator<Uint8Array> {
  const zlib = process.getBuiltinModule("node:zlib");
  while (await input.require(1)) {
    await need(input, SKIPPABLE_HEADER_SIZE);
    const magic = input.view.getUint32(input.start, true);
    if (magic === ZSTD_MAGIC) {
      yield* decode(zlib.createZstdDecompress({ chunkSize: OUTPUT_CHUNK }), frameParts(input), "zstd");
    } else if (isSkippableFrame(magic)) {
      let left = SKIPPABLE_HEADER_SIZE + input.view.getUint32(input.start + ZSTD_MAGIC_SIZE, true);
      for (; left > 0; left -= input.take(left).length) await need(input, 1);
    } else {
      throw new SavefileError("corrupt zstd data (no frame where one should begin)");
    }
  }
}

/** One frame's header, blocks and checksum. A block expands to 128 KiB at most. */
async function* frameParts(input: InputWindow): AsyncGenerator<Uint8Array> {
  const take = async (length: number) => (await need(input, length), input.take(length));
  const descriptor = input.bytes[input.start + ZSTD_MAGIC_SIZE];
  const contentSize = CONTENT_SIZE_SIZES[descriptor >> 6];
  // A single segment has no window byte, but always states its size.
  const sizes = descriptor & SINGLE_SEGMENT_FLAG ? Math.max(contentSize, 1) : contentSize + 1;
  yield await take(ZSTD_MAGIC_SIZE + 1 + DICTIONARY_ID_SIZES[descriptor & 3] + sizes);

  for (let last = false; !last;) {
    await need(input, BLOCK_HEADER_SIZE);
    const header = input.view.getUint16(input.start, true) | input.bytes[input.start + 2] << 16;
    last = (header & 1) === 1;
    yield await take(BLOCK_HEADER_SIZE + ((header >> 1 & 3) === RUN_LENGTH_BLOCK ? 1 : header >> 3));
  }
  if (descriptor & CHECKSUM_FLAG) yield await take(CHECKSUM_SIZE);
}

async function need(input: InputWindow, length: number): Promise<void> {
  if (!await input.require(length)) throw new SavefileError("truncated zstd data");
}

/** Feeds a decoder step by step. Piping would discard the output that precedes a fault. */
async function* decode(
  decoder: Transform,
  steps: AsyncIterable<Uint8Array>,
  compression: Compression,
): AsyncGenerator<Uint8Array> {
  const output: Uint8Array[] = [];
  let failure: (Error & { code?: string }) | undefined;
  let wake = () => {};
  const closed = new Promise<void>((resolve) => decoder.once("close", () => (resolve(), wake())));
  decoder.on("data", (chunk) => output.push(chunk)).on("error", (error) => failure = error);
  try {
    for await (const step of steps) {
      await new Promise<void>((resolve) => {
        wake = resolve;
        decoder.write(step, (error) => error || resolve());
      });
      yield* output.splice(0);
      if (decoder.destroyed) break;
    }
    if (!decoder.destroyed) decoder.end();
    await closed;
    yield* output;
  } finally {
    decoder.destroy();
  }
  if (!failure) return;
  const cut = failure.code === "Z_BUF_ERROR" || failure.message === "unexpected end of file";
  throw new SavefileError(cut ? `truncated ${compression} data` : `corrupt ${compression} data (${failure.message})`);
}
