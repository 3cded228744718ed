/** `--flows`: conversations, or groups by any fields, as a table or as records. */

import { CONVERSATION_NEEDS, ConversationFlows } from "../../analysis/flows/conversation_flows.ts";
import { GroupedFlows } from "../../analysis/flows/grouped_flows.ts";
import { byColumn, MAX_RANKED_ROWS, Ranking } from "../../analysis/flows/ranking.ts";
import { CONVERSATION_COLUMNS, type ConversationRow, type FlowRow, TOTALS_COLUMNS } from "../../analysis/flows/row.ts";
import { withDefaults } from "../../analysis/limits.ts";
import { UnknownAttributeError } from "../../fields/errors.ts";
import { among } from "../../fields/field.ts";
import { writeRow } from "../../output/columns.ts";
import { RecordWriter } from "../../output/json.ts";
import type { RowBuffer } from "../../output/row_buffer.ts";
import { writeConversationTable, writeGroupTable } from "../../report/flow_table.ts";
import { recordCells } from "../../report/flow_records.ts";
import { nearestWord } from "../../text/suggest.ts";
import { warn } from "../terminal.ts";
import type { OutputContext, OutputPlan } from "./output.ts";

export function flowsPlan(context: OutputContext): OutputPlan {
  const { flows: names = [], limits, ranksFlows } = context.run.settings.inspect;
  if (names.length === 0) {
    const writer = new FlowWriter<ConversationRow>(context, CONVERSATION_COLUMNS, writeConversationTable);
    return {
      ...CONVERSATION_NEEDS,
      sightingsOnly: true,
      start(inspector) {
        const flows = new ConversationFlows(inspector, writer.begin());
        return { take: (inspection) => flows.add(inspection), close: () => writer.close() };
      },
    };
  }
  const fields = names.map((name) => context.catalogue.get(name));
  const columns = [...names, ...TOTALS_COLUMNS, "ended"];
  const writer = new FlowWriter(context, columns, (out, rows) => writeGroupTable(out, rows, names));
  // In a ranking, one value should make one row, however long it was silent.
  const patience = ranksFlows ? { idleSeconds: Infinity, tcpIdleSeconds: Infinity } : {};
  return {
    wants: among(fields),
    start() {
      const flows = new GroupedFlows({ fields, names }, withDefaults({ ...patience, ...limits }), writer.begin());
      return { slots: flows.slots, take: ({ log }) => flows.add(log), close: () => writer.close() };
    },
  };
}

/** A row has its keys in the order of `columns`. */
class FlowWriter<Row extends FlowRow> {
  readonly #ranking: Ranking<Row> | undefined;
  readonly #records: RecordWriter;

  constructor(
    private readonly context: OutputContext,
    private readonly columns: readonly string[],
    private readonly writeTable: (out: RowBuffer, rows: readonly Row[]) => void,
  ) {
    const { ranksFlows, sort = "bytes", top = MAX_RANKED_ROWS } = context.run.settings.inspect;
    if (!columns.includes(sort)) {
      const nearest = nearestWord(sort, columns);
      if (nearest !== undefined) throw new UnknownAttributeError(sort, nearest, "column");
      throw new Error(`cannot sort by '${sort}' (choose from ${columns.join(", ")})`);
    }
    this.#records = new RecordWriter(context.out, columns);
    this.#ranking = ranksFlows ? new Ranking<Row>(byColumn(sort), top) : undefined;
  }

  /** Gives the function that takes each flow as it ends. */
  begin(): (row: Row) => void {
    if (this.context.run.settings.inspect.csv) writeRow(this.context.out, this.columns, true);
    return (row) => this.#ranking ? this.#ranking.add(row) : this.#writeRecord(row);
  }

  close(): void {
    if (this.#ranking === undefined) return;
    const { out, run } = this.context, { json, csv, top } = run.settings.inspect;
    const rows = this.#ranking.rows(), { flows, packets, bytes } = this.#ranking.rest;
    const rest = `${flows} more, with ${packets} packets and ${bytes} bytes`;
    if (json || csv) {
      for (const row of rows) this.#writeRecord(row);
      if (flows > 0 && top === undefined) warn(run.terminal, `--sort left out ${rest}; raise --top`);
      return;
    }
    this.writeTable(out, rows);
    if (flows > 0 && top === undefined) out.text(`and ${rest}\n`);
  }

  #writeRecord(row: Row): void {
    const { out, run } = this.context;
    if (run.settings.inspect.csv) writeRow(out, recordCells(row, this.columns), true);
    else this.#records.write(Object.values(row));
  }
}
