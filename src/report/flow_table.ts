/** Flows as a table for people. */

import { type ConversationRow, type FlowRow, TROUBLE_COLUMNS } from "../analysis/flows/row.ts";
import { cellText } from "./flow_records.ts";

interface Column<Row> {
  readonly title: string;
  readonly isNumeric?: boolean;
  text(row: Row): string;
}

const GAP = "  ", NOTHING = "-";
/** A longer cell pushes its own row to the right, and no other. */
const MAX_WIDTH = 48;
const DATE_LENGTH = "2024-01-01".length, TO_MILLISECONDS = "2024-01-01T00:00:00.000".length;
const TROUBLE_WORDS = ["retransmitted", "out of order", "zero window", "reset"];

export function conversationTable(rows: readonly ConversationRow[]): string[] {
  return tabulate<ConversationRow>(rows, [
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

export function groupTable(rows: readonly FlowRow[], names: readonly string[]): string[] {
  const keys = names.map((title) => ({ title, text: (row: FlowRow) => cellText(row[title]) || NOTHING }));
  return tabulate(rows, [...keys, ...totalsColumns(rows)]);
}

export function endpointText(address: string | null, port: number | null): string {
  if (address === null || port === null) return address ?? "";
  return address.includes(":") ? `[${address}]:${port}` : `${address}:${port}`;
}

export function troubleText(row: ConversationRow): string {
  const counts = TROUBLE_COLUMNS.flatMap((column, index) =>
    row[column] ? `${row[column]} ${TROUBLE_WORDS[index]}` : []
  );
  return [...row.state === "syn_sent" ? ["unanswered"] : [], ...counts].join(", ");
}

/** The date is shown only if the rows differ in it. */
function totalsColumns(rows: readonly FlowRow[]): Column<FlowRow>[] {
  const isOneDay = rows.every(({ first }) => first.startsWith(rows[0].first.slice(0, DATE_LENGTH)));
  return [
    { title: "Packets", isNumeric: true, text: (row) => String(row.packets) },
    { title: "Bytes", isNumeric: true, text: (row) => String(row.bytes) },
    { title: "First (UTC)", text: (row) => row.first.slice(isOneDay ? DATE_LENGTH + 1 : 0, TO_MILLISECONDS) },
    { title: "Seconds", isNumeric: true, text: (row) => row.duration.toFixed(3) },
  ];
}

/** Columns that are empty throughout are left out. */
function tabulate<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): string[] {
  const shown = columns.map((column) => ({ ...column, cells: rows.map((row) => column.text(row)) }))
    .filter(({ cells }) => rows.length === 0 || cells.some((cell) => cell !== ""))
    .map(({ title, isNumeric, cells }) => {
      const width = Math.min(MAX_WIDTH, cells.reduce((widest, cell) => Math.max(widest, cell.length), title.length));
      const align = (cell: string): string => isNumeric ? cell.padStart(width) : cell.padEnd(width);
      return (line: number) => align(line === 0 ? title : cells[line - 1] || NOTHING);
    });
  return Array.from({ length: rows.length + 1 }, (_, line) => shown.map((cell) => cell(line)).join(GAP).trimEnd());
}
