/** Flows as records for other programs. */

import type { Cell, FlowRow } from "../analysis/flows/row.ts";
import { inert, visible } from "../output/cells.ts";

export function recordCells(row: FlowRow, columns: readonly string[]): string[] {
  return columns.map((column) => cellText(row[column], (text) => inert(visible(text))));
}

/** As in `--fields`: nothing where there is no value, 1 and 0 for flags, and commas between repeats. */
export function cellText(cell: Cell, escape: (text: string) => string = visible): string {
  if (cell === null) return "";
  if (Array.isArray(cell)) return cell.map((part) => cellText(part, escape)).join(",");
  if (typeof cell === "object") return cell.toString();
  return typeof cell === "string" ? escape(cell) : String(Number(cell));
}
