/** What `--flows` and `--requests` share: `--json`, `--csv`, `--sort` and `--top`. */

import { MAX_RANKED_ROWS, Ranking, textIn } from "../../analysis/flows/ranking.ts";
import type { Cell } from "../../analysis/flows/row.ts";
import { UnknownAttributeError } from "../../fields/errors.ts";
import { writeRow } from "../../output/columns.ts";
import { RecordWriter } from "../../output/json_records.ts";
import { recordCells } from "../../report/flow_records.ts";
import { nearestWord } from "../../text/suggest.ts";
import { warn } from "../terminal.ts";
import type { InspectionOutput, OutputContext } from "./output.ts";

/** About the most memory that ranked records take. */
const RANKING_BYTES = 128 << 20;
const ROWS_AT_ONCE = 256;

type AnyRow = Readonly<Record<string, Cell>>;

export interface RowWriter<Row> extends Pick<InspectionOutput, "close"> {
  /** Gives the function that takes each row as it ends. */
  begin(): (row: Row) => void;
}

/** `verb` is what the option does with the column, for the complaint. */
export function checkColumn(name: string, columns: readonly string[], verb: string): void {
  if (columns.includes(name)) return;
  const nearest = nearestWord(name, columns);
  if (nearest !== undefined) throw new UnknownAttributeError(name, nearest, "column");
  throw new Error(`cannot ${verb} by '${name}' (choose from ${columns.join(", ")})`);
}

/** Writes each row as JSON, CSV or Parquet at once. A row has its keys in the order of `columns`. */
export function recordWriter({ out, run, parquet }: OutputContext, columns: readonly string[]): RowWriter<AnyRow> {
  const add = parquet?.records(columns);
  if (add) return { begin: () => add };
  const records = new RecordWriter(out, columns.length);
  return {
    begin() {
      if (!run.settings.inspect.csv) return (row) => records.write(row);
      writeRow(out, columns, true);
      return (row) => writeRow(out, recordCells(row, columns), true);
    },
  };
}

/** Holds rows back, and gives `writer` the first of them in order at the end. */
export function rankedWriter<Row extends object>(
  { run, budget }: OutputContext,
  writer: RowWriter<Row>,
  compare: (left: Row, right: Row) => number,
): RowWriter<Row> {
  const { top } = run.settings.inspect;
  const ranking = new Ranking(compare, top ?? MAX_RANKED_ROWS, top === undefined ? textIn : undefined);
  budget.reserve(RANKING_BYTES * Math.min(1, ranking.limit / MAX_RANKED_ROWS));
  let write: (row: Row) => void;
  return {
    begin() {
      write = writer.begin();
      return (row) => ranking.add(ranking.admits(row) ? detachedRow(row) : row);
    },
    async close(flush) {
      await writeAll(ranking.rows(), write, flush);
      if (ranking.rest.rows > 0 && top === undefined) {
        warn(run.terminal, `--sort left out ${restText(ranking.rest)}; raise --top`);
      }
    },
  };
}

/** A string that was cut from a longer one keeps all of that alive, and a clone does not. */
function detachedRow<Row extends object>(row: Row): Row {
  const copy = { ...row };
  for (const key in copy) {
    const cell = copy[key];
    // V8 copies a substring of up to 12 characters, so those need no clone.
    if (typeof cell === "string" && cell.length > 12) copy[key] = structuredClone(cell);
  }
  return copy;
}

export async function writeAll<Row>(
  rows: readonly Row[],
  write: (row: Row) => void,
  flush: () => Promise<void>,
): Promise<void> {
  for (const [index, row] of rows.entries()) {
    write(row);
    if (index % ROWS_AT_ONCE === 0) await flush();
  }
}

export function restText({ rows, packets, bytes }: Ranking<object>["rest"]): string {
  return `${rows} more${packets > 0 ? `, with ${packets} packets and ${bytes} bytes` : ""}`;
}
