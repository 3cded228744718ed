import { PacketRecord } from "../packet/batch.ts";
import type { Bytes } from "./bytes.ts";
import type { UntypedFields } from "./fields.ts";
import { dumpHex, dumpHexAndAscii } from "../text/hex_dump.ts";
import { type Decoration, LineWriter, Style, type TemplateValue } from "./line_writer.ts";
import type { DissectOptions } from "./options.ts";
import type { AnyProtocol, Protocol } from "./protocol.ts";
import { TOO_DEEP, TOO_LARGE, TRUNCATED } from "../packet/signals.ts";
import type { RunState } from "./state.ts";
import type { Tables } from "./tables.ts";

/** The most layers, and structures nested within them, that may be open at once. */
const MAX_DEPTH = 32;
/** A packet may open one for each of its bytes, and this many more. Only reading bytes over and over needs more. */
const SPARE_OPENINGS = 256;

export type LayerProblem = "truncated" | "invalid";

/** Takes the layers and fields of a packet in place of its text. */
export interface LayerRecorder {
  /** Whether the open layer belongs to another packet, which this one quotes. */
  readonly isQuoted: boolean;
  /** Whether the run wants any field of the open layer. */
  readonly wantsFields: boolean;
  /** Opens a layer, and gives the functions that record its fields, or nothing if it is to be skipped. */
  enter(protocol: AnyProtocol, data: Bytes, context: unknown): UntypedFields | undefined;
  leave(): void;
  /** Whether the run wants the protocol's layer, or any of its fields. */
  wants(protocol: AnyProtocol): boolean;
  /** Gives a function that closes every layer opened from now on. */
  checkpoint(): () => void;
  /** Notes a problem of the open layer. */
  flag(problem: LayerProblem): void;
  /** Notes where the open layer's payload lies. */
  payload(data: Bytes): void;
  /** See {@link Emitter.defer}. */
  defer(carried: AnyProtocol | undefined): boolean;
  /** See {@link Emitter.countDecompressed}. */
  countDecompressed(length: number): boolean;
}

/** What every dissector talks to, as `out`: it takes text, runs inner protocols, and holds the run's state. */
export class Emitter extends LineWriter {
  /** How many times `-v` was given. When recording fields, the most that makes a difference. */
  verbosity: number;
  /** Whether fields are being recorded. Guard with it any work that only fields need. */
  readonly recording: boolean;
  /** Whether {@link Emitter.decodes} can be true. */
  readonly decodesMore: boolean;
  /** The packet being dissected. */
  packet: PacketRecord = new PacketRecord();
  /** The name in `[|label]`. Each protocol sets it on entry and, as in tcpdump, it stays set afterwards. */
  label = "";
  #depth = 0;
  #openingsLeft = SPARE_OPENINGS;
  #recorder: LayerRecorder | undefined;
  /** The run's own recorder, which counts decompressed bytes even while it is swapped out. */
  readonly #counter: LayerRecorder | undefined;
  readonly #states = new Map<RunState<unknown>, unknown>();
  #lastKey: RunState<unknown> | undefined;
  #lastState: unknown;

  /** With a `recorder`, fields go to it and no text is made. */
  constructor(
    readonly tables: Tables,
    public options: DissectOptions,
    { recorder, ...decoration }: Decoration & { readonly recorder?: LayerRecorder } = {},
  ) {
    super(recorder === undefined, decoration);
    this.verbosity = options.verbosity;
    this.recording = recorder !== undefined;
    this.decodesMore = this.recording || options.decode.length > 0;
    this.#recorder = this.#counter = recorder;
  }

  /** Whether fields are being recorded of a packet that another one quotes. */
  get isQuoted(): boolean {
    return this.#recorder?.isQuoted ?? false;
  }

  /** Whether any field of the current layer is being recorded. Guard with it a loop that only reports fields. */
  get recordsFields(): boolean {
    return this.#recorder?.wantsFields ?? false;
  }

  /** Puts another recorder in place, or none, and returns the one before. It does not make the run print. */
  swapRecorder(recorder: LayerRecorder | undefined): LayerRecorder | undefined {
    const before = this.#recorder;
    this.#recorder = recorder;
    return before;
  }

  /** `size` is how many bytes are to be dissected. */
  beginPacket(packet: PacketRecord, size: number): void {
    this.packet = packet;
    this.packetStart = this.end;
    this.#depth = 0;
    this.#openingsLeft = size + SPARE_OPENINGS;
  }

  /** Allows for `size` more bytes than the packet's own, such as a reassembled message. Returns the depth so far. */
  beginPart(size: number): number {
    this.#openingsLeft = Math.max(0, this.#openingsLeft) + size + 1;
    return this.#depth;
  }

  /** Goes on as if that many layers were open, of which the innermost has this label. */
  assumeLayers(count: number, label: string): void {
    this.#depth = count;
    this.label = label;
  }

  /** Runs a protocol on `data`, as a layer inside the current one. */
  dissect<Result>(protocol: Protocol<void, Result>, data: Bytes): Result;
  dissect<Context, Result>(protocol: Protocol<Context, Result>, data: Bytes, context: Context): Result;
  dissect<Result>(protocol: Protocol<unknown, Result>, data: Bytes, context?: unknown): Result {
    this.#open();
    this.label = protocol.label;
    const result = this.#recorder === undefined
      ? protocol.dissector(data, this, protocol.ignoredFields, context)
      : this.#record(this.#recorder, protocol, data, context);
    this.#depth--;
    return result;
  }

