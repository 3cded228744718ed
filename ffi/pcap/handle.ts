import { cString, textIn } from "../libc.ts";
import { MESSAGE_SIZE, type NativeLibraries } from "./library.ts";
import { PROGRAM_HEADER_SIZE } from "./program.ts";
import type { RecordBuffer } from "./record_buffer.ts";

const Status = { WARNING: 1, ERROR: -1, NO_SUCH_DEVICE: -5, PERMISSION_DENIED: -8, PROMISCUOUS_DENIED: -11 } as const;
const DIRECTIONS = { inout: 0, in: 1, out: 2 } as const;
const NANOSECOND_PRECISION = 1;
const SOL_SOCKET = 1;
const SO_ATTACH_FILTER = 26;
const SO_DOMAIN = 39;
const AF_PACKET = 17;
const LINUX_EAGAIN = 11;
/** How libpcap 1.9 and earlier fail when an interface goes down or is deleted. Later ones wait for it themselves. */
const WENT_DOWN = "The interface went down";
/** struct pcap_stat has three counters, and on some systems three more. */
const STAT_WORDS = 6;

interface Activation {
  readonly snapLength: number;
  readonly promiscuous: boolean;
  readonly monitorMode: boolean;
  readonly immediate: boolean;
  readonly bufferSize: number;
  readonly timeoutMilliseconds: number;
  readonly timestampType: string | undefined;
}

/** One pcap_t. Failures are thrown with the device's name and libpcap's words. */
export class PcapHandle implements Disposable {
  readonly name: string;
  readonly #native: NativeLibraries;
  readonly #pcap: NativeLibraries["pcap"];
  readonly #handle: Deno.PointerObject;
  readonly #interfaceIndex: number;
  #isDown = false;

  constructor(native: NativeLibraries, name: string) {
    this.name = name;
    this.#native = native;
    this.#pcap = native.pcap;
    const message = new Uint8Array(MESSAGE_SIZE);
    const handle = native.pcap.pcap_create(cString(name), message);
    if (!handle) throw new Error(textIn(message));
    this.#handle = handle;
    this.#interfaceIndex = native.libc.if_nametoindex(cString(name));
  }

