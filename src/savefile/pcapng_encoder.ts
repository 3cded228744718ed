import type { Batch, MetadataBlock } from "../packet/batch.ts";
import { COMMENT, END_OF_OPTIONS, entriesOf, Option, type OptionEntry, padded, valuesOf } from "../packet/options.ts";
import { LinkType } from "../packet/link_types.ts";
import { type CaptureInterface, DEFAULT_SNAP_LENGTH, NANOSECONDS_PER_SECOND, TIME_DIGITS } from "../packet/packet.ts";
import type { Encoder, EncoderOptions, InterfaceCounts } from "./format.ts";
import type { OutputBuffer } from "./output_buffer.ts";
import { Clock } from "./pcapng_clock.ts";
import {
  Block,
  BlockType,
  BYTE_ORDER_MAGIC,
  DecryptionSecrets,
  EnhancedPacket,
  InterfaceDescription,
  InterfaceOption,
  InterfaceStatistics,
  packetBlockSize,
  SectionHeader,
  SectionOption,
  StatisticsOption,
  TLS_KEY_LOG,
  VERSION,
} from "./pcapng_layout.ts";
import { statisticsIn } from "./pcapng_metadata.ts";
import { packOptions, sizeOfOptions, uint64 } from "./pcapng_options.ts";

const COPIED_TYPES = {
  names: BlockType.NAME_RESOLUTION,
  secrets: BlockType.DECRYPTION_SECRETS,
  custom: BlockType.CUSTOM,
} as const;
/** A section has each of these once at most. */
const SINGLE: readonly number[] = Object.values(SectionOption);
/** Readers limit the size of a section header, libpcap to 1 MiB. */
const MAX_GATHERED_BYTES = 1 << 19;
const UNKNOWN_SECTION_LENGTH = -1n;
const NO_SNAP_LENGTH = 0;
const MAX_OPTION_LENGTH = 0xffff;
const MILLISECONDS_PER_SECOND = 1000;
/** What libpcap calls received is counted after the filter on Linux, and before it elsewhere. */
const RECEIVED_OPTION = Deno.build.os === "linux" ? StatisticsOption.PASSED_FILTER : StatisticsOption.RECEIVED;

/** An interface as this file has it. */
interface Described {
  readonly number: number;
  readonly clock: Clock;
}

/** Writes little-endian pcapng. It is one section, unless a later part of the input brings comments of its own. */
export class PcapngEncoder implements Encoder {
  readonly cutPackets = 0;
  readonly #out: OutputBuffer;
  readonly #limit: number;
  readonly #timeDigits: number | undefined;
  readonly #described = new Map<CaptureInterface, Described>();
  /** The comments of sections that have been written, in Base64. */
  readonly #comments = new Set<string>();
  #hasSection = false;

  constructor(out: OutputBuffer, options: EncoderOptions) {
    this.#out = out;
    this.#limit = options.snapLength ?? Infinity;
    this.#timeDigits = options.precision && TIME_DIGITS[options.precision];
  }

  describeSections(origins: readonly CaptureInterface[]): void {
    const options = new Map<string | number, OptionEntry>();
    let size = 0;
    for (const { sectionOptions } of origins) {
      if (size > 0 && size + (sectionOptions?.length ?? 0) > MAX_GATHERED_BYTES) break;
      for (const [code, value] of entriesOf(sectionOptions)) {
        const key = SINGLE.includes(code) ? code : `${code} ${value.toBase64()}`;
        if (options.has(key)) continue;
        options.set(key, [code, value]);
        size += sizeOfOptions([[code, value]]);
        if (code === COMMENT) this.#comments.add(value.toBase64());
      }
    }
    const { APPLICATION } = SectionOption, out = this.#out;
    if (!options.has(APPLICATION)) options.set(APPLICATION, [APPLICATION, text("wiredump")]);
    this.#hasSection = true;
    this.#described.clear();
    const at = this.#block(BlockType.SECTION_HEADER, SectionHeader.OPTIONS, [...options.values()]);
    out.view.setUint32(at + SectionHeader.BYTE_ORDER, BYTE_ORDER_MAGIC, true);
    out.view.setUint16(at + SectionHeader.MAJOR, VERSION.major, true);
    out.view.setUint16(at + SectionHeader.MINOR, VERSION.minor, true);
    out.view.setBigInt64(at + SectionHeader.SECTION_LENGTH, UNKNOWN_SECTION_LENGTH, true);
  }

  describe(origin: CaptureInterface): Described {
    const known = this.#described.get(origin);
    if (known !== undefined) return known;
    const isNew = (comment: Uint8Array) => !this.#comments.has(comment.toBase64());
    if (!this.#hasSection || valuesOf(origin.sectionOptions, COMMENT).some(isNew)) this.describeSections([origin]);
    const timeDigits = this.#timeDigits ?? origin.timeDigits ?? TIME_DIGITS.micro;
    const at = this.#block(BlockType.INTERFACE_DESCRIPTION, InterfaceDescription.OPTIONS, [
      ...(origin.name ? [[InterfaceOption.NAME, text(origin.name)] as const] : []),
      [InterfaceOption.TIME_RESOLUTION, Uint8Array.of(timeDigits)],
      ...entriesOf(origin.options),
    ]);
    this.#out.view.setUint16(at + InterfaceDescription.LINK_TYPE, origin.linkType, true);
    // libpcap refuses interfaces that differ in snapshot length, and packets that exceed it, so all get our own.
    const snapLength = this.#limit === Infinity ? NO_SNAP_LENGTH : this.#limit;
    this.#out.view.setUint32(at + InterfaceDescription.SNAP_LENGTH, snapLength, true);
    const described = { number: this.#described.size, clock: new Clock(timeDigits) };
    this.#described.set(origin, described);
    return described;
  }

