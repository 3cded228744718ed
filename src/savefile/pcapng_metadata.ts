/** Reads what pcapng holds beside packets. A malformed block is never an error, since the packets are still worth reading. */

import { type MetadataBlock, PacketRecord } from "../packet/batch.ts";
import {
  COMMENT,
  END_OF_OPTIONS,
  entriesOf,
  type OptionEntry,
  PacketOption,
  padded,
  valuesOf,
  viewOf,
} from "../packet/options.ts";
import { type CaptureInterface, TIME_DIGITS } from "../packet/packet.ts";
import { Clock } from "./pcapng_clock.ts";
import {
  Block,
  BlockType,
  DecryptionSecrets,
  InterfaceStatistics,
  StatisticsOption,
  TLS_KEY_LOG,
} from "./pcapng_layout.ts";
import { PACKET_NUMBERS, packOptions, readOptions, STATISTICS_NUMBERS, swapped, uint64 } from "./pcapng_options.ts";

export interface SectionInterface {
  readonly origin: CaptureInterface;
  readonly clock: Clock;
}

const PROCESS_COMMENT = /^process: [ -~]{1,1000}$/, DECODER = new TextDecoder();
const WORD = Uint32Array.BYTES_PER_ELEMENT;
const NANOSECONDS = new Clock(TIME_DIGITS.nano);
/** About what the objects of a block take. */
const BLOCK_OVERHEAD = 300;
/** How many different lists of packet options are remembered. */
const MAX_RECENT = 4;
/** Even if they are of the greatest length, this many name records make a block that readers take. */
const NAMES_PER_BLOCK = 200;

/** Gives packets their options. Neighbours often have the same, such as flags, and then share one array. */
export class PacketOptionReader {
  readonly #recent: { raw: Uint8Array; little: boolean; options?: Uint8Array; comment?: string }[] = [];

  read(record: PacketRecord, bytes: Uint8Array, start: number, end: number, little: boolean): void {
    let known = this.#recent.find((one) => one.little === little && isSameBytes(one.raw, bytes, start, end));
    if (known === undefined) {
      const entries = readOptions(bytes.subarray(start, end), little, PACKET_NUMBERS);
      const comment = entries.filter(([code]) => code === COMMENT).map(([, value]) => DECODER.decode(value))
        .find((text) => PROCESS_COMMENT.test(text));
      known = { raw: bytes.slice(start, end), little, options: packOptions(entries), comment };
      if (this.#recent.unshift(known) > MAX_RECENT) this.#recent.pop();
    }
    record.options = known.options;
    record.comment = known.comment;
  }
}

function isSameBytes(wanted: Uint8Array, bytes: Uint8Array, start: number, end: number): boolean {
  if (wanted.length !== end - start) return false;
  for (let index = 0; index < wanted.length; index++) if (wanted[index] !== bytes[start + index]) return false;
  return true;
}

/** The obsolete packet block has a field for what is now an option. */
export function addDropCount(record: PacketRecord, count: number): void {
  if (valuesOf(record.options, PacketOption.DROP_COUNT).length > 0) return;
  record.options = packOptions([...entriesOf(record.options), [PacketOption.DROP_COUNT, uint64(count)]]);
}

/** `block` lacks its trailer. Gives nothing if it is of an unknown type, or too malformed to copy. */
export function readMetadata(
  type: number,
  block: Uint8Array,
  little: boolean,
  section: readonly SectionInterface[],
): Omit<MetadataBlock, "after"> | undefined {
  const body = block.subarray(Block.BODY), view = viewOf(block);
  if (body.length < WORD) return undefined;
  switch (type) {
    case BlockType.CUSTOM:
      return { kind: "custom", data: swapped(body, little ? [] : [WORD]) };
    case BlockType.NAME_RESOLUTION: {
      // Name records are laid out like options.
      const data = packNames(entriesOf(body, little));
      return { kind: "names", data, options: packOptions(readOptions(body.subarray(data.length), little)) };
    }
    case BlockType.DECRYPTION_SECRETS: {
      if (block.length < DecryptionSecrets.DATA) return undefined;
      const length = Math.min(view.getUint32(DecryptionSecrets.LENGTH, little), block.length - DecryptionSecrets.DATA);
      const data = swapped(block.subarray(Block.BODY, DecryptionSecrets.DATA + length), little ? [] : [WORD]);
      viewOf(data).setUint32(DecryptionSecrets.LENGTH - Block.BODY, length, true);
      const rest = block.subarray(DecryptionSecrets.DATA + padded(length));
      return { kind: "secrets", data, options: packOptions(readOptions(rest, little)) };
    }
    case BlockType.INTERFACE_STATISTICS: {
      const owner = section[view.getUint32(InterfaceStatistics.INTERFACE, little)];
      if (block.length < InterfaceStatistics.OPTIONS || owner === undefined) return undefined;
      const time = block.subarray(InterfaceStatistics.TIME, InterfaceStatistics.OPTIONS);
      const entries = readOptions(block.subarray(InterfaceStatistics.OPTIONS), little, STATISTICS_NUMBERS);
      return {
        kind: "statistics",
        interface: owner.origin,
        data: retimed(swapped(time, little ? [] : [WORD, WORD]), owner.clock, NANOSECONDS),
        options: packOptions(retimedOptions(entries, owner.clock, NANOSECONDS)),
      };
    }
  }
}

/** The time and the options of statistics, in the ticks of `clock`. */
export function statisticsIn(clock: Clock, { data, options }: MetadataBlock): [Uint8Array, OptionEntry[]] {
  return [retimed(data, NANOSECONDS, clock), retimedOptions(entriesOf(options), NANOSECONDS, clock)];
}

function retimedOptions(entries: readonly OptionEntry[], from: Clock, to: Clock): OptionEntry[] {
  return entries.map(([code, value]) => {
    const isTime = (code === StatisticsOption.START || code === StatisticsOption.END) && value.length === 2 * WORD;
    return [code, isTime ? retimed(value, from, to) : value];
  });
}

function retimed(ticks: Uint8Array, from: Clock, to: Clock): Uint8Array {
  const time = new PacketRecord(), result = new Uint8Array(2 * WORD);
  from.stamp(time, viewOf(ticks).getUint32(0, true), viewOf(ticks).getUint32(WORD, true));
  to.write(viewOf(result), 0, time.seconds, time.nanoseconds);
  return result;
}

/** A block's text, if it is a TLS key log. */
export function keyLogOf({ kind, data }: MetadataBlock): Uint8Array | undefined {
  if (kind !== "secrets" || viewOf(data).getUint32(0, true) !== TLS_KEY_LOG) return undefined;
  return data.subarray(DecryptionSecrets.DATA - Block.BODY);
}

/** Blocks that hold these name records. */
export function* namesBlocks(records: readonly OptionEntry[]): Generator<MetadataBlock> {
  for (let from = 0; from < records.length; from += NAMES_PER_BLOCK) {
    yield { kind: "names", after: 0, data: packNames(records.slice(from, from + NAMES_PER_BLOCK)) };
  }
}

function packNames(records: readonly OptionEntry[]): Uint8Array {
  return packOptions([...records, [END_OF_OPTIONS, new Uint8Array(0)]])!;
}

/** The memory that blocks take. */
export function sizeOfBlocks(blocks: readonly MetadataBlock[] = []): number {
  return blocks.reduce((sum, { data, options }) => sum + BLOCK_OVERHEAD + data.length + (options?.length ?? 0), 0);
}
