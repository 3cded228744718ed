/** Flows as a table for people. */

import { type Cell, type ConversationRow, type FlowRow, TROUBLE_COLUMNS } from "../analysis/flows/row.ts";
import type { RowBuffer } from "../output/row_buffer.ts";
import { type TableColumn, writeTable } from "../output/table.ts";
import { cellText } from "./flow_records.ts";

const DATE_LENGTH = "2024-01-01".length, TO_MILLISECONDS = "2024-01-01T00:00:00.000".length;
const MILLISECONDS = 1000;
const TROUBLE_WORDS = ["retransmitted", "out of order", "zero window", "reset"];

export function writeConversationTable(out: RowBuffer, rows: readonly ConversationRow[]): void {
  writeTable<ConversationRow>(out, rows, [
    { title: "Proto", write: (out, row) => out.text(row.protocol) },
    { title: "Stream", isNumeric: true, write: (out, { stream }) => stream === null || out.number(stream) },
    { title: "Source", write: (out, row) => writeEndpoint(out, row.src, row.srcport) },
    { title: "Destination", write: (out, row) => writeEndpoint(out, row.dst, row.dstport) },
    ...totalsColumns(rows),
    { title: "Application", write: (out, row) => out.text(row.application ?? "") },
    { title: "Name", write: (out, row) => out.unicode(cellText(row.name)) },
    { title: "Trouble", write: (out, row) => out.text(troubleText(row)) },
  ]);
}

export function writeGroupTable(out: RowBuffer, rows: readonly FlowRow[], names: readonly string[]): void {
  const writeKey = (out: RowBuffer, key: Cell) => out.unicode(cellText(key) || "-");
  const keys = names.map((title): TableColumn<FlowRow> => ({ title, write: (out, row) => writeKey(out, row[title]) }));
  writeTable(out, rows, [...keys, ...totalsColumns(rows)]);
}

export function troubleText(row: ConversationRow): string {
  if (row.state === null) return "";
  const counts = TROUBLE_COLUMNS.flatMap((column, index) =>
    row[column] ? `${row[column]} ${TROUBLE_WORDS[index]}` : []
  );
  return [...row.state === "syn_sent" ? ["unanswered"] : [], ...counts].join(", ");
}

function writeEndpoint(out: RowBuffer, address: string | null, port: number | null): void {
  if (address === null || port === null) out.text(address ?? "");
  else if (address.includes(":")) out.text("[").text(address).text("]:").uint(port);
  else out.text(address).text(":").uint(port);
}

/** The date is shown only if the rows differ in it. */
function totalsColumns(rows: readonly FlowRow[]): TableColumn<FlowRow>[] {
  const date = rows.at(0)?.first.slice(0, DATE_LENGTH) ?? "";
  const from = rows.every(({ first }) => first.startsWith(date)) ? DATE_LENGTH + 1 : 0;
  return [
    { title: "Packets", isNumeric: true, write: (out, row) => out.number(row.packets) },
    { title: "Bytes", isNumeric: true, write: (out, row) => out.number(row.bytes) },
    { title: "First (UTC)", write: (out, row) => out.text(row.first.slice(from, TO_MILLISECONDS)) },
    { title: "Seconds", isNumeric: true, write: (out, row) => writeSeconds(out, row.duration) },
  ];
}

function writeSeconds(out: RowBuffer, seconds: number): void {
  const milliseconds = Math.round(seconds * MILLISECONDS);
  out.number(Math.floor(milliseconds / MILLISECONDS)).text(".").padded(milliseconds % MILLISECONDS, 3);
}
