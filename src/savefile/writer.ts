import { Batch } from "../packet/batch.ts";
import { withLinkHeader } from "../packet/link_header.ts";
import { LinkType } from "../packet/link_types.ts";
import { type CaptureInterface, DEFAULT_SNAP_LENGTH, type Packet, type TimestampPrecision } from "../packet/packet.ts";
import { checkPacket } from "../packet/soundness.ts";
import { fileSink, streamSink } from "./byte_sink.ts";
import { FileWriter } from "./file_writer.ts";
import { layoutFromName } from "./format.ts";
import type { Compression, SavefileFormat } from "./format.ts";
import { TaskQueue } from "./task_queue.ts";

/** How {@link createSavefile} writes. */
export interface SavefileOptions {
  /** By default pcapng if the name ends in `.pcapng`, before any `.gz` or `.zst`; otherwise pcap. */
  readonly format?: SavefileFormat;
  /** By default gzip if the name ends in `.gz` and zstd if in `.zst`; otherwise none. */
  readonly compression?: Compression;
  /** How finely timestamps are kept. The default is "micro", except that batches written as pcapng keep their own. */
  readonly precision?: TimestampPrecision;
  /** Packets are cut to this many bytes. By default they stay whole. */
  readonly snapLength?: number;
  /** The link type of a file that may get no packets. By default it is that of the first packet, or Ethernet. */
  readonly linkType?: number;
}

/** A savefile being written. Calls take effect in order, whether or not each is awaited. */
export interface SavefileWriter extends AsyncDisposable {
  /**
   * Appends a copy of a packet. One that is unsound is refused with a `TypeError`, and a pcap file refuses a second link
   * type with a {@link SavefileError}. A datagram from a `Defragmenter` gets the link header of its first fragment, unless
   * the file is one of raw IP.
   */
  write(packet: Packet): Promise<void>;
  /**
   * Appends a batch, which must stay unchanged until the promise settles. A pcapng file also gets its
   * {@link Batch.blocks}, each in its place among the packets. Those include any decryption secrets.
   */
  writeBatch(batch: Batch): Promise<void>;
  /** Takes packets as a web stream. The file is closed when that is closed, fails or is aborted. */
  readonly writable: WritableStream<Packet>;
  /** Hands everything so far to the operating system or the stream. */
  flush(): Promise<void>;
  /** Flushes and closes. A failure to write may first show here. */
  close(): Promise<void>;
}

/**
 * Creates a savefile at a path, replacing any file there, or writes one to a stream.
 *
 * ```ts
 * const path = await Deno.makeTempFile({ suffix: ".pcapng" });
 * await using file = await createSavefile(path);
 * const data = new Uint8Array(60);
 * await file.write({ data, length: 60, linkType: 1, timestamp: { seconds: 1_700_000_000, nanoseconds: 0 } });
 * ```
 */
export async function createSavefile(
  destination: string | URL | WritableStream<Uint8Array>,
  options: SavefileOptions = {},
): Promise<SavefileWriter> {
  const { snapLength, linkType, precision } = options;
  if (snapLength !== undefined && !(Number.isInteger(snapLength) && snapLength > 0)) {
    throw new RangeError(`snapLength must be a positive integer, not ${snapLength}`);
  }
  const isStream = destination instanceof WritableStream;
  const named = layoutFromName(isStream ? "" : String(destination));
  const { format = named.format, compression = named.compression } = options;
  checkChoice("format", format, ["pcap", "pcapng"]);
  checkChoice("compression", compression ?? "gzip", ["gzip", "zstd"]);
  checkChoice("precision", precision ?? "micro", ["micro", "nano"]);
  const sink = isStream ? streamSink(destination) : await fileSink(destination);
  return new QueuedWriter(new FileWriter(sink, { format, compression, precision, snapLength }), linkType);
}

function checkChoice(option: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value)) throw new RangeError(`${option} must be "${choices.join('" or "')}", not "${value}"`);
}

class QueuedWriter implements SavefileWriter {
  readonly #file: FileWriter;
  readonly #single = new Batch();
  readonly #interfaces = new Map<string, CaptureInterface>();
  readonly #queue = new TaskQueue();
  /** Whether it began as a file of raw IP, where a reassembled datagram needs no link header. */
  #isRaw: boolean | undefined;
  #writable: WritableStream<Packet> | undefined;
  #closing: Promise<void> | undefined;

  constructor(file: FileWriter, linkType: number | undefined) {
    this.#file = file;
    if (linkType !== undefined) this.#isRaw = linkType === LinkType.RAW;
    if (linkType !== undefined) file.encoder.describe(this.#interface(linkType, undefined));
  }

  get writable(): WritableStream<Packet> {
    return this.#writable ??= new WritableStream({
      write: (packet) =>
        this.write(packet).catch(async (error) => {
          await this.close();
          throw error;
        }),
      close: () => this.close(),
      abort: () => this.close(),
    });
  }

  async write(packet: Packet): Promise<void> {
    checkPacket(packet);
    if (!this.#isRaw) packet = withLinkHeader(packet);
    this.#isRaw ??= packet.linkType === LinkType.RAW;
    // The caller need not wait, and may reuse its buffer and objects at once.
    const { length, linkType, interfaceName } = packet,
      data = new Uint8Array(packet.data),
      timestamp = { seconds: packet.timestamp.seconds, nanoseconds: packet.timestamp.nanoseconds };
    return await this.#enqueue(() => {
      this.#single.reset(data);
      const record = this.#single.add();
      record.capturedLength = data.length;
      record.length = length;
      record.seconds = timestamp.seconds;
      record.nanoseconds = timestamp.nanoseconds;
      record.interface = this.#interface(linkType, interfaceName);
      return this.#file.write(this.#single);
    });
  }

  writeBatch(batch: Batch): Promise<void> {
    return this.#enqueue(() => {
      const { encoder } = this.#file, { records, count, blocks = [] } = batch;
      let from = 0;
      // The first packet's interface brings the options of the section that the blocks belong in.
      if (blocks.length > 0 && count > 0) encoder.describe(records[0].interface);
      for (const block of blocks) {
        let to = from;
        while (to < count && records[to].number <= block.after) to++;
        if (to > from) encoder.encode(batch, from, to);
        encoder.encodeBlock?.(block);
        from = to;
      }
      return this.#file.write(batch, from);
    });
  }

  flush(): Promise<void> {
    return this.#enqueue(() => this.#file.flush());
  }

  close(): Promise<void> {
    return this.#closing ??= this.#enqueue(() => this.#file.close());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #enqueue(action: () => Promise<void>): Promise<void> {
    if (this.#closing) return Promise.reject(new Error("the savefile is closed"));
    return this.#queue.add(action);
  }

  #interface(linkType: number, name: string | undefined): CaptureInterface {
    const key = `${linkType} ${name ?? ""}`;
    if (!this.#interfaces.has(key)) this.#interfaces.set(key, { linkType, name, snapLength: DEFAULT_SNAP_LENGTH });
    return this.#interfaces.get(key)!;
  }
}
