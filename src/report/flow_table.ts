/** Flows as a table for people. */

import { type Cell, type ConversationRow, type FlowRow, TROUBLE_COLUMNS } from "../analysis/flows/row.ts";
import type { IsoTime } from "../fields/time.ts";
import type { RowBuffer } from "../output/row_buffer.ts";
import { type TableColumn, writeTable } from "../output/table.ts";
import { cellText } from "./flow_records.ts";

const DATE_LENGTH = "2024-01-01".length;
const MILLISECONDS = 1000, NANOSECONDS_PER_MILLISECOND = 1e6;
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

function writeEndpoint(out: RowBuffer, address: ConversationRow["src"], port: number | null): void {
  if (address === null) return;
  if (port === null) out.numeric(address);
  else if (address.version === 6) out.text("[").numeric(address).text("]:").uint(port);
  else out.numeric(address).text(":").uint(port);
}

/** The date is shown only if the rows differ in it. */
function totalsColumns(rows: readonly FlowRow[]): TableColumn<FlowRow>[] {
  const date = rows.at(0)?.first.secondText.slice(0, DATE_LENGTH) ?? "";
  const from = rows.every(({ first }) => first.secondText.startsWith(date)) ? DATE_LENGTH + 1 : 0;
  return [
    { title: "Packets", isNumeric: true, write: (out, row) => out.number(row.packets) },
    { title: "Bytes", isNumeric: true, write: (out, row) => out.number(row.bytes) },
    { title: "First (UTC)", write: (out, row) => writeTime(out, row.first, from) },
    { title: "Seconds", isNumeric: true, write: (out, row) => writeSeconds(out, row.duration) },
  ];
}

function writeTime(out: RowBuffer, { secondText, nanoseconds }: IsoTime, from: number): void {
  out.text(secondText.slice(from)).padded(Math.floor(nanoseconds / NANOSECONDS_PER_MILLISECOND), 3);
}

function writeSeconds(out: RowBuffer, seconds: number): void {
  const milliseconds = Math.round(seconds * MILLISECONDS);
  out.number(Math.floor(milliseconds / MILLISECONDS)).text(".").padded(milliseconds % MILLISECONDS, 3);
}