  encode({ records, bytes }: Batch, from: number, to: number): void {
    for (let index = from; index < to; index++) {
      const record = records[index];
      const { number, clock } = this.describe(record.interface);
      const capturedLength = Math.min(record.capturedLength, this.#limit);
      const { comment, options } = record;
      const at = this.#frame(BlockType.ENHANCED_PACKET, packetBlockSize(capturedLength, comment, options));
      const { view } = this.#out;
      view.setUint32(at + EnhancedPacket.DATA + padded(capturedLength) - Block.TRAILER_SIZE, 0); // The padding.
      view.setUint32(at + EnhancedPacket.INTERFACE, number, true);
      clock.write(view, at + EnhancedPacket.TIME, record.seconds, record.nanoseconds);
      view.setUint32(at + EnhancedPacket.CAPTURED_LENGTH, capturedLength, true);
      view.setUint32(at + EnhancedPacket.LENGTH, record.length, true);
      this.#out.bytes.set(bytes.subarray(record.offset, record.offset + capturedLength), at + EnhancedPacket.DATA);
      const end = at + EnhancedPacket.DATA + padded(capturedLength);
      if (options !== undefined && options.length > 0) {
        this.#out.bytes.set(options, end);
        view.setUint32(end + options.length, END_OF_OPTIONS);
      } else if (options === undefined && comment !== undefined) this.#comment(comment, end);
    }
  }

  encodeBlock(block: MetadataBlock): void {
    const { kind, data } = block;
    if (kind === "unreadable") return;
    if (kind === "statistics") {
      const { number, clock } = this.describe(block.interface!), [time, options] = statisticsIn(clock, block);
      const at = this.#block(BlockType.INTERFACE_STATISTICS, InterfaceStatistics.OPTIONS, options);
      this.#out.view.setUint32(at + InterfaceStatistics.INTERFACE, number, true);
      return this.#out.bytes.set(time, at + InterfaceStatistics.TIME);
    }
    if (!this.#hasSection) this.describeSections([]);
    const at = this.#block(COPIED_TYPES[kind], Block.BODY + padded(data.length), entriesOf(block.options));
    this.#out.bytes.set(data, at + Block.BODY);
  }

  encodeCounts(origin: CaptureInterface, counts: InterfaceCounts): void {
    const { number, clock } = this.describe(origin);
    const at = this.#block(BlockType.INTERFACE_STATISTICS, InterfaceStatistics.OPTIONS, [
      [RECEIVED_OPTION, uint64(counts.received)],
      [StatisticsOption.DROPPED_BY_INTERFACE, uint64(counts.droppedByInterface)],
      [StatisticsOption.DROPPED_BY_KERNEL, uint64(counts.droppedByKernel)],
    ]);
    const now = Date.now() / MILLISECONDS_PER_SECOND;
    this.#out.view.setUint32(at + InterfaceStatistics.INTERFACE, number, true);
    clock.write(this.#out.view, at + InterfaceStatistics.TIME, Math.floor(now), now % 1 * NANOSECONDS_PER_SECOND);
  }

  encodeKeyLog(lines: string): void {
    const data = new TextEncoder().encode(lines);
    if (!this.#hasSection) this.describeSections([]);
    const at = this.#block(BlockType.DECRYPTION_SECRETS, DecryptionSecrets.DATA + padded(data.length), []);
    this.#out.view.setUint32(at + DecryptionSecrets.TYPE, TLS_KEY_LOG, true);
    this.#out.view.setUint32(at + DecryptionSecrets.LENGTH, data.length, true);
    this.#out.bytes.set(data, at + DecryptionSecrets.DATA);
  }

  /** libpcap refuses a file that describes no interface. */
  finish(): void {
    if (this.#described.size === 0) this.describe({ linkType: LinkType.EN10MB, snapLength: DEFAULT_SNAP_LENGTH });
  }

  packetSize(capturedLength: number, comment?: string, options?: Uint8Array): number {
    return packetBlockSize(Math.min(capturedLength, this.#limit), comment, options);
  }

  recordSize({ view }: OutputBuffer, at: number): number {
    return view.getUint32(at + Block.LENGTH, true);
  }

  /** Writes a packet's one option and the end of its options. ASCII has a byte for each character. */
  #comment(comment: string, at: number): void {
    const { view, bytes } = this.#out, value = at + Option.VALUE;
    view.setUint16(at + Option.CODE, COMMENT, true);
    view.setUint16(at + Option.LENGTH, comment.length, true);
    for (let index = 0; index < comment.length; index++) bytes[value + index] = comment.charCodeAt(index);
    bytes.fill(0, value + comment.length, value + padded(comment.length) + Option.VALUE);
  }

  /** Appends a block with its type and both lengths. */
  #frame(type: number, size: number): number {
    const at = this.#out.extend(size);
    const { view } = this.#out;
    view.setUint32(at + Block.TYPE, type, true);
    view.setUint32(at + Block.LENGTH, size, true);
    view.setUint32(at + size - Block.TRAILER_SIZE, size, true);
    return at;
  }

  /** Appends a block with options, whose fixed fields are zero for the caller to fill in. */
  #block(type: number, fixedSize: number, options: readonly OptionEntry[]): number {
    const list = packOptions(options), size = fixedSize + (list === undefined ? 0 : list.length + Option.VALUE);
    const start = this.#frame(type, size + Block.TRAILER_SIZE);
    this.#out.bytes.fill(0, start + Block.BODY, start + size);
    if (list !== undefined) this.#out.bytes.set(list, start + fixedSize);
    return start;
  }
}

function text(value: string): Uint8Array {
  return new TextEncoder().encode(value).subarray(0, MAX_OPTION_LENGTH);
}
