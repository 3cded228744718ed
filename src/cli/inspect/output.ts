import type { Cell } from "../../analysis/flows/row.ts";
import type { Inspection, Inspector } from "../../analysis/inspector.ts";
import type { InspectorOptions } from "../../analysis/needs.ts";
import type { Slots } from "../../connections/slots.ts";
import type { MemoryBudget } from "../../connections/memory_budget.ts";
import type { Catalogue } from "../../fields/catalogue.ts";
import type { PacketLog } from "../../fields/log.ts";
import type { RowBuffer } from "../../output/row_buffer.ts";
import type { Batch, PacketRecord } from "../../packet/batch.ts";
import type { CompiledWhere } from "../../where/compile.ts";
import type { Collector } from "../collector.ts";
import type { Run } from "../sink.ts";
import type { ProcessOutputs } from "./processes.ts";

/** What an output is made from. Everything for standard output goes into `out`. */
export interface OutputContext {
  readonly run: Run;
  readonly catalogue: Catalogue;
  /** An output that holds rows back sets their memory aside here, before the first packet. */
  readonly budget: MemoryBudget;
  readonly collector: Collector;
  readonly out: RowBuffer;
  readonly where: CompiledWhere | undefined;
  /** With `--process`, or where a field or key of processes is named. */
  readonly processes: ProcessOutputs | undefined;
  /** With `--parquet`. */
  readonly parquet?: RecordFile;
}

/** Takes rows in place of `out`. An output declares its columns with `records` or `fields`, before anything starts. */
export interface RecordFile {
  records(keys: readonly string[]): (row: Readonly<Record<string, Cell>>) => void;
  fields(names: readonly string[]): (log: PacketLog) => void;
  around(plan: OutputPlan): OutputPlan;
}

/** What an output needs of each packet (by default no field), and how to start it once an inspector provides that. */
export interface OutputPlan
  extends
    Pick<InspectorOptions, "wants" | "allLayers" | "tracking" | "naming" | "locates" | "readsHeaders" | "requests"> {
  start(inspector: Inspector): InspectionOutput | Promise<InspectionOutput>;
}

export interface InspectionOutput {
  /** Flows of its own, which expire along with connections. */
  readonly slots?: Slots;
  /** Takes a packet that has passed every filter. */
  take?(inspection: Inspection, record: PacketRecord): void;
  /** Gets the packets that it has just taken, whole. */
  write?(batch: Batch): Promise<void>;
  /** Does what had to wait for the end of a batch. */
  catchUp?(): Promise<void>;
  /** Called after every flow has ended. `flush` writes what is in `out`, and `failure` is what cut the run short. */
  close?(flush: () => Promise<void>, failure?: unknown): void | Promise<void>;
}
