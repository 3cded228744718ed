import { FOREVER } from "../../ffi/libc.ts";
import { NativeLibraries } from "../../ffi/pcap/library.ts";
import { RecordBuffer } from "../../ffi/pcap/record_buffer.ts";
import { Waiter } from "../../ffi/pcap/waiter.ts";
import { Batch, type PacketRecord } from "../packet/batch.ts";
import { DEFAULT_BUFFER_SIZE, Device, DISPATCH_ROOM, GATHER_MILLISECONDS } from "./device.ts";
import type { LiveOptions } from "./options.ts";

/** Small enough to stay in the processor's cache on its way to the sinks. */
const BATCH_BYTES = 256 << 10;
/** A block of the kernel's is handed over within two of its timer's periods. */
const DRAIN_MILLISECONDS = 2 * GATHER_MILLISECONDS + 20;
const POLLING_MILLISECONDS = 20;
/** Under flood, how long batches may follow each other before the event loop gets a turn. */
const TURN_MILLISECONDS = 10;
/** A wake-up costs as much as hundreds of packets, so after catching up we let the kernel's buffer fill a little. */
const MAX_REST_MILLISECONDS = 20;
/** About 16 Gbit/s. A rest is never so long that this rate could overflow the buffer. */
const FLOOD_BYTES_PER_MILLISECOND = 2 << 20;

/** The native side of a capture: its devices, and the means to wait for them and read them as one. */
export class DeviceSet implements AsyncDisposable {
  readonly devices: readonly Device[];
  readonly #resources: DisposableStack;
  readonly #buffer: RecordBuffer;
  readonly #waiter: Waiter;
  readonly #bufferSize: number;
  readonly #batch = new Batch();
  readonly #share = new Batch();
  /** While draining: when the kernel must have handed everything over, and how much more it can hold. */
  #drain: { deadline: number; bytesLeft: number } | undefined;
  readonly #restMilliseconds: number;
  #lastSize = 0;
  #lastWake = 0;
  #failure: unknown;
  #finished = false;

  constructor(names: readonly string[], options: LiveOptions) {
    using resources = new DisposableStack();
    const native = resources.use(new NativeLibraries());
    this.devices = names.map((name) => resources.use(new Device(native, name, options, () => this.#waiter.wake())));
    this.#bufferSize = options.bufferSize ?? DEFAULT_BUFFER_SIZE;
    const safeRest = Math.floor(this.#bufferSize / FLOOD_BYTES_PER_MILLISECOND);
    this.#restMilliseconds = options.immediate ? 0 : Math.min(safeRest, MAX_REST_MILLISECONDS);
    const largest = Math.max(...this.devices.map(({ origin }) => origin.snapLength));
    this.#buffer = resources.use(new RecordBuffer(native, BATCH_BYTES + DISPATCH_ROOM + largest));
    this.#waiter = resources.use(new Waiter(native, this.devices.map(({ handle }) => handle.descriptor)));
    this.#resources = resources.move();
  }

  /** Throws away whatever came in before a filter could be set, and leaves the devices rejecting new packets. */
  async discardEarlyPackets(): Promise<void> {
    // Elsewhere, setting a filter empties the buffer.
    if (!this.devices.some(({ handle }) => handle.isPacketSocket)) return;
    this.stop();
    while (await this.next());
    this.#drain = undefined;
    this.#finished = false;
    for (const device of this.devices) device.resetStatistics();
  }

  get stopping(): boolean {
    return this.#drain !== undefined;
  }

  /** Takes in no more packets. Those that the kernel holds are still to be read. */
  stop(): void {
    if (this.#drain) return;
    for (const device of this.devices) device.rejectNewPackets();
    this.#drain = {
      deadline: performance.now() + DRAIN_MILLISECONDS,
      bytesLeft: this.#bufferSize * this.devices.length,
    };
    this.#waiter.wake();
  }

  /** Makes a pending {@link DeviceSet.next} return at once. Await that call before disposal. */
  abandon(): void {
    this.#finished = true;
    this.#failure = undefined;
    this.#waiter.wake();
  }

  /** The next packets, or nothing at the end. A device's failure is thrown once all have been drained. */
  async next(): Promise<Batch | undefined> {
    while (!this.#finished) {
      if (!this.#mayReadOn) await this.#pause();
      if (this.#fill()) return this.#batch;
    }
    if (this.#failure) throw this.#failure;
  }

  /** The next packets, if they need no waiting. */
  nextReady(): Batch | undefined {
    return this.#mayReadOn && this.#fill() ? this.#batch : undefined;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all(this.devices.map((device) => device.cancelRead()));
    this.#resources.dispose();
  }

  /** Whether the last read may have left packets waiting. */
  get #isBehind(): boolean {
    return this.#lastSize >= BATCH_BYTES / this.devices.length;
  }

  /** Awaiting a mere promise would starve timers and signals, so even a flood is interrupted by real waits. */
  get #mayReadOn(): boolean {
    return this.#isBehind && performance.now() - this.#lastWake < TURN_MILLISECONDS;
  }

  /** Reads a batch unless the capture is over, and says whether it holds any packet. */
  #fill(): boolean {
    if (this.#finished) return false;
    const overdue = this.#drain !== undefined && performance.now() >= this.#drain.deadline;
    const size = this.#lastSize = this.#read();
    if (this.#drain) {
      this.#drain.bytesLeft -= size;
      // Only a packet socket can reject new packets, so other devices may never be quite empty.
      this.#finished = (overdue && !this.#isBehind) || this.#drain.bytesLeft < 0 ||
        this.devices.every((device) => device.provenEmpty);
    }
    return this.#batch.count > 0;
  }

  async #pause(): Promise<void> {
    if (this.#isBehind) await this.#waiter.rest(0);
    else if (this.#lastSize > 0 && this.#restMilliseconds > 0) await this.#waiter.rest(this.#restMilliseconds);
    else await this.#waiter.wait(this.#waitLimit());
    this.#lastWake = performance.now();
  }

  #waitLimit(): number {
    if (this.#drain) {
      return Math.min(POLLING_MILLISECONDS, Math.max(0, Math.ceil(this.#drain.deadline - performance.now())));
    }
    return this.devices.some(({ handle }) => handle.needsPolling) ? POLLING_MILLISECONDS : FOREVER;
  }

  /** Fills the batch, giving each device a share, and says how many bytes that took. */
  #read(): number {
    const { devices } = this;
    const batch = this.#batch;
    const share = devices.length === 1 ? batch : this.#share;
    let size = 0;
    this.#buffer.clear();
    batch.reset(this.#buffer.bytes);
    for (const [index, device] of devices.entries()) {
      share.reset(this.#buffer.bytes);
      try {
        size = device.read(this.#buffer, share, BATCH_BYTES * (index + 1) / devices.length);
      } catch (error) {
        this.#failure ??= error;
        this.stop();
      }
      device.filter(share);
      if (share !== batch) moveRecords(share, batch);
    }
    if (share !== batch) sortByTime(batch);
    return size;
  }
}

/** Moves the records of one batch to the end of another. They are swapped for unused ones, so nothing is allocated. */
function moveRecords(from: Batch, to: Batch): void {
  for (let index = 0; index < from.count; index++) {
    const spare = to.add();
    to.records[to.count - 1] = from.records[index];
    from.records[index] = spare;
  }
}

function sortByTime({ records, count }: Batch): void {
  const earlier = (a: PacketRecord, b: PacketRecord) => a.seconds - b.seconds || a.nanoseconds - b.nanoseconds;
  records.slice(0, count).sort(earlier).forEach((record, index) => records[index] = record);
}
