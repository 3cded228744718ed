/** Leads a capture through one inspector for the library's functions, as `cli/inspect/sink.ts` does for the program. */

import { type Inspection, Inspector } from "../../analysis/inspector.ts";
import { HelloFinder } from "../../analysis/keys/hello_finder.ts";
import { waitingForKeys } from "../../analysis/keys/waiting.ts";
import { limitsReached } from "../../analysis/limits_reached.ts";
import { quietTime, TICK_SECONDS } from "../../analysis/live_clock.ts";
import type { InspectorOptions } from "../../analysis/needs.ts";
import type { Slots } from "../../connections/slots.ts";
import { FaultCount } from "../../dissect/faults.ts";
import type { Catalogue } from "../../fields/catalogue.ts";
import { among, type Field } from "../../fields/field.ts";
import type { PacketLog } from "../../fields/log.ts";
import { BatchFilter } from "../../filter/mod.ts";
import type { LiveCapture } from "../../live/capture.ts";
import type { Batch } from "../../packet/batch.ts";
import { Prefetch } from "../../packet/prefetch.ts";
import { applyPortRules, type PortRule } from "../../protocols/decode_as.ts";
import { type CompiledWhere, compileWhere } from "../../where/compile.ts";
import { PacketSubject } from "../../where/subject.ts";
import { Decoding } from "./decoding.ts";
import { batchesOf, type CaptureInput } from "./input.ts";
import { type AnalysisOptions, checkOptions } from "./options.ts";

const MAX_PORT = 0xffff;

/** What a function does with the capture. */
export interface Consumer {
  /** Flows of its own, which expire along with connections. */
  readonly slots?: Slots;
  take?(inspection: Inspection): void;
  /** Called when time has passed without a packet. */
  tick?(): void;
  /** Called with the error that has cut the input short, before the connections end. */
  fail?(error: unknown): void;
  warnings?(): string[];
}

export class Analysis {
  readonly catalogue: Catalogue;
  readonly where: CompiledWhere | undefined;
  readonly #decoding: Decoding;
  readonly #live: LiveCapture | undefined;
  readonly #faults = new FaultCount();
  /** The latest warning of each kind. */
  readonly #warned = new Map<string, string>();

  private constructor(private readonly input: CaptureInput, private readonly options: AnalysisOptions) {
    this.#decoding = new Decoding(options, options.decodeAs !== undefined);
    this.catalogue = this.#decoding.catalogue;
    this.where = options.where === undefined ? undefined : compileWhere(options.where, this.catalogue);
    this.#live = "statistics" in Object(input) ? input as LiveCapture : undefined;
  }

