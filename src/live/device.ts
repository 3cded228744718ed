import { PcapHandle } from "../../ffi/pcap/handle.ts";
import type { NativeLibraries } from "../../ffi/pcap/library.ts";
import { nativeProgram } from "../../ffi/pcap/program.ts";
import type { RecordBuffer } from "../../ffi/pcap/record_buffer.ts";
import type { Batch } from "../packet/batch.ts";
import { dltFromLinkType, linkTypeFromDlt, linkTypeName } from "../packet/link_types.ts";
import { type CaptureInterface, DEFAULT_SNAP_LENGTH, NANOSECONDS_PER_MICROSECOND } from "../packet/packet.ts";
import { RecordHeader } from "../savefile/pcap_layout.ts";
import type { FilterPlan } from "./filter_plan.ts";
import type { CaptureStatistics, LiveOptions } from "./options.ts";

/** How long the kernel may gather packets before it hands them over. */
export const GATHER_MILLISECONDS = 100;
export const DEFAULT_BUFFER_SIZE = 32 << 20;
/** Room for one dispatch, should every packet be as long as it may. Pages that stay untouched cost nothing. */
export const DISPATCH_ROOM = 64 << 20;
/** libpcap may exceed the snapshot length by the VLAN tag that it restores. */
const RECORD_SLACK = 64;
const BPF_RETURN = 0x06;

/** One interface being captured on. */
export class Device implements Disposable {
  readonly handle: PcapHandle;
  origin: CaptureInterface;
  /** The filter, where the kernel could not take it. */
  #userFilter: ((batch: Batch) => void) | undefined;
  readonly #warn: (message: string) => void;
  readonly #nanosecondsPerTick: number;
  /** Made now, because making it takes a permission that may be gone when it is wanted. */
  readonly #rejectAll = nativeProgram([{ code: BPF_RETURN, jt: 0, jf: 0, k: 0 }]);
  #lastCounters: ArrayLike<number> = [0, 0, 0];
  #totals = [0, 0, 0];
  #taken = 0;

  constructor(native: NativeLibraries, name: string, options: LiveOptions) {
    using cleanup = new DisposableStack();
    this.handle = cleanup.use(new PcapHandle(native, name));
    this.#warn = options.onWarning ?? (() => {});
    this.handle.activate({
      snapLength: options.snapLength ?? DEFAULT_SNAP_LENGTH,
      // There is no such mode on all interfaces at once, and asking only earns a warning.
      promiscuous: (options.promiscuous ?? true) && name !== "any",
      monitorMode: options.monitorMode ?? false,
      immediate: options.immediate ?? false,
      bufferSize: options.bufferSize ?? DEFAULT_BUFFER_SIZE,
      timeoutMilliseconds: GATHER_MILLISECONDS,
      timestampType: options.timestampType,
    }, this.#warn);
    this.#nanosecondsPerTick = this.handle.stampsNanoseconds ? 1 : NANOSECONDS_PER_MICROSECOND;
    this.origin = { name, linkType: linkTypeFromDlt(this.handle.dlt), snapLength: this.handle.snapLength };
    if (options.direction !== undefined) this.handle.setDirection(options.direction);
    cleanup.move();
  }

  linkTypes(): number[] {
    return this.handle.dlts().map(linkTypeFromDlt);
  }

  /** What {@link Device.origin} would be with that link type. Throws if the device does not offer it. */
  withLinkType(linkType: number): CaptureInterface {
    if (linkType === this.origin.linkType) return this.origin;
    if (this.linkTypes().includes(linkType)) return { ...this.origin, linkType };
    throw new RangeError(`${linkTypeName(linkType) ?? linkType} is not one of the DLTs supported by this device`);
  }

  setOrigin(origin: CaptureInterface): void {
    if (origin.linkType !== this.origin.linkType) this.handle.setDlt(dltFromLinkType(origin.linkType));
    this.origin = origin;
  }

  /** Compiles a filter for `origin`, and gives the action that puts it into force. Compiling changes nothing. */
  prepareFilter(plan: FilterPlan | undefined, origin: CaptureInterface): () => void {
    const acceptAll = nativeProgram([{ code: BPF_RETURN, jt: 0, jf: 0, k: origin.snapLength }]);
    if (!this.handle.isPacketSocket) {
      const program = plan ? nativeProgram(plan.portable(origin)) : acceptAll;
      return () => this.handle.setFilter(program);
    }
    const kernel = plan?.forKernel(origin);
    const program = kernel ? kernel.obstacle === undefined && nativeProgram(kernel.instructions) : acceptAll;
    const fallback = program ? undefined : plan?.inUserSpace(origin);
    return () => {
      this.#userFilter = undefined;
      if (program && this.handle.attachFilter(program)) return;
      this.#userFilter = fallback ?? plan?.inUserSpace(origin);
      this.handle.attachFilter(acceptAll);
      const reason = kernel?.obstacle ?? "the kernel refused it (see the sysctl net.core.optmem_max)";
      this.#warn(`${origin.name}: the filter runs in user space, not in the kernel: ${reason}`);
    };
  }

  /** Lets no more packets into the kernel's buffer, where that can be done without emptying it. */
  shut(): void {
    if (this.handle.isPacketSocket) this.handle.attachFilter(this.#rejectAll);
  }

  /** Whether the kernel's counts prove that it holds nothing more. They cannot where libpcap discards packets. */
  get provenEmpty(): boolean {
    const { received, droppedByKernel } = this.statistics();
    return this.handle.isPacketSocket && this.#taken >= received - droppedByKernel;
  }

  /** Moves waiting packets into the batch until the buffer holds `goal` bytes, and says how many it then holds. */
  read(buffer: RecordBuffer, batch: Batch, goal: number): number {
    const limit = Math.max(1, Math.floor(DISPATCH_ROOM / (this.origin.snapLength + RECORD_SLACK)));
    const start = buffer.settle();
    let end = start;
    try {
      while (end < goal && this.handle.dispatch(limit, buffer) > 0) end = buffer.settle();
    } finally {
      end = buffer.settle();
      this.#parse(buffer.view, start, end, batch);
    }
    return end;
  }

  /** Applies the filter that the kernel could not take, to this device's packets alone. */
  filter(batch: Batch): void {
    this.#userFilter?.(batch);
  }

  statistics(): CaptureStatistics {
    const counters = this.handle.counters() ?? this.#lastCounters;
    this.#totals = this.#totals.map((total, index) => total + (counters[index] - this.#lastCounters[index] >>> 0));
    this.#lastCounters = counters;
    const [received, droppedByKernel, droppedByInterface] = this.#totals;
    return { received, droppedByKernel, droppedByInterface };
  }

  resetStatistics(): void {
    this.statistics();
    this.#totals.fill(0);
    this.#taken = 0;
  }

  [Symbol.dispose](): void {
    this.handle[Symbol.dispose]();
  }

  #parse(view: DataView, at: number, end: number, batch: Batch): void {
    const { origin } = this;
    const nanosecondsPerTick = this.#nanosecondsPerTick;
    const before = batch.count;
    while (at < end) {
      const record = batch.add();
      record.offset = at + RecordHeader.SIZE;
      record.capturedLength = view.getUint32(at + RecordHeader.CAPTURED_LENGTH, true);
      record.length = view.getUint32(at + RecordHeader.LENGTH, true);
      record.seconds = view.getUint32(at + RecordHeader.SECONDS, true);
      record.nanoseconds = view.getUint32(at + RecordHeader.FRACTION, true) * nanosecondsPerTick;
      record.interface = origin;
      at = record.offset + record.capturedLength;
    }
    this.#taken += batch.count - before;
  }
}
