/** Packets are dissected when they are asked about, by which time the caller may have reused their memory. */

import { PacketRecord } from "../../packet/batch.ts";
import { type CaptureInterface, DEFAULT_SNAP_LENGTH, type Packet } from "../../packet/packet.ts";

/** Copies share blocks of this size, which costs far less than a buffer each. A copy that is kept holds its block. */
const BLOCK_SIZE = 8 << 10;

/** A packet as it was when it was handed over. */
export interface Snapshot {
  readonly record: PacketRecord;
  readonly bytes: Uint8Array;
}

export function recordOf(packet: Packet, number: number, origin: CaptureInterface = interfaceOf(packet)): PacketRecord {
  const record = new PacketRecord();
  record.number = number;
  record.capturedLength = packet.data.length;
  record.length = packet.length;
  record.seconds = packet.timestamp.seconds;
  record.nanoseconds = packet.timestamp.nanoseconds;
  record.interface = origin;
  return record;
}

function interfaceOf({ linkType, interfaceName }: Packet): CaptureInterface {
  return { linkType, snapLength: DEFAULT_SNAP_LENGTH, name: interfaceName };
}

export class Snapshots {
  #block = new Uint8Array(0);
  #used = 0;
  #interface: CaptureInterface | undefined;

  take(packet: Packet, number: number): Snapshot {
    const { data, linkType, interfaceName } = packet, last = this.#interface;
    const isLast = last !== undefined && last.linkType === linkType && last.name === interfaceName;
    const record = recordOf(packet, number, isLast ? last : this.#interface = interfaceOf(packet));
    if (this.#used + data.length > this.#block.length) {
      this.#block = new Uint8Array(Math.max(BLOCK_SIZE, data.length));
      this.#used = 0;
    }
    this.#block.set(data, record.offset = this.#used);
    this.#used += data.length;
    return { record, bytes: this.#block };
  }
}

/** Turns a view of a snapshot into one of `data`, the bytes that it was taken of. Reassembled bytes stay as they are. */
export function ownBytes(view: Uint8Array, { record, bytes }: Snapshot, data: Uint8Array): Uint8Array<ArrayBuffer> {
  const start = view.byteOffset - bytes.byteOffset - record.offset;
  const isOwn = view.buffer === bytes.buffer && start >= 0 && start + view.length <= record.capturedLength;
  return (isOwn ? data.subarray(start, start + view.length) : view) as Uint8Array<ArrayBuffer>;
}
