import { ConnectionFlows, FLOW_NEEDS } from "../../analysis/flows/connection_flows.ts";
import { GroupedFlows } from "../../analysis/flows/grouped_flows.ts";
import type { FlowRow } from "../../analysis/flows/row.ts";
import { withDefaults } from "../../connections/limits.ts";
import { Analysis } from "./analysis.ts";
import type { CaptureInput } from "./input.ts";
import type { AnalysisOptions } from "./options.ts";
import { type FlowRecord, type FlowTotals, type JsonValue, recordOf } from "./records.ts";

/** Makes {@link flows} count groups of packets in place of connections. */
export interface GroupedFlowOptions<Name extends string = string> extends AnalysisOptions {
  /** The fields whose values the packets of a group share, as in `--flows=NAMES`. */
  readonly fields: readonly Name[];
}

/** Each group of packets with the same values of some fields, as it ends or falls idle. */
export function flows<const Name extends string>(
  source: CaptureInput,
  options: GroupedFlowOptions<Name>,
): AsyncGenerator<FlowTotals & Readonly<Record<Name, JsonValue>>, void>;
/**
 * Each connection of a capture, as it ends or falls idle. The records are those of `--flows --json`, and count the
 * packets that pass `where`.
 *
 * ```ts
 * import { flows } from "@wiredump/wiredump";
 *
 * for await (const flow of flows("testdata/sample.pcap", { where: "tcp" })) {
 *   console.log(flow.src, flow.dst, flow.application, flow.bytes, flow.retransmissions);
 * }
 * ```
 */
export function flows(source: CaptureInput, options?: AnalysisOptions): AsyncGenerator<FlowRecord, void>;
export async function* flows(
  source: CaptureInput,
  options: Partial<GroupedFlowOptions> = {},
): AsyncGenerator<FlowTotals, void> {
  const analysis = await Analysis.open(source, options, ["fields"]), names = [...new Set(options.fields)];
  const ready: FlowTotals[] = [], emit = (row: FlowRow) => void ready.push(recordOf(row));
  const steps = names.length === 0 ? countConnections(analysis, emit) : countGroups(analysis, names, options, emit);
  for await (const _ of steps) for (const record of ready.splice(0)) yield record;
}

function countConnections(analysis: Analysis, emit: (row: FlowRow) => void): AsyncIterable<void> {
  const inspector = analysis.inspector({ ...FLOW_NEEDS, locates: true });
  const table = new ConnectionFlows(inspector.tracker!, emit);
  table.endWhenIdle();
  return analysis.steps(inspector, { take: (inspection) => analysis.selects(inspection.log) && table.add(inspection) });
}

function countGroups(
  analysis: Analysis,
  names: readonly string[],
  limits: AnalysisOptions,
  emit: (row: FlowRow) => void,
): AsyncIterable<void> {
  const fields = names.map((name) => analysis.catalogue.get(name));
  const table = new GroupedFlows({ fields, names }, withDefaults(limits), emit);
  return analysis.steps(analysis.inspector({}, fields), {
    slots: table.slots,
    take: ({ log }) => analysis.selects(log) && table.add(log),
  });
}
