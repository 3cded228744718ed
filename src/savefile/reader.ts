import { Batch, type PacketSource } from "../packet/batch.ts";
import { PacketIterator } from "../packet/iterator.ts";
import type { CaptureInterface, Packet } from "../packet/packet.ts";
import { readableOf } from "../packet/readable.ts";
import { type ByteSource, chunkSource, fileSource, streamSource } from "./byte_source.ts";
import { crlfDamage, explainFault, explainSwallowedHeader } from "./damage.ts";
import { SavefileError } from "./error.ts";
import type { Compression, Parser, SavefileHeader, SieveMaker } from "./format.ts";
import { gunzip } from "./gunzip.ts";
import { needsSwapping, swapLinkHeaders } from "./host_order.ts";
import { compressionOf, describeUnknown } from "./identify.ts";
import { InputWindow } from "./input_window.ts";
import { FileHeader, isPcapMagic } from "./pcap_layout.ts";
import { PcapParser } from "./pcap_parser.ts";
import { BlockType } from "./pcapng_layout.ts";
import { sizeOfBlocks } from "./pcapng_metadata.ts";
import { PcapngParser } from "./pcapng_parser.ts";
import { unzstd } from "./unzstd.ts";

const MAGIC_SIZE = 4;
const LIKELY_RECORD_LENGTH = 1 << 20;
/** The search for the first interface ends when the blocks before it take this much memory. */
const MAX_EARLY_BYTES = 32 << 20;

/**
 * An open savefile. It is read once, from start to end; leaving a loop and starting another carries on after the last
 * packet seen. At a fault, iteration yields every whole packet before it and then throws a {@link SavefileError}.
 */
export interface Savefile extends PacketSource, SavefileHeader {}

/**
 * Opens a pcap or pcapng file, plain or compressed with gzip or zstd, and streams it in constant memory. A string is a
 * path; a URL that is not `file:` is fetched.
 *
 * ```ts
 * await using file = await openSavefile("testdata/dns.pcap");
 * for await (const packet of file) console.log(packet.timestamp.seconds, packet.length);
 * ```
 *
 * @throws {SavefileError} If the input is not a capture.
 */
export async function openSavefile(
  input: string | URL | Uint8Array | ArrayBuffer | Blob | Response | ReadableStream<Uint8Array>,
): Promise<Savefile> {
  if (input instanceof ArrayBuffer) input = new Uint8Array(input);
  if (input instanceof Blob) input = input.stream();
  if (input instanceof Uint8Array) return await readSavefile(chunkSource([input].values()));
  if (input instanceof ReadableStream) return await readSavefile(streamSource(input));
  if (typeof input === "string" && /^https?:\/\//i.test(input)) {
    throw new TypeError(`a string is a path; to fetch it, pass new URL(${JSON.stringify(input)})`);
  }
  if (typeof input === "string" || (input instanceof URL && input.protocol === "file:")) {
    return await readSavefile(await fileSource(input));
  }
  const response = input instanceof URL ? await fetch(input) : input;
  if (response.ok && response.body) return await readSavefile(streamSource(response.body));
  await response.body?.cancel();
  throw new SavefileError(`the server answered ${response.status} ${response.statusText}`);
}

/** Reads a savefile from any source, which it then owns. */
export async function readSavefile(source: ByteSource): Promise<Reader> {
  let window = new InputWindow(source);
  try {
    const compression = await window.require(MAGIC_SIZE) && compressionOf(window.view, window.start);
    if (compression) window = new InputWindow(decompressed(window, compression));
    const reader = new Reader(window, await chooseParser(window), compression || undefined);
    await reader.findFirstInterface();
    return reader;
  } catch (error) {
    await window.close();
    throw error;
  }
}

function decompressed(input: InputWindow, compression: Compression): ByteSource {
  return chunkSource(compression === "gzip" ? gunzip(input) : unzstd(input), () => input.close());
}

async function chooseParser(window: InputWindow): Promise<Parser> {
  await window.require(FileHeader.SIZE);
  // Damage that shows in the first read is stopped at, since a damaged packet would pass for a whole one.
  const damage = crlfDamage(window.head, false);
  if (damage) window.failAt(damage.offset!, damage);
  const whole = await window.require(FileHeader.SIZE);
  const { view, start, available } = window;
  const magics = available < MAGIC_SIZE ? [] : [view.getUint32(start), view.getUint32(start, true)];
  const pcapng = magics.includes(BlockType.SECTION_HEADER);
  if (!pcapng && !magics.some(isPcapMagic)) throw new SavefileError(describeUnknown(window.unread));
  if (!whole) throw new SavefileError(`truncated dump file: it ends ${available} bytes into its header`);
  return pcapng ? new PcapngParser(window) : new PcapParser(window);
}

export class Reader implements Savefile {
  readonly format: SavefileHeader["format"];
  readonly version: SavefileHeader["version"];
  readonly bigEndian: boolean;
  readonly #window: InputWindow;
  readonly #parser: Parser;
  readonly #batch = new Batch();
  /** Whether the batch holds packets that nobody has seen. */
  #fresh = false;
  #needed = 1;
  #ended = false;
  /** Whether any of the first `#interfacesSeen` interfaces has link headers to swap. */
  #swapping = false;
  #interfacesSeen = 0;
  #fault: unknown;
  #packets: PacketIterator | undefined;
  #readable: ReadableStream<Packet<ArrayBuffer>> | undefined;
  #closing: Promise<void> | undefined;

