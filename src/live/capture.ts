import type { Batch, PacketSource } from "../packet/batch.ts";
import { LinkType } from "../packet/link_types.ts";
import { PacketIterator } from "../packet/iterator.ts";
import { type CaptureInterface, DEFAULT_SNAP_LENGTH, type Packet } from "../packet/packet.ts";
import { readableOf } from "../packet/readable.ts";
import type { Device } from "./device.ts";
import { DeviceSet } from "./device_set.ts";
import type { FilterPlan } from "./filter_plan.ts";
import type { CaptureStatistics, LiveOptions } from "./options.ts";

const MAX_BUFFER_SIZE = 2 ** 31 - 1;

/**
 * A capture in progress. Iteration ends when it is closed or its signal aborts, and throws if an interface vanishes.
 * Where a method takes an interface's name, the default is the first.
 */
export interface LiveCapture extends PacketSource {
  /** The counts so far, of one interface or else of all together. They can still be had after closing. */
  statistics(interfaceName?: string): CaptureStatistics;
  /** Changes the filter for packets that arrive from now on; "" takes all. After an error the old one stays. */
  setFilter(expression: string): Promise<void>;
  /** The LINKTYPE_ numbers that an interface offers. */
  linkTypes(interfaceName?: string): number[];
  /** Changes every interface's link type, and compiles the filter for it. */
  setLinkType(linkType: number): void;
  /** The clocks that an interface can stamp packets with. */
  timestampTypes(interfaceName?: string): { name: string; description: string }[];
  /** Sends a frame, link-layer header included. */
  inject(frame: Uint8Array, interfaceName?: string): void;
}

/** Wraps a {@link DeviceSet}, and makes sure that nothing native is touched after closing. */
export class Capture implements LiveCapture {
  readonly #set: DeviceSet;
  readonly #options: LiveOptions;
  readonly #onAbort = () => this.#set.stop();
  #plan: FilterPlan | undefined;
  #packetCount = 0;
  #packets: PacketIterator | undefined;
  #reading: Promise<unknown> | undefined;
  #readable: ReadableStream<Packet<ArrayBuffer>> | undefined;
  #closing: Promise<void> | undefined;
  #finalStatistics: ReadonlyMap<Device, CaptureStatistics> | undefined;

  private constructor(names: readonly string[], options: LiveOptions, plan: FilterPlan | undefined) {
    this.#set = new DeviceSet(names, options);
    this.#options = options;
    this.#plan = plan;
  }

