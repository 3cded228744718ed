/** `--where`, and every output that is made from fields. They share one dissection, and so one state. */

import { Inspector } from "../../analysis/inspector.ts";
import { limitsReached } from "../../analysis/limits_reached.ts";
import { quietTime, TICK_SECONDS } from "../../analysis/live_clock.ts";
import type { Slots } from "../../connections/slots.ts";
import { FaultCount } from "../../dissect/faults.ts";
import { POSTPONED } from "../../packet/signals.ts";
import { among, type FieldTest } from "../../fields/field.ts";
import type { Batch } from "../../packet/batch.ts";
import type { ProtocolLoader } from "../../protocols/loader.ts";
import { TaskQueue } from "../../savefile/task_queue.ts";
import { PacketSubject } from "../../where/subject.ts";
import { isEager, type Quota, type Sink } from "../sink.ts";
import { warn } from "../terminal.ts";
import type { InspectionOutput, OutputContext, OutputPlan } from "./output.ts";

const WRITE_THRESHOLD = 256 << 10;
/** `--process` may hold packets back for this much longer. */
const PROCESS_WAIT_SECONDS = 1;
const LIMIT_NAMES = {
  maxStreams: "--max-flows",
  fragmentBytes: "--fragment-memory",
  reassemblyBytes: "--reassembly-memory",
};

export class InspectionSink implements Sink {
  readonly #faults = new FaultCount();
  readonly #inspector: Inspector;
  readonly #outputs: InspectionOutput[] = [];
  readonly #queue = new TaskQueue();
  #ticker: ReturnType<typeof setInterval> | undefined;
  #tickFailure: unknown;

  constructor(
    private readonly context: OutputContext,
    private readonly loader: ProtocolLoader,
    private readonly plans: readonly OutputPlan[],
  ) {
    const { dissect, live, usesFastPath, inspect: { limits, fields } } = context.run.settings;
    const { where, processes } = context, isTested = among(where?.fields ?? []);
    const needs = (need: keyof OutputPlan) => plans.some((plan) => plan[need]);
    const wants: FieldTest = (field) => isTested(field) || plans.some(({ wants }) => wants?.(field));
    this.#inspector = new Inspector(context.catalogue, {
      wants,
      annotate: processes?.annotator(wants),
      locates: usesFastPath && plans.every(({ locates }) => locates),
      readsHeaders: usesFastPath && where === undefined && plans.length === 1 ? plans[0].readsHeaders : undefined,
      requests: needs("requests") && ((where ?? fields ?? processes) === undefined || "fields"),
      readsLayerBytes: where?.readsLayerBytes,
      isLive: live,
      allLayers: needs("allLayers"),
      tracking: needs("tracking") || undefined,
      naming: needs("naming"),
      limits,
      budget: context.budget,
      separate: context.run.settings.inspect.separate,
      dissect,
      onFault: this.#faults.note,
    });
  }

  async start(): Promise<void> {
    for (const plan of this.plans) this.#outputs.push(await plan.start(this.#inspector));
    if (this.context.run.settings.live && this.#tables().length > 0) {
      this.#ticker = setInterval(() => this.#tick(), TICK_SECONDS * 1000);
    }
  }

  select(batch: Batch, { skip, limit, size }: Quota): Promise<void> {
    const { records, bytes, count } = batch, { out, run } = this.context;
    const where = run.settings.inspect.selectsRequests ? undefined : this.context.where;
    let index = 0, kept = 0, room = size?.left ?? Infinity;
    // A plain function, so that the hot loop is compiled apart from the waiting.
    const inspectSome = (): boolean => {
      for (; index < count && kept < skip + limit && room > 0; index++) {
        if (out.end >= WRITE_THRESHOLD) return false;
        const record = records[index], inspection = this.#inspector.inspect(record, bytes);
        if (inspection.log.decompressedBytes > 0) this.context.collector.check();
        if (where !== undefined && !where.test(new PacketSubject(inspection.log, this))) continue;
        if (kept < index) [records[index], records[kept]] = [records[kept], record];
        if (++kept <= skip) continue;
        for (const output of this.#outputs) output.take?.(inspection, record);
        if (size !== undefined) room -= size.sizeOf(record);
      }
      return true;
    };
    return this.#queue.add(async () => {
      await this.#loadingAsNeeded(() => this.#writeUntil(inspectSome));
      batch.count = kept;
      this.context.collector.check();
      await this.#catchUp();
      if (isEager(run)) await this.#write();
    });
  }

  /** Most outputs have done everything in {@link InspectionSink.select}. */
  async write(batch: Batch): Promise<void> {
    for (const output of this.#outputs) if (output.write) await output.write(batch);
  }

  flush(): Promise<void> {
    return this.#queue.add(() => this.#write());
  }

  close(failure?: unknown): Promise<void> {
    // The first use of any timer function loads a good deal of Deno.
    if (this.#ticker !== undefined) clearInterval(this.#ticker);
    return this.#queue.add(async () => {
      try {
        for (const slots of this.#tables()) await this.#writeUntil(() => slots.close());
        for (const output of this.#outputs) await output.close?.(() => this.#write(), failure);
      } finally {
        await this.#write();
      }
      this.#warn();
      if (this.#tickFailure) throw this.#tickFailure;
    });
  }

  async #catchUp(): Promise<void> {
    for (const output of this.#outputs) if (output.catchUp) await output.catchUp();
  }

  #tables(): Slots[] {
    return [this.#inspector.tracker?.table, ...this.#outputs].flatMap((owner) => owner?.slots ?? []);
  }

  #tick(): void {
    const { settings } = this.context.run;
    const now = quietTime(settings.keyLogPaths.length > 0) - (settings.process ? PROCESS_WAIT_SECONDS : 0);
    this.#queue.add(async () => {
      for (const clock of [this.#inspector.tracker, ...this.#tables()]) {
        await this.#writeUntil(() => clock?.advance(now) ?? true);
      }
      await this.#catchUp();
      await this.#write();
    }).catch((error) => {
      this.#tickFailure ??= error;
      this.context.run.stop.request();
    });
  }

  /** Does the work again after each packet that is postponed for a protocol. */
  async #loadingAsNeeded(work: () => Promise<void>): Promise<void> {
    for (const { catalogue } = this.context;; catalogue.update()) {
      try {
        return await work();
      } catch (error) {
        if (error !== POSTPONED) throw error;
        await this.loader.loadAskedWithInner();
      }
    }
  }

  async #writeUntil(isDone: () => boolean): Promise<void> {
    while (!isDone()) {
      await this.#write();
      this.context.collector.check();
    }
  }

  async #write(): Promise<void> {
    const { out, run } = this.context;
    if (out.end > 0) await run.terminal.output.write(out.take());
  }

  #warn(): void {
    const reached = limitsReached(this.#tables(), LIMIT_NAMES);
    for (const warning of [...reached, ...this.#faults.warnings()]) warn(this.context.run.terminal, warning);
  }
}
