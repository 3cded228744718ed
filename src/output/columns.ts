/** Chosen fields as rows of tab- or comma-separated cells. */

import type { Field } from "../fields/field.ts";
import type { PacketLog } from "../fields/log.ts";
import { cellText, csvCell } from "./cells.ts";
import type { RowBuffer } from "./row_buffer.ts";

export function writeRow(out: RowBuffer, cells: readonly string[], csv: boolean): void {
  for (let index = 0; index < cells.length; index++) {
    if (index > 0) out.text(csv ? "," : "\t");
    out.unicode(csv ? csvCell(cells[index]) : cells[index]);
  }
  out.text("\n");
}

/** Repeats are joined by commas, from the outside in. */
export function cellOf(log: PacketLog, field: Field): string {
  let entry = log.find(field);
  if (entry === undefined) return "";
  let cell = cellText(entry);
  while ((entry = log.find(field, entry)) !== undefined) cell += `,${cellText(entry)}`;
  return cell;
}