  /** `ownKeys` are the options that only the calling function has. */
  static async open(input: CaptureInput, options: AnalysisOptions, ownKeys: readonly string[]): Promise<Analysis> {
    checkOptions(options, ownKeys);
    const analysis = new Analysis(input, options);
    await applyPortRules(analysis.catalogue.tables, Object.entries(options.decodeAs ?? {}).map(portRule));
    for (const file of analysis.#decoding.keyLogFiles) await file.load(analysis.#live !== undefined);
    return analysis;
  }

  /** Makes the inspector, which records `fields` and those of `where`. */
  inspector(needs: InspectorOptions, fields: readonly Field[] = []): Inspector {
    const named = [...this.where?.fields ?? [], ...fields], isNamed = among(named), { options } = this;
    const ofRequests = named.find(({ protocol }) => protocol === "request");
    if (ofRequests && !needs.requests) {
      throw new TypeError(`${ofRequests.name} is a key of requests, so it needs requests()`);
    }
    return new Inspector(this.catalogue, {
      ...needs,
      wants: (field) => isNamed(field) || needs.wants?.(field) === true,
      requests: needs.requests && (named.length === 0 || "fields"),
      readsLayerBytes: this.where?.readsLayerBytes,
      isLive: this.#live !== undefined,
      limits: options,
      separate: options.separate?.length ? options.separate : undefined,
      dissect: this.#decoding.dissect,
      onFault: this.#faults.note,
    });
  }

  /** Whether a packet passes `where`. */
  selects(log: PacketLog): boolean {
    return this.where === undefined || this.where.test(new PacketSubject(log, this));
  }

  /** Pauses wherever there may be new results. After a fault in the input, it ends every connection before it throws. */
  async *steps(inspector: Inspector, consumer: Consumer): AsyncGenerator<void, void> {
    const { tracker } = inspector,
      tables = [tracker?.table.slots, consumer.slots].filter((slots) => slots !== undefined);
    const { keyLog, keyLogFiles } = this.#decoding;
    const warn = (isLast: boolean) => this.#warn([...limitsReached(tables), ...consumer.warnings?.() ?? []], isLast);
    let failure: { error: unknown } | undefined;
    try {
      for await (const batch of this.#batches((error) => failure = { error })) {
        if (batch === undefined) {
          const now = quietTime(keyLogFiles.length > 0);
          for (const clock of [tracker, ...tables]) while (clock?.advance(now) === false) yield;
          consumer.tick?.();
        } else {
          for (const text of batch.keyLogs) keyLog.addText(text);
          inspectAll(batch, inspector, consumer);
        }
        if (this.#live !== undefined) warn(false);
        yield;
      }
      if (failure) consumer.fail?.(failure.error);
      for (const slots of tables) while (!slots.close()) yield;
      yield;
    } finally {
      warn(true);
    }
    if (failure) throw failure.error;
  }

  /** Gives undefined in place of a batch when a live capture is silent. */
  async *#batches(onFailure: (error: unknown) => void): AsyncGenerator<Batch | undefined> {
    const { keyLog: secrets, keyLogFiles } = this.#decoding, { filter } = this.options;
    let batches = batchesOf(this.input);
    if (filter !== undefined) batches = filtered(batches, new BatchFilter(filter));
    try {
      if (this.#live === undefined) return yield* batches;
      if (keyLogFiles.length > 0) {
        const readMore = () => keyLogFiles.forEach((file) => file.readMore()), hellos = await HelloFinder.load();
        batches = waitingForKeys(batches, { secrets, readMore, hellos });
      }
      const reader = new Prefetch(batches);
      while (!reader.isOver) {
        const batch = await reader.next(TICK_SECONDS);
        if (batch !== undefined || !reader.isOver) yield batch;
      }
      if (reader.failure) throw reader.failure.error;
    } catch (error) {
      onFailure(error);
    }
  }

  /** A live capture may never end, so there each kind of warning also comes when it is first due. */
  #warn(limits: readonly string[], isLast: boolean): void {
    const { keyLog, warn } = this.#decoding, counts = isLast ? this.#live?.statistics() : undefined;
    const dropped = counts ? counts.droppedByKernel + counts.droppedByInterface : 0;
    const drops = dropped > 0 ? [`packets that the kernel or the interface dropped: ${dropped}`] : [];
    for (const warning of [...limits, ...this.#faults.warnings(), ...keyLog.warnings(), ...drops]) {
      const kind = warning.split(/\b\d/, 1)[0], before = this.#warned.get(kind);
      if (before === warning || (before !== undefined && !isLast)) continue;
      this.#warned.set(kind, warning);
      warn(warning);
    }
  }
}

/** A plain function, so that the hot loop is compiled apart from the waiting. */
function inspectAll({ records, bytes, count }: Batch, inspector: Inspector, consumer: Consumer): void {
  for (let index = 0; index < count; index++) {
    const inspection = inspector.inspect(records[index], bytes);
    consumer.take?.(inspection);
  }
}

async function* filtered(batches: AsyncIterable<Batch>, filter: BatchFilter): AsyncGenerator<Batch> {
  for await (const batch of batches) {
    filter.apply(batch);
    yield batch;
  }
  filter.countUndirected();
}

function portRule([place, name]: [string, string]): PortRule {
  const [, transport, port] = /^(tcp|udp):(\d+)$/.exec(place) ?? [];
  if (!(Number(port) <= MAX_PORT)) throw new TypeError(`a key of decodeAs is such as "tcp:7000", not "${place}"`);
  return { transport: transport as PortRule["transport"], port: Number(port), name };
}