  static async open(interfaces: readonly string[], options: LiveOptions): Promise<Capture> {
    const names = [...new Set(interfaces)];
    if (names.length === 0 || names.includes("")) throw new RangeError("no interface is named");
    checkRange("snapLength", options.snapLength, DEFAULT_SNAP_LENGTH);
    checkRange("bufferSize", options.bufferSize, MAX_BUFFER_SIZE);
    const capture = new Capture(names, options, await planFor(options.filter, options));
    try {
      const apply = capture.#prepare(capture.#plan, (device) => options.linkType ?? preferredLinkType(device));
      await capture.#set.discardEarlyPackets();
      apply();
    } catch (error) {
      await capture.close();
      throw error;
    }
    if (options.signal?.aborted) capture.#onAbort();
    else options.signal?.addEventListener("abort", capture.#onAbort);
    return capture;
  }

  get interfaces(): readonly CaptureInterface[] {
    return this.#set.devices.map((device) => device.origin);
  }

  get readable(): ReadableStream<Packet<ArrayBuffer>> {
    return this.#readable ??= readableOf(this);
  }

  async *batches(): AsyncGenerator<Batch> {
    const rest = this.#packets?.takeRest();
    if (rest?.count && !this.#closing) yield rest;
    while (!this.#closing) {
      if (this.#reading) throw new Error("a capture can be read by one loop at a time");
      const batch = await (this.#reading = this.#set.next().finally(() => this.#reading = undefined));
      if (!batch) return;
      yield this.#numbered(batch);
    }
  }

  /** The next batch, if that needs no waiting. It may be called between two of {@link Capture.batches}. */
  nextReady(): Batch | undefined {
    const batch = this.#set.nextReady();
    return batch && this.#numbered(batch);
  }

  [Symbol.asyncIterator](): AsyncIterator<Packet<ArrayBuffer>> {
    return this.#packets ??= new PacketIterator(this.batches(), () => this.#closing !== undefined);
  }

  statistics(interfaceName?: string): CaptureStatistics {
    const devices = interfaceName === undefined ? this.#set.devices : [this.#find(interfaceName)];
    const all = devices.map((device) => this.#finalStatistics?.get(device) ?? device.statistics());
    const sum = (key: keyof CaptureStatistics) => all.reduce((total, counts) => total + counts[key], 0);
    return {
      received: sum("received"),
      droppedByKernel: sum("droppedByKernel"),
      droppedByInterface: sum("droppedByInterface"),
    };
  }

  async setFilter(expression: string): Promise<void> {
    const plan = await planFor(expression, this.#options);
    this.#prepare(plan, (device) => device.origin.linkType)();
    this.#plan = plan;
  }

  linkTypes(interfaceName?: string): number[] {
    return this.#open(interfaceName).linkTypes();
  }

  setLinkType(linkType: number): void {
    this.#prepare(this.#plan, () => linkType)();
  }

  timestampTypes(interfaceName?: string): { name: string; description: string }[] {
    return this.#open(interfaceName).handle.timestampTypes();
  }

  inject(frame: Uint8Array, interfaceName?: string): void {
    this.#open(interfaceName).handle.inject(frame);
  }

  close(): Promise<void> {
    return this.#closing ??= this.#release();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #numbered(batch: Batch): Batch {
    for (let index = 0; index < batch.count; index++) batch.records[index].number = ++this.#packetCount;
    return batch;
  }

  async #release(): Promise<void> {
    this.#options.signal?.removeEventListener("abort", this.#onAbort);
    this.#finalStatistics = new Map(this.#set.devices.map((device) => [device, device.statistics()]));
    this.#set.abandon();
    await this.#reading?.catch(() => {});
    await this.#set[Symbol.asyncDispose]();
  }

  /** Compiles for every device first, so that an error leaves all as they were. */
  #prepare(plan: FilterPlan | undefined, linkTypeOf: (device: Device) => number): () => void {
    this.#open();
    const changes = this.#set.devices.map((device) => {
      const origin = device.withLinkType(linkTypeOf(device));
      return { device, origin, applyFilter: device.prepareFilter(plan, origin) };
    });
    return () => {
      if (this.#set.stopping) return;
      for (const { device, origin, applyFilter } of changes) {
        device.setOrigin(origin);
        applyFilter();
      }
    };
  }

  #open(name?: string): Device {
    if (this.#closing) throw new Deno.errors.BadResource("the capture is closed");
    return name === undefined ? this.#set.devices[0] : this.#find(name);
  }

  #find(name: string): Device {
    const device = this.#set.devices.find(({ origin }) => origin.name === name);
    if (!device) throw new RangeError(`${name} is not being captured on`);
    return device;
  }
}

function checkRange(name: string, value: number | undefined, max: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= 1 && value <= max)) return;
  throw new RangeError(`${name} must be an integer from 1 to ${max}, not ${value}`);
}

/** The compiler is loaded only if there is something to compile. */
async function planFor(expression = "", options: LiveOptions): Promise<FilterPlan | undefined> {
  return expression.trim() === "" ? undefined : (await import("./filter_plan.ts")).planFilter(expression, options);
}

/** On "any", only the second cooked header says which interface a packet crossed. */
function preferredLinkType(device: Device): number {
  const { name, linkType } = device.origin;
  return name === "any" && device.linkTypes().includes(LinkType.LINUX_SLL2) ? LinkType.LINUX_SLL2 : linkType;
}
