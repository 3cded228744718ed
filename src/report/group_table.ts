/** The groups of `--by` as a table for people. */

import type { GroupRow } from "../analysis/groups/groups.ts";
import { TIME_KEY } from "../analysis/groups/intervals.ts";
import type { RowBuffer } from "../output/row_buffer.ts";
import { Table, type TableColumn } from "../output/table.ts";
import { barText } from "./bars.ts";
import { cellText } from "./flow_records.ts";
import { amountText, durationText } from "./units.ts";

function amount(title: string, text: (value: number) => string): TableColumn<GroupRow> {
  const key = title.toLowerCase();
  return { title, isNumeric: true, write: (out, row) => out.unicode(row[key] === null ? "-" : text(Number(row[key]))) };
}

const AMOUNTS = [
  amount("Count", String),
  amount("Failures", String),
  ...["p50", "p95", "p99", "Max"].map((title) => amount(title, durationText)),
  amount("Bytes", (bytes) => amountText(bytes, "B")),
];

const BAR_WIDTH = 24;

interface GroupLayout {
  readonly keys: readonly string[];
  /** The seconds of `--interval`, whose start then comes first. */
  readonly interval?: number;
  /** The amount that is also drawn as a bar. */
  readonly barKey?: string;
}

/** The keys come last, where a long one pushes nothing aside. It yields whenever `out` is worth emptying. */
export function writeGroupTable(
  out: RowBuffer,
  rows: readonly GroupRow[],
  { keys, interval, barKey }: GroupLayout,
): Generator<void> {
  const table = new Table<GroupRow>([
    ...interval === undefined ? [] : [timeColumn(interval)],
    ...AMOUNTS,
    ...barKey === undefined ? [] : [barColumn(barKey, rows)],
    ...keys.map((title): TableColumn<GroupRow> => ({
      title,
      write: (out, row) => out.unicode(cellText(row[title]) || "-"),
    })),
  ]);
  return table.writeTo(out, rows.map((row) => ({ line: table.add(row) })));
}

function timeColumn(interval: number): TableColumn<GroupRow> {
  const unneeded = Number.isInteger(interval) ? /\.\d+Z$/ : /\d{6}Z$/;
  return {
    title: "Time (UTC)",
    write: (out, row) => out.text(String(row[TIME_KEY]).replace("T", " ").replace(unneeded, "")),
  };
}

function barColumn(key: string, rows: readonly GroupRow[]): TableColumn<GroupRow> {
  const largest = rows.reduce((most, row) => Math.max(most, Number(row[key])), 1);
  return { title: " ", write: (out, row) => out.unicode(barText(Number(row[key]) / largest, BAR_WIDTH) || " ") };
}