  /** Runs one level of a structure that can contain itself, under the same limits as layers. */
  nest<Result>(body: () => Result): Result {
    this.#open();
    const result = body();
    this.#depth--;
    return result;
  }

  /** Runs `body` on the first bytes of some other packet. Where those run out, only that packet ends. */
  sample(body: () => void): void {
    const depth = this.#depth, { label } = this, unwind = this.#recorder?.checkpoint();
    try {
      body();
    } catch (error) {
      if (error !== TRUNCATED) throw error;
      this.truncated();
      unwind?.();
      this.#depth = depth;
    }
    this.label = label;
  }

  /** Runs `body` under other options, for a quoted packet that is printed in less detail. */
  withOptions(changes: Partial<DissectOptions>, body: () => void): void {
    const { options } = this;
    this.options = { ...options, ...changes };
    this.verbosity = this.options.verbosity;
    try {
      body();
    } finally {
      this.options = options;
      this.verbosity = options.verbosity;
    }
  }

  /** Says where this layer's payload lies. Without it, the payload is the first inner layer. */
  payload(data: Bytes): Bytes {
    this.#recorder?.payload(data);
    return data;
  }

  /**
   * For TCP, and for UDP with the protocol that it carries: whether the payload is left until the packet's connection
   * has been found. That is so in runs that read streams.
   */
  defer(carried?: AnyProtocol): boolean {
    return this.#recorder !== undefined && this.#recorder.defer(carried);
  }

  /** Counts bytes that decompression has made, which layers keep until the packet ends. False once they are too many. */
  countDecompressed(length: number): boolean {
    return this.#counter?.countDecompressed(length) ?? true;
  }

  /** Prints ` [|label]` and carries on, where tcpdump lets the outer layers finish. A failed read ends the packet. */
  truncated(label: string = this.label): void {
    this.flag("truncated").problem` [|${label}]`;
  }

  /** Prints ` (invalid)`, or the protocol's own words for it: the bytes are there, but they break its rules. */
  invalid(message: string = " (invalid)"): void {
    this.flag("invalid").style(Style.PROBLEM).text(message).style(Style.PLAIN);
  }

  /** Prints a template about something wrong, such as a checksum. It stands out in colour. */
  problem(literals: TemplateStringsArray, ...values: TemplateValue[]): void {
    this.style(Style.PROBLEM).print(literals, ...values);
    this.style(Style.PLAIN);
  }

  /** Notes a problem of the current layer without printing. */
  flag(problem: LayerProblem): this {
    this.#recorder?.flag(problem);
    return this;
  }

  /** Dumps the captured part of `data` in hexadecimal, each line after `indent`. */
  hexDump(data: Bytes, indent: string): void {
    if (this.printing) dumpHex(this, data.capturedBytes(), indent);
  }

  /** Dumps the captured part of `data` in hexadecimal and ASCII, each line after `indent`. */
  hexAsciiDump(data: Bytes, indent: string = "\n\t"): void {
    if (this.printing) dumpHexAndAscii(this, data.capturedBytes(), indent);
  }

  /** Dumps a payload that no protocol claims, unless the run is quiet or dumps whole packets anyway. */
  undecoded(data: Bytes): void {
    const { quiet, hexDump, hexAsciiDump } = this.options;
    if (!quiet && hexDump + hexAsciiDump === 0) this.hexAsciiDump(data);
  }

  /** Whether anything of an inner protocol is being recorded. Guard with it any work that only its layer needs. */
  records(protocol: AnyProtocol): boolean {
    return this.#recorder?.wants(protocol) === true;
  }

  /** Whether to decode a protocol that tcpdump does not print: always for fields, and with `--decode` for text. */
  decodes(name: string): boolean {
    const { decode } = this.options;
    return this.recording || (this.decodesMore && (decode.includes(name) || decode.includes("all")));
  }

  /** This run's copy of some state that outlasts a packet. */
  state<State>(key: RunState<State>): State {
    if (key !== this.#lastKey) this.#lookUpState(key);
    return this.#lastState as State;
  }

  /** Drops all such state, so that the next packet is read as if it were the first. */
  forget(): void {
    if (this.#states.size > 0) this.#states.clear();
    this.#lastKey = this.#lastState = undefined;
  }

  #open(): void {
    if (++this.#depth > MAX_DEPTH) throw TOO_DEEP;
    if (--this.#openingsLeft < 0) throw TOO_LARGE;
  }

  #lookUpState(key: RunState<unknown>): void {
    if (!this.#states.has(key)) this.#states.set(key, key.create());
    this.#lastKey = key;
    this.#lastState = this.#states.get(key);
  }

  #record<Result>(recorder: LayerRecorder, protocol: Protocol<unknown, Result>, data: Bytes, context: unknown): Result {
    const field = recorder.enter(protocol, data, context);
    // Only protocols that carry nothing are skipped, and those have no result.
    if (field === undefined) return undefined as Result;
    const result = protocol.dissector(data, this, field, context);
    recorder.leave();
    return result;
  }
}