  /** Starts capturing, in nanoseconds if the device can. */
  activate(settings: Activation, warn: (message: string) => void): void {
    const pcap = this.#pcap, handle = this.#handle;
    pcap.pcap_set_snaplen(handle, settings.snapLength);
    pcap.pcap_set_promisc(handle, Number(settings.promiscuous));
    pcap.pcap_set_rfmon(handle, Number(settings.monitorMode));
    pcap.pcap_set_immediate_mode(handle, Number(settings.immediate));
    pcap.pcap_set_buffer_size(handle, settings.bufferSize);
    pcap.pcap_set_timeout(handle, settings.timeoutMilliseconds);
    pcap.pcap_set_tstamp_precision(handle, NANOSECOND_PRECISION);
    if (settings.timestampType !== undefined) this.#setTimestampType(settings.timestampType, warn);

    const status = pcap.pcap_activate(handle);
    if (status < 0) throw new (errorClass(status))(this.#describe(status));
    if (status > 0) warn(this.#describe(status));
  }

  /** Makes {@link PcapHandle.dispatch} return at once when nothing is waiting; false if the device cannot. */
  setNonBlocking(): boolean {
    return this.#pcap.pcap_setnonblock(this.#handle, 1, new Uint8Array(MESSAGE_SIZE)) >= 0;
  }

  get dlt(): number {
    return this.#pcap.pcap_datalink(this.#handle);
  }

  get snapLength(): number {
    return this.#pcap.pcap_snapshot(this.#handle);
  }

  get stampsNanoseconds(): boolean {
    return this.#pcap.pcap_get_tstamp_precision(this.#handle) === NANOSECOND_PRECISION;
  }

  /** Negative if the device has none. */
  get descriptor(): number {
    return this.#pcap.pcap_get_selectable_fd(this.#handle);
  }

  /** Whether it is a network interface on Linux, as opposed to USB, D-Bus, netfilter or another system's device. */
  get isPacketSocket(): boolean {
    if (Deno.build.os !== "linux") return false;
    const domain = new Int32Array(1);
    this.#native.libc.getsockopt(this.descriptor, SOL_SOCKET, SO_DOMAIN, domain, Uint32Array.of(domain.byteLength));
    return domain[0] === AF_PACKET;
  }

  /** Whether it must be read at intervals, as when an interface that is down may yet be deleted. */
  get needsPolling(): boolean {
    return this.#isDown || this.descriptor < 0 || Boolean(this.#pcap.pcap_get_required_select_timeout?.(this.#handle));
  }

  setDlt(dlt: number): void {
    this.#check(this.#pcap.pcap_set_datalink(this.#handle, dlt));
  }

  setDirection(direction: keyof typeof DIRECTIONS): void {
    this.#check(this.#pcap.pcap_setdirection(this.#handle, DIRECTIONS[direction]));
  }

  /** Installs a program through libpcap, which adapts it to the device. */
  setFilter(program: Uint8Array<ArrayBuffer>): void {
    this.#check(this.#pcap.pcap_setfilter(this.#handle, program));
  }

  /** Attaches a program to a Linux socket as it is; false if the kernel refuses it. */
  attachFilter(program: Uint8Array<ArrayBuffer>): boolean {
    const { libc } = this.#native;
    return libc.setsockopt(this.descriptor, SOL_SOCKET, SO_ATTACH_FILTER, program, PROGRAM_HEADER_SIZE) === 0;
  }

  /** Appends up to `limit` waiting packets to the buffer, and says how many. */
  dispatch(limit: number, buffer: RecordBuffer): number {
    const status = this.#pcap.pcap_dispatch(this.#handle, limit, this.#pcap.pcap_dump, buffer.stream);
    if (status > 0) this.#isDown = false;
    else if (status < 0) {
      const message = this.#describe(Status.ERROR);
      if (message.endsWith(WENT_DOWN)) this.#isDown = true;
      // The netfilter devices report an empty socket as an error.
      else if (!message.endsWith(this.#native.text(this.#native.libc.strerror(LINUX_EAGAIN)))) throw new Error(message);
    }
    if (this.#isDown && this.#isDeleted()) throw new Error(`${this.name}: The interface disappeared`);
    return Math.max(0, status);
  }

  /** Waits on another thread for one packet, and appends it to the buffer. */
  async dispatchInBackground(buffer: RecordBuffer): Promise<void> {
    this.#check(await this.#pcap.dispatchInBackground(this.#handle, 1, this.#pcap.pcap_dump, buffer.stream));
  }

  /** Makes a pending {@link PcapHandle.dispatchInBackground} fail soon. */
  breakLoop(): void {
    this.#pcap.pcap_breakloop(this.#handle);
  }

  inject(frame: Uint8Array): void {
    this.#check(this.#pcap.pcap_inject(this.#handle, frame as Uint8Array<ArrayBuffer>, BigInt(frame.length)));
  }

  /** Packets received, dropped by the kernel and dropped by the interface, each modulo 2^32. */
  counters(): Uint32Array | undefined {
    const words = new Uint32Array(STAT_WORDS);
    return this.#pcap.pcap_stats(this.#handle, words) < 0 ? undefined : words;
  }

  dlts(): number[] {
    return this.#list(this.#pcap.pcap_list_datalinks, this.#pcap.pcap_free_datalinks);
  }

  timestampTypes(): { name: string; description: string }[] {
    const pcap = this.#pcap;
    return this.#list(pcap.pcap_list_tstamp_types, pcap.pcap_free_tstamp_types).map((type) => ({
      name: this.#native.text(pcap.pcap_tstamp_type_val_to_name(type)),
      description: this.#native.text(pcap.pcap_tstamp_type_val_to_description(type)),
    }));
  }

  [Symbol.dispose](): void {
    this.#pcap.pcap_close(this.#handle);
  }

  #isDeleted(): boolean {
    const name = new Uint8Array(MESSAGE_SIZE);
    return this.#interfaceIndex > 0 && !this.#native.libc.if_indextoname(this.#interfaceIndex, name);
  }

  #setTimestampType(name: string, warn: (message: string) => void): void {
    const type = this.#pcap.pcap_tstamp_type_name_to_val(cString(name));
    if (type < 0) throw new RangeError(`invalid time stamp type ${name}`);
    const status = this.#pcap.pcap_set_tstamp_type(this.#handle, type);
    if (status < 0) throw new Error(this.#describe(status));
    if (status > 0) warn(`When trying to set timestamp type '${name}' on ${this.#describe(status)}`);
  }

  #list(
    fill: (handle: Deno.PointerValue, list: BigUint64Array<ArrayBuffer>) => number,
    free: (list: Deno.PointerValue) => void,
  ): number[] {
    const address = new BigUint64Array(1);
    const count = this.#check(fill(this.#handle, address));
    const list = Deno.UnsafePointer.create(address[0]);
    if (!list) return [];
    const view = new Deno.UnsafePointerView(list);
    const values = Array.from({ length: count }, (_, index) => view.getInt32(index * Int32Array.BYTES_PER_ELEMENT));
    free(list);
    return values;
  }

  #check(status: number): number {
    if (status < 0) throw new Error(this.#describe(Status.ERROR));
    return status;
  }

  #describe(status: number): string {
    const detail = this.#native.text(this.#pcap.pcap_geterr(this.#handle));
    if (status === Status.ERROR || status === Status.WARNING) return `${this.name}: ${detail}`;
    const summary = this.#native.text(this.#pcap.pcap_statustostr(status));
    // tcpdump repeats itself for a missing device alone.
    const worthAdding = detail !== "" && (detail !== summary || status === Status.NO_SUCH_DEVICE);
    return `${this.name}: ${summary}${worthAdding ? `\n(${detail})` : ""}`;
  }
}

function errorClass(status: number): new (message: string) => Error {
  if (status === Status.NO_SUCH_DEVICE) return Deno.errors.NotFound;
  const denied = status === Status.PERMISSION_DENIED || status === Status.PROMISCUOUS_DENIED;
  return denied ? Deno.errors.PermissionDenied : Error;
}
