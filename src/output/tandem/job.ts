/** The memory through which the main thread hands packets to its helper, and gets their text back. */

import { bytesOf, HOLE_WORDS } from "../../dissect/holes.ts";
import type { Batch, PacketRecord } from "../../packet/batch.ts";
import type { CaptureInterface } from "../../packet/packet.ts";

export const JobState = { FREE: 0, POSTED: 1, DONE: 2, STOP: 3 } as const;

/** The words of the control block. The first group is the main thread's, and the second the helper's. */
export const STATE = 0, COUNT = 1, LINK_TYPE = 2, SNAP_LENGTH = 3, BIG_ENDIAN = 4;
export const PRINTED = 5, TEXT_LENGTH = 6, HOLES_END = 7, RETURNED = 8;
const CONTROL_WORDS = 16;

const OFFSET = 0, CAPTURED_LENGTH = 1, LENGTH = 2, SECONDS = 3, NANOSECONDS = 4, RECORD_WORDS = 5;
const MAX_PACKETS = 1 << 14, MAX_PACKET_BYTES = 2 << 20, MAX_TEXT = 8 << 20;
/** Shared memory is copied a word at a time only where both sides are aligned alike, and else a byte at a time. */
export const ALIGNMENT = 8;

const WORDS = CONTROL_WORDS + MAX_PACKETS * (RECORD_WORDS + HOLE_WORDS);
export const JOB_SIZE = 4 * WORDS + MAX_PACKET_BYTES + MAX_TEXT + ALIGNMENT;

export class Job {
  readonly control: Int32Array;
  readonly holes: Int32Array;
  readonly holeBytes: DataView;
  readonly packets: Uint8Array;
  readonly text: Uint8Array;
  /** It runs a little past `text`, so that a copy may read in whole words. */
  readonly textView: DataView;
  readonly #records: Uint32Array;

  constructor(readonly memory: SharedArrayBuffer) {
    this.control = new Int32Array(memory, 0, CONTROL_WORDS);
    this.#records = new Uint32Array(memory, 4 * CONTROL_WORDS, MAX_PACKETS * RECORD_WORDS);
    this.holes = new Int32Array(memory, 4 * (CONTROL_WORDS + this.#records.length), MAX_PACKETS * HOLE_WORDS);
    this.holeBytes = bytesOf(this.holes);
    this.packets = new Uint8Array(memory, 4 * WORDS, MAX_PACKET_BYTES);
    this.text = new Uint8Array(memory, 4 * WORDS + MAX_PACKET_BYTES, MAX_TEXT);
    this.textView = new DataView(memory, this.text.byteOffset);
  }

  /** Copies in a batch's packets from index `first` on. False if they do not fit, or are not all alike. */
  load({ records, bytes, count }: Batch, first: number): boolean {
    const origin = records[first].interface, last = records[count - 1], words = this.#records;
    const start = records[first].offset - (bytes.byteOffset + records[first].offset) % ALIGNMENT;
    const end = last.offset + last.capturedLength;
    if (start < 0 || end - start > MAX_PACKET_BYTES || count - first > MAX_PACKETS) return false;
    for (let index = first, at = 0; index < count; index++, at += RECORD_WORDS) {
      const { offset, capturedLength, length, seconds, nanoseconds, interface: own } = records[index];
      if (own !== origin || seconds >>> 0 !== seconds || nanoseconds >>> 0 !== nanoseconds) return false;
      words[at + OFFSET] = offset - start;
      words[at + CAPTURED_LENGTH] = capturedLength;
      words[at + LENGTH] = length;
      words[at + SECONDS] = seconds;
      words[at + NANOSECONDS] = nanoseconds;
    }
    this.packets.set(bytes.subarray(start, end));
    this.control[COUNT] = count - first;
    this.control[LINK_TYPE] = origin.linkType;
    this.control[SNAP_LENGTH] = origin.snapLength;
    this.control[BIG_ENDIAN] = Number(origin.bigEndian ?? false);
    return true;
  }

  get interface(): CaptureInterface {
    const { control } = this;
    return { linkType: control[LINK_TYPE], snapLength: control[SNAP_LENGTH], bigEndian: control[BIG_ENDIAN] !== 0 };
  }

  /** Fills in all of a record but its interface. Its offset is into {@link Job.packets}. */
  read(index: number, record: PacketRecord): void {
    const words = this.#records, at = index * RECORD_WORDS;
    record.offset = words[at + OFFSET];
    record.capturedLength = words[at + CAPTURED_LENGTH];
    record.length = words[at + LENGTH];
    record.seconds = words[at + SECONDS];
    record.nanoseconds = words[at + NANOSECONDS];
  }

  setState(state: number): void {
    Atomics.store(this.control, STATE, state);
    Atomics.notify(this.control, STATE);
  }

  /** Waits for the state to change. False if the time ran out. */
  awaitChange(state: number, milliseconds: number = Infinity): boolean {
    return Atomics.wait(this.control, STATE, state, milliseconds) !== "timed-out";
  }

  get state(): number {
    return Atomics.load(this.control, STATE);
  }
}