  constructor(window: InputWindow, parser: Parser, readonly compression?: Compression) {
    ({ format: this.format, version: this.version, bigEndian: this.bigEndian } = parser.header);
    this.#window = window;
    this.#parser = parser;
  }

  get interfaces(): readonly CaptureInterface[] {
    return this.#parser.interfaces;
  }

  get readable(): ReadableStream<Packet<ArrayBuffer>> {
    return this.#readable ??= readableOf(this);
  }

  async findFirstInterface(): Promise<void> {
    // Secrets and names may come first, and must still be in the first batch that is seen.
    const batch = this.#batch, early: Pick<Batch, "blocks" | "keyLogs">[] = [];
    for (let size = 0; this.interfaces.length === 0 && !this.#ended && size < MAX_EARLY_BYTES;) {
      batch.reset(batch.bytes);
      await this.#advance();
      if (batch.blocks !== undefined) early.push({ blocks: batch.blocks, keyLogs: batch.keyLogs });
      size += sizeOfBlocks(batch.blocks);
    }
    if (early.length > 0) {
      batch.blocks = early.flatMap(({ blocks = [] }) => blocks);
      batch.keyLogs = early.flatMap(({ keyLogs }) => keyLogs);
      this.#fresh = true;
    }
    if (this.interfaces.length === 0 && this.#fault) throw this.#fault;
  }

  /** Where the format allows, asks for a filter and applies it while parsing, which spares rejected packets a record. */
  sift(sieveFor: SieveMaker): void {
    if (!this.#swaps()) this.#parser.sift?.(sieveFor);
  }

  async *batches(): AsyncGenerator<Batch> {
    const rest = this.#packets?.takeRest();
    if (rest?.count && !this.#closing) yield rest;
    while (!this.#closing) {
      const batch = this.nextReady();
      if (batch !== undefined) yield batch;
      else if (!this.#ended) await this.#advance();
      else if (this.#fault) throw this.#fault;
      else return;
    }
  }

  /** The next batch, if that needs no waiting. It may be called between two of {@link Reader.batches}. */
  nextReady(): Batch | undefined {
    try {
      while (!this.#fresh && !this.#ended && this.#window.requireNow(this.#needed)) this.#parse();
    } catch (error) {
      this.#fail(error);
    }
    const batch = this.#fresh ? this.#batch : undefined;
    this.#fresh = false;
    return batch;
  }

  [Symbol.asyncIterator](): AsyncIterator<Packet<ArrayBuffer>> {
    return this.#packets ??= new PacketIterator(this.batches(), () => this.#closing !== undefined);
  }

  close(): Promise<void> {
    return this.#closing ??= this.#window.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #advance(): Promise<void> {
    try {
      if (await this.#require()) this.#parse();
      else this.#ended = true;
    } catch (error) {
      this.#fail(error);
    }
  }

  #parse(): void {
    const batch = this.#batch;
    batch.reset(this.#window.bytes);
    try {
      this.#needed = this.#parser.parse(this.#window, batch);
      // A record too long to be likely is looked into now, while the packets before it are still in the window.
      const fault = this.#needed > LIKELY_RECORD_LENGTH && this.#swallowedHeader(batch);
      if (fault) throw fault;
    } catch (error) {
      throw explainFault(this.#window, this.format) ?? this.#swallowedHeader(batch) ?? error;
    } finally {
      this.#fresh = batch.count > 0 || batch.blocks !== undefined;
      if (this.#swaps()) swapLinkHeaders(batch);
    }
  }

  #swallowedHeader(batch: Batch): SavefileError | undefined {
    return this.format === "pcap" ? explainSwallowedHeader(this.#window, batch) : undefined;
  }

  #swaps(): boolean {
    const { interfaces } = this;
    while (!this.#swapping && this.#interfacesSeen < interfaces.length) {
      this.#swapping = needsSwapping(interfaces[this.#interfacesSeen++]);
    }
    return this.#swapping;
  }

  /** A fault is kept until the packets before it have been seen. */
  #fail(error: unknown): void {
    this.#ended = true;
    this.#fault = error;
  }

  /** Waits for the next record; false at a clean end. */
  async #require(): Promise<boolean> {
    const window = this.#window;
    try {
      if (await window.require(this.#needed)) return true;
    } catch (error) {
      // A decompressor does not know which record its fault falls in.
      throw error instanceof SavefileError && error.offset === undefined
        ? new SavefileError(error.message, window.offset)
        : error;
    }
    if (window.available === 0) return false;
    const message =
      `truncated dump file: only ${window.available} of ${this.#needed} bytes of the ${this.#parser.unit}`;
    // The last batch has left the window by now, so only the unfinished record is searched.
    throw explainFault(window, this.format) ?? this.#swallowedHeader(new Batch()) ??
      new SavefileError(message, window.offset);
  }
}
