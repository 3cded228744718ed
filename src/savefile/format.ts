/** What the pcap and pcapng formats have in common. */

import type { Batch, MetadataBlock } from "../packet/batch.ts";
import type { RecordLayout, Sieve } from "../packet/matching.ts";
import { type CaptureInterface, DEFAULT_SNAP_LENGTH, type TimestampPrecision } from "../packet/packet.ts";
import { SavefileError } from "./error.ts";
import type { InputWindow } from "./input_window.ts";
import type { OutputBuffer } from "./output_buffer.ts";

/** The two formats of savefile. */
export type SavefileFormat = "pcap" | "pcapng";

/** The ways in which a savefile can be compressed. */
export type Compression = "gzip" | "zstd";

/** What a savefile says of itself. */
export interface SavefileHeader {
  /** Which format it is in. */
  readonly format: SavefileFormat;
  /** The format's version: 2.4 for pcap and 1.0 for pcapng, as a rule. */
  readonly version: { readonly major: number; readonly minor: number };
  /** The byte order of the file, or of its first section. */
  readonly bigEndian: boolean;
}

export interface Parser {
  readonly header: SavefileHeader;
  readonly interfaces: readonly CaptureInterface[];
  /** What the format calls one of its parts, for messages. */
  readonly unit: string;
  /**
   * Consumes every whole record in the window, adding its packets to `batch`, and says how many bytes the next record
   * needs. When it throws, the batch holds the packets before the fault.
   */
  parse(window: InputWindow, batch: Batch): number;
  /** In a format with one interface: from now on, adds only the packets that pass, if it is given a sieve. */
  sift?(sieveFor: SieveMaker): void;
}

export type SieveMaker = (origin: CaptureInterface, layout: RecordLayout) => Sieve | undefined;

/** A live interface's totals, which pcapng can keep. */
export interface InterfaceCounts {
  readonly received: number;
  readonly droppedByKernel: number;
  readonly droppedByInterface: number;
}

export interface EncoderOptions {
  /** Without one, pcap has microseconds, and each interface in pcapng keeps its own. */
  readonly precision: TimestampPrecision | undefined;
  /** Packets are cut to this length, if it is given. */
  readonly snapLength: number | undefined;
  /** Whether the packets come from several files, of which later ones may have a greater snapshot length. */
  readonly isJoining?: boolean;
}

/** Overwrites bytes that were encoded earlier, at this offset in the file. */
export type Amender = (offset: number, bytes: Uint8Array) => void;

/** Turns packets into the bytes of one format. */
export interface Encoder {
  /** How many packets it had to cut shorter than it was asked to. */
  readonly cutPackets: number;
  /** Announces the sections of all the first interfaces, if the format has any. */
  describeSections?(origins: readonly CaptureInterface[]): void;
  /** Announces an interface ahead of its packets. */
  describe(origin: CaptureInterface): void;
  /** Appends the packets from index `from` up to `to`. */
  encode(batch: Batch, from: number, to: number): void;
  /** Appends an interface's totals, if the format has a place for them. */
  encodeCounts(origin: CaptureInterface, counts: InterfaceCounts): void;
  /** Appends lines of a TLS key log, if the format has a place for them. */
  encodeKeyLog?(text: string): void;
  /** Appends a block that was read from pcapng, if the format has a place for it. */
  encodeBlock?(block: MetadataBlock): void;
  /** Appends whatever a file without packets still lacks. */
  finish(): void;
  /** How many bytes a packet takes in the file. */
  packetSize(capturedLength: number, comment?: string, options?: Uint8Array): number;
  /** The size of the record that was encoded at `at`. */
  recordSize(buffer: OutputBuffer, at: number): number;
}

/** No real record is longer; a greater length is damage, and must not be allocated. */
export const MAX_RECORD_LENGTH = 16 << 20;

const MAX_INT32 = 0x7fffffff;

export function oversized(unit: string, length: number, offset: number): SavefileError {
  return new SavefileError(`corrupt file: a ${unit} of ${length} bytes, over the limit of 16 MiB,`, offset);
}

/** Writers say "no limit" with 0 or with -1. */
export function usableSnapLength(declared: number): number {
  return declared === 0 || declared > MAX_INT32 ? DEFAULT_SNAP_LENGTH : declared;
}

/** The format and compression that a file's name asks for. */
export function layoutFromName(name: string): { format: SavefileFormat; compression: Compression | undefined } {
  const [, pcapng, suffix] = /(\.pcapng)?(\.gz|\.zst)?$/.exec(name.toLowerCase())!;
  return { format: pcapng ? "pcapng" : "pcap", compression: suffix ? (suffix === ".gz" ? "gzip" : "zstd") : undefined };
}
