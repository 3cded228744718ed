/** A moment in UTC. Seconds and nanoseconds stay apart because one double cannot hold both exactly. */
export interface Timestamp {
  /** Whole seconds since 1970-01-01 00:00:00 UTC. */
  readonly seconds: number;
  /** Nanoseconds past that second. */
  readonly nanoseconds: number;
}

/**
 * One captured packet. It owns its bytes, so it stays valid for as long as it is kept. Savefiles and captures give a
 * `Packet<ArrayBuffer>`, which is the type that `Blob` and `crypto.subtle` ask of its data.
 */
export interface Packet<Memory extends ArrayBufferLike = ArrayBufferLike> {
  /** The captured bytes, from the link-layer header on. */
  readonly data: Uint8Array<Memory>;
  /** The length on the wire, which exceeds `data.length` when the capture cut the packet. */
  readonly length: number;
  /** When the packet was captured. */
  readonly timestamp: Timestamp;
  /** The LINKTYPE_ number that says how `data` begins. */
  readonly linkType: number;
  /** The name of the capturing interface, where the source records it. */
  readonly interfaceName?: string;
}

/** Where packets were captured: a pcap file's header, a pcapng interface description or a live device. */
export interface CaptureInterface {
  /** The LINKTYPE_ number of its packets. */
  readonly linkType: number;
  /** The most bytes that it keeps of a packet. */
  readonly snapLength: number;
  /** Its number within its section of a pcapng file, from 0. */
  readonly id?: number;
  /** Its name, where known. */
  readonly name?: string;
  /** Whether the capturing host was big-endian, which matters to link headers that are in host byte order. */
  readonly bigEndian?: boolean;
  /** How many decimal places its times have, at most 9. It is absent for the usual 6. */
  readonly timeDigits?: number;
  /** Its pcapng options other than its name and clock: a little-endian list without the end marker. */
  readonly options?: Uint8Array;
  /** Those of its section's header, in the same form. */
  readonly sectionOptions?: Uint8Array;
}

/** The same for interfaces that are alike. */
export function interfaceKey(origin: CaptureInterface): string {
  return JSON.stringify(origin, (_, value) => value instanceof Uint8Array ? value.toBase64() : value);
}

/** The snapshot length that stands for "whole packets". */
export const DEFAULT_SNAP_LENGTH = 262144;

export const NANOSECONDS_PER_SECOND = 1_000_000_000;
export const NANOSECONDS_PER_MICROSECOND = 1000;

/** How finely timestamps are printed and saved. */
export type TimestampPrecision = "micro" | "nano";

/** The decimal places of each precision. */
export const TIME_DIGITS = { micro: 6, nano: 9 } as const;
