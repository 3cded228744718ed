/** Flows as a table for people. */

import { type ConversationRow, type FlowRow, TROUBLE_COLUMNS } from "../analysis/flows/row.ts";
import type { RowBuffer } from "../output/row_buffer.ts";
import { cellText } from "./flow_records.ts";

interface Column<Row> {
  readonly title: string;
  readonly isNumeric?: boolean;
  text(row: Row): string;
}

const GAP = 2, NOTHING = "-", LINE_FEED = 0x0a;
/** A longer cell pushes its own row to the right, and no other. */
const MAX_WIDTH = 48;
const DATE_LENGTH = "2024-01-01".length, TO_MILLISECONDS = "2024-01-01T00:00:00.000".length;
const TROUBLE_WORDS = ["retransmitted", "out of order", "zero window", "reset"];

export function writeConversationTable(out: RowBuffer, rows: readonly ConversationRow[]): void {
  writeTable<ConversationRow>(out, rows, [
    { title: "Proto", text: (row) => row.protocol },
    { title: "Stream", isNumeric: true, text: (row) => cellText(row.stream) },
    { title: "Source", text: (row) => endpointText(row.src, row.srcport) },
    { title: "Destination", text: (row) => endpointText(row.dst, row.dstport) },
    ...totalsColumns(rows),
    { title: "Application", text: (row) => cellText(row.application) },
    { title: "Name", text: (row) => cellText(row.name) },
    { title: "Trouble", text: troubleText },
  ]);
}

export function writeGroupTable(out: RowBuffer, rows: readonly FlowRow[], names: readonly string[]): void {
  const keys = names.map((title) => ({ title, text: (row: FlowRow) => cellText(row[title]) || NOTHING }));
  writeTable(out, rows, [...keys, ...totalsColumns(rows)]);
}

export function endpointText(address: string | null, port: number | null): string {
  if (address === null || port === null) return address ?? "";
  return address.includes(":") ? `[${address}]:${port}` : `${address}:${port}`;
}

export function troubleText(row: ConversationRow): string {
  if (row.state === null) return "";
  const counts = TROUBLE_COLUMNS.flatMap((column, index) =>
    row[column] ? `${row[column]} ${TROUBLE_WORDS[index]}` : []
  );
  return [...row.state === "syn_sent" ? ["unanswered"] : [], ...counts].join(", ");
}

/** The date is shown only if the rows differ in it. */
function totalsColumns(rows: readonly FlowRow[]): Column<FlowRow>[] {
  const date = rows.at(0)?.first.slice(0, DATE_LENGTH) ?? "",
    isOneDay = rows.every(({ first }) => first.startsWith(date));
  return [
    { title: "Packets", isNumeric: true, text: (row) => String(row.packets) },
    { title: "Bytes", isNumeric: true, text: (row) => String(row.bytes) },
    { title: "First (UTC)", text: (row) => row.first.slice(isOneDay ? DATE_LENGTH + 1 : 0, TO_MILLISECONDS) },
    { title: "Seconds", isNumeric: true, text: (row) => row.duration.toFixed(3) },
  ];
}

/** Columns that are empty throughout are left out. */
function writeTable<Row>(out: RowBuffer, rows: readonly Row[], columns: readonly Column<Row>[]): void {
  const shown = columns.map(({ title, isNumeric = false, text }) => {
    const cells = rows.map(text), widest = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    return { title, isNumeric, cells, widest, width: Math.min(MAX_WIDTH, Math.max(widest, title.length)) };
  }).filter(({ widest }) => rows.length === 0 || widest > 0);
  const writeLine = (line: number): void => {
    let owed = 0;
    for (const { title, isNumeric, cells, width } of shown) {
      const cell = line === 0 ? title : cells[line - 1] || NOTHING, padding = Math.max(0, width - cell.length);
      out.spaces(isNumeric ? owed + padding : owed).unicode(cell);
      owed = isNumeric ? GAP : GAP + padding;
    }
    out.char(LINE_FEED);
  };
  for (let line = 0; line <= rows.length; line++) writeLine(line);
}
