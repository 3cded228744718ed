/** Writes packets into any number of savefiles in one folder, with one open at a time. */

import { Batch, type PacketRecord } from "../packet/batch.ts";
import { linkTypeName } from "../packet/link_types.ts";
import type { OptionEntry } from "../packet/options.ts";
import { SavefileError } from "./error.ts";
import { type EncoderOptions, MAX_RECORD_LENGTH, type SavefileFormat } from "./format.ts";
import { OutputBuffer } from "./output_buffer.ts";
import { PcapEncoder } from "./pcap_encoder.ts";
import { FileHeader } from "./pcap_layout.ts";
import { PcapngEncoder } from "./pcapng_encoder.ts";
import { namesBlocks } from "./pcapng_metadata.ts";

/** So much is gathered before anything is written, so that each file is opened seldom. */
const MAX_HELD_BYTES = MAX_RECORD_LENGTH, MAX_HELD_PACKETS = 1 << 15;
/** About what it takes to note that a file gets a name record. */
const ENTRY_OVERHEAD = 300;
const WRITE_THRESHOLD = 256 << 10;

/** What waits for one file. */
interface Addition {
  /** Indexes into the held batch. */
  readonly packets: number[];
  keyLogs?: string[];
  nameRecords?: Set<OptionEntry>;
}

/** Files are given by name, without the extension. Its memory is reused, since the engine is slow to free buffers. */
export class SplitWriter {
  fileCount = 0;
  readonly #held = new Batch();
  readonly #additions = new Map<string, Addition>();
  readonly #out = new OutputBuffer();
  #heldBytes = 0;
  #linkType: number | undefined;

  /** The folder must be new or empty, so that nothing is overwritten, and a file that exists is one of ours. */
  constructor(
    private readonly folder: string,
    private readonly format: SavefileFormat,
    private readonly options: EncoderOptions,
  ) {
    Deno.mkdirSync(folder, { recursive: true });
    for (const _ of Deno.readDirSync(folder)) throw new SavefileError("the folder is not empty");
    this.#held.reset(new Uint8Array(MAX_HELD_BYTES));
  }

  addPacket(name: string, record: PacketRecord, bytes: Uint8Array): void {
    const held = this.#held, { offset, capturedLength, options } = record;
    this.#checkLinkType(record.interface.linkType);
    const size = capturedLength + (options?.length ?? 0);
    this.makeRoom(size);
    this.#additionTo(name).packets.push(held.count);
    Object.assign(held.add(), record).offset = this.#heldBytes;
    held.bytes.set(bytes.subarray(offset, offset + capturedLength), this.#heldBytes);
    this.#heldBytes += size;
  }

  /** It goes ahead of the file's packets that are held. */
  addKeyLog(name: string, text: string): void {
    this.#heldBytes += text.length;
    (this.#additionTo(name).keyLogs ??= []).push(text);
  }

  /** It goes ahead of the file's packets that are held, once however often it is given. */
  addNameRecord(name: string, record: OptionEntry): void {
    if (this.#additions.get(name)?.nameRecords?.has(record)) return;
    this.#heldBytes += ENTRY_OVERHEAD + record[1].length;
    (this.#additionTo(name).nameRecords ??= new Set()).add(record);
  }

  /** Flushes unless another packet of this size can be held. */
  makeRoom(size = 0): void {
    if (this.#heldBytes + size > MAX_HELD_BYTES || this.#held.count === MAX_HELD_PACKETS) this.flush();
  }

  flush(): void {
    for (const [name, addition] of this.#additions) {
      // After a failure, a second flush must not write anything twice.
      this.#additions.delete(name);
      this.#append(this.#pathOf(name), addition);
    }
    this.#held.count = this.#heldBytes = 0;
  }

  /** Flushes, and lists the files. */
  *files(): Generator<{ name: string; path: string }> {
    this.flush();
    for (const entry of Deno.readDirSync(this.folder)) {
      const name = entry.name.slice(0, -`.${this.format}`.length);
      yield { name, path: this.#pathOf(name) };
    }
  }

  #pathOf(name: string): string {
    return `${this.folder}/${name}.${this.format}`;
  }

  #additionTo(name: string): Addition {
    let addition = this.#additions.get(name);
    if (addition === undefined) this.#additions.set(name, addition = { packets: [] });
    return addition;
  }

  /** A pcapng file goes on with a new section, and a pcap file without a header. */
  #append(path: string, { packets, keyLogs = [], nameRecords }: Addition): void {
    using file = Deno.openSync(path, { append: true, create: true });
    const held = this.#held, out = this.#out, isNew = file.statSync().size === 0;
    const encoder = this.format === "pcap"
      ? new PcapEncoder(out, { ...this.options, isJoining: true })
      : new PcapngEncoder(out, this.options);
    let skipped = isNew || this.format === "pcapng" ? 0 : FileHeader.SIZE;
    const write = () => {
      for (let at = skipped; at < out.length;) at += file.writeSync(out.bytes.subarray(at, out.length));
      skipped = out.length = 0;
    };
    out.length = 0;
    if (packets.length > 0) encoder.describe(held.records[packets[0]].interface);
    if (encoder instanceof PcapngEncoder) {
      for (const block of namesBlocks([...nameRecords ?? []])) encoder.encodeBlock(block);
      for (const text of keyLogs) encoder.encodeKeyLog(text);
    }
    for (const index of packets) {
      encoder.encode(held, index, index + 1);
      if (out.length >= WRITE_THRESHOLD) write();
    }
    write();
    this.fileCount += Number(isNew);
  }

  #checkLinkType(linkType: number): void {
    if (this.format === "pcapng" || (this.#linkType ??= linkType) === linkType) return;
    const [first, second] = [this.#linkType, linkType].map((type) => linkTypeName(type) ?? type);
    throw new SavefileError(`pcap holds one link type, not both ${first} and ${second}; add --pcapng`);
  }
}
