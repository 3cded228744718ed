/** `--flows`: connections, or groups by any fields, as a table or as records. */

import { ConnectionFlows, FLOW_NEEDS } from "../../analysis/flows/connection_flows.ts";
import { GroupedFlows } from "../../analysis/flows/grouped_flows.ts";
import { byColumn, MAX_RANKED_ROWS } from "../../analysis/flows/ranking.ts";
import {
  type Cell,
  CONNECTION_COLUMNS,
  type ConnectionRow,
  type FlowRow,
  TOTALS_COLUMNS,
} from "../../analysis/flows/row.ts";
import type { Grouping } from "../../analysis/groups/groups.ts";
import { withDefaults } from "../../connections/limits.ts";
import { among } from "../../fields/field.ts";
import type { TableColumn } from "../../output/table.ts";
import { CONNECTION_TABLE, groupTable, withSorted } from "../../report/flow_columns.ts";
import { FlowTable, TABLE_BYTES } from "../../report/flow_table.ts";
import { groupWriter } from "./groups.ts";
import type { OutputContext, OutputPlan } from "./output.ts";
import { checkColumn, rankedWriter, recordWriter, restText, type RowWriter } from "./records.ts";

/** With the key `host`, a flow counts once for each of its ends. */
const FLOW_GROUPING: Grouping<ConnectionRow> = {
  keys: [...CONNECTION_COLUMNS.filter((column) => column !== "bytes"), "host"],
  defaultSort: "bytes",
  timeOf: ({ first }) => first,
  keysOf(row: ConnectionRow & FlowRow, names) {
    const keyWith = (host: Cell) => names.map((name) => name === "host" ? host : row[name]);
    const hasTwoHosts = names.includes("host") && String(row.src) !== String(row.dst);
    return hasTwoHosts ? [keyWith(row.src), keyWith(row.dst)] : [keyWith(row.src)];
  },
  measure: ({ state, duration, bytes }) => ({
    hasFailed: state === "reset" || state === "syn_sent",
    seconds: duration,
    bytes,
  }),
};

export function flowsPlan(context: OutputContext): OutputPlan {
  const { flows: names = [], limits, ranks, sort, by } = context.run.settings.inspect;
  if (names.length === 0) {
    const { processes } = context, columns = [...CONNECTION_COLUMNS, ...processes?.columns ?? []];
    const writer = by
      ? groupWriter(context, by, processes?.grouping(FLOW_GROUPING) ?? FLOW_GROUPING)
      : flowWriter(context, columns, processes ? [...CONNECTION_TABLE, processes.tableColumn] : CONNECTION_TABLE);
    return {
      ...FLOW_NEEDS,
      locates: true,
      start({ tracker }) {
        const write = writer.begin(), owners = processes?.flows(tracker!.table);
        const flows = new ConnectionFlows(tracker!, (row, slot) => write(owners?.addToRow(row, slot) ?? row));
        if (!ranks) flows.endWhenIdle();
        return {
          take(inspection) {
            flows.add(inspection);
            owners?.take(inspection);
          },
          close: writer.close,
        };
      },
    };
  }
  const fields = names.map((name) => context.catalogue.get(name));
  const writer = flowWriter(context, [...names, ...TOTALS_COLUMNS, "ended"], groupTable(names));
  // In a ranking, one value should make one row, however long it was silent.
  const idleTimes = ranks ? { idleSeconds: Infinity, tcpIdleSeconds: Infinity } : {};
  return {
    wants: among(fields),
    start() {
      const flows = new GroupedFlows(
        { fields, names, sort },
        withDefaults({ ...idleTimes, ...limits }, false, context.budget),
        writer.begin(),
      );
      return { slots: flows.slots, take: ({ log }) => flows.add(log), close: writer.close };
    },
  };
}

function flowWriter<Row extends FlowRow>(
  context: OutputContext,
  columns: readonly string[],
  tableColumns: readonly TableColumn<Row>[],
): RowWriter<Row> {
  const { json, csv, sort = "bytes", top, ranks } = context.run.settings.inspect;
  checkColumn(sort, columns, "sort");
  if (json || csv || context.parquet) {
    const writer = recordWriter(context, columns);
    return ranks ? rankedWriter<Row>(context, writer, byColumn(sort)) : writer;
  }
  const table = new FlowTable(withSorted(tableColumns, sort), sort, top);
  context.budget.reserve(TABLE_BYTES * Math.min(1, (top ?? Infinity) / MAX_RANKED_ROWS));
  return {
    begin: () => (row) => table.add(row),
    async close(flush) {
      for (const _ of table.writeTo(context.out)) await flush();
      if (table.rest.rows > 0 && top === undefined) context.out.text(`and ${restText(table.rest)}\n`);
    },
  };
}
