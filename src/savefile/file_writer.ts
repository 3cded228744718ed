import type { Batch } from "../packet/batch.ts";
import type { CaptureInterface } from "../packet/packet.ts";
import type { ByteSink } from "./byte_sink.ts";
import type { Amender, Compression, Encoder, EncoderOptions, SavefileFormat } from "./format.ts";
import { OutputBuffer } from "./output_buffer.ts";
import { PcapEncoder } from "./pcap_encoder.ts";
import { PcapngEncoder } from "./pcapng_encoder.ts";

interface FileLayout extends EncoderOptions {
  readonly format: SavefileFormat;
  readonly compression: Compression | undefined;
}

const FLUSH_THRESHOLD = 256 << 10;

/**
 * Encodes, buffers and compresses one savefile. Every flush ends on a record and is a gzip member or zstd frame of its
 * own, so the file is whole whenever the program dies. Each call must be awaited before the next.
 */
export class FileWriter {
  readonly encoder: Encoder;
  readonly #buffer = new OutputBuffer();
  readonly #sink: ByteSink;
  readonly #compression: Compression | undefined;
  #flushedSize = 0;
  #failed = false;

  constructor(sink: ByteSink, layout: FileLayout) {
    this.#sink = sink;
    this.#compression = layout.compression;
    this.encoder = layout.format === "pcap"
      ? new PcapEncoder(this.#buffer, layout, this.#amender())
      : new PcapngEncoder(this.#buffer, layout);
  }

  /** The file's size so far, before compression. */
  get size(): number {
    return this.#flushedSize + this.#buffer.length;
  }

  /** Writes the file's header. */
  begin(interfaces: readonly CaptureInterface[]): Promise<void> {
    this.encoder.describeSections?.(interfaces);
    for (const origin of interfaces) this.encoder.describe(origin);
    this.encoder.finish();
    return this.flush();
  }

  async write(batch: Batch, from = 0, to = batch.count): Promise<void> {
    this.encoder.encode(batch, from, to);
    if (this.#buffer.length >= FLUSH_THRESHOLD) await this.flush();
  }

  async flush(): Promise<void> {
    const { bytes, length } = this.#buffer;
    if (length === 0) return;
    if (this.#failed) throw new Error("an earlier write to this savefile failed");
    try {
      await this.#sink.write(this.#compress(bytes.subarray(0, length)));
    } catch (error) {
      this.#failed = true;
      this.#sink.undo?.((written) => this.#wholeRecords(written));
      throw error;
    }
    this.#flushedSize += length;
    this.#buffer.length = 0;
  }

  async close(): Promise<void> {
    try {
      this.encoder.finish();
      if (!this.#failed) await this.flush();
    } finally {
      // A sink that has failed may refuse to close too, which would hide the cause.
      await Promise.try(() => this.#sink.close()).catch((error) => this.#failed || Promise.reject(error));
    }
  }

  #amender(): Amender | undefined {
    const { amend } = this.#sink;
    if (!amend || this.#compression) return undefined;
    return (offset, bytes) => this.#flushedSize === 0 ? this.#buffer.bytes.set(bytes, offset) : amend(offset, bytes);
  }

  #compress(bytes: Uint8Array): Uint8Array {
    if (!this.#compression) return bytes;
    const zlib = process.getBuiltinModule("node:zlib");
    return this.#compression === "gzip" ? zlib.gzipSync(bytes) : zlib.zstdCompressSync(bytes);
  }

  /** How many of the buffer's first `written` bytes can stand in a readable file. */
  #wholeRecords(written: number): number {
    if (this.#compression || this.#flushedSize === 0) return 0;
    for (let at = 0;;) {
      const next = at + this.encoder.recordSize(this.#buffer, at);
      if (next > written) return at;
      at = next;
    }
  }
}
