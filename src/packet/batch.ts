import { type CaptureInterface, DEFAULT_SNAP_LENGTH, type Packet } from "./packet.ts";
import { markedAsRead } from "./soundness.ts";

const NO_INTERFACE: CaptureInterface = { linkType: 0, snapLength: DEFAULT_SNAP_LENGTH };

/** Where one packet lies in its batch's bytes, and what the capture says of it. Reused from batch to batch. */
export class PacketRecord {
  /** Its position in its source, from 1, before any filter. */
  number = 0;
  /** Where its first byte is in {@link Batch.bytes}. */
  offset = 0;
  /** How many of its bytes are there. */
  capturedLength = 0;
  /** Its length on the wire. */
  length = 0;
  /** Whole seconds since 1970, UTC. */
  seconds = 0;
  /** Nanoseconds past that second. */
  nanoseconds = 0;
  /** Where it was captured. Packets of one interface share the object, so it can key a cache. */
  interface: CaptureInterface = NO_INTERFACE;
  /** The pcapng comment that names its processes, if it has one. It is printable ASCII. */
  comment: string | undefined = undefined;
  /** Its pcapng options, as a little-endian list without the end marker. They outlive the batch, and may be shared. */
  options?: Uint8Array = undefined;
}

/** A pcapng block that is no packet. It owns its bytes, whose numbers are little-endian. */
export interface MetadataBlock {
  /** What it holds. An unreadable one stands for something that cannot be copied, and has no data. */
  readonly kind: "names" | "secrets" | "statistics" | "custom" | "unreadable";
  /** The number of the packet before it, or 0. */
  readonly after: number;
  /** Its body up to the options. That of statistics is only their time; all their times count nanoseconds. */
  readonly data: Uint8Array;
  /** Its options, in the form of {@link PacketRecord.options}. */
  readonly options?: Uint8Array;
  /** The interface that statistics are about. */
  readonly interface?: CaptureInterface;
}

/**
 * A run of packets in one buffer. The buffer and the records are lent: the source overwrites both when it is asked
 * for its next batch. {@link Batch.packet} makes a copy that lasts.
 */
export class Batch {
  /** The memory that holds the packets. */
  bytes: Uint8Array = new Uint8Array(0);
  /** How many of {@link Batch.records} are in use. */
  count = 0;
  /** The packets in order. Entries from {@link Batch.count} on are spares. */
  readonly records: PacketRecord[] = [];
  /** The TLS key logs that a pcapng file holds among these packets. A batch may have these and no packet. */
  keyLogs: Uint8Array[] = [];
  /** The other blocks that a pcapng file holds among these packets, if any, those of the key logs included. */
  blocks?: MetadataBlock[] = undefined;

  /** Empties the batch, for packets that lie in `bytes`. */
  reset(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.count = 0;
    this.blocks = undefined;
    if (this.keyLogs.length > 0) this.keyLogs = [];
  }

  /** Appends a record, for the caller to fill in whole. */
  add(): PacketRecord {
    if (this.count === this.records.length) this.records.push(new PacketRecord());
    return this.records[this.count++];
  }

  /** Keeps, in order, the packets that pass `test`. */
  retain(test: (record: PacketRecord, bytes: Uint8Array) => boolean): void {
    const { records, bytes, count } = this;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const record = records[index];
      if (!test(record, bytes)) continue;
      records[index] = records[kept];
      records[kept++] = record;
    }
    this.count = kept;
  }

  /** A copy of one packet, which outlives the batch. */
  packet(index: number): Packet<ArrayBuffer> {
    const { offset, capturedLength, length, seconds, nanoseconds, interface: origin } = this.records[index];
    return markedAsRead({
      data: this.bytes.slice(offset, offset + capturedLength),
      length,
      timestamp: { seconds, nanoseconds },
      linkType: origin.linkType,
      interfaceName: origin.name,
    });
  }
}

/** What savefiles and live captures have in common. */
export interface PacketSource extends AsyncIterable<Packet<ArrayBuffer>>, AsyncDisposable {
  /** The interfaces seen so far. */
  readonly interfaces: readonly CaptureInterface[];
  /** The packets in batches of reused memory: faster than plain iteration, but each is valid only until the next. */
  batches(): AsyncIterable<Batch>;
  /** The packets as a web stream. The source is closed when that ends, fails or is cancelled. */
  readonly readable: ReadableStream<Packet<ArrayBuffer>>;
  /** Releases the source. Iteration in progress ends. */
  close(): Promise<void>;
}
