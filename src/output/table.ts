/** Rows as aligned columns, for people. */

import { RowBuffer } from "./row_buffer.ts";

export interface TableColumn<Row> {
  readonly title: string;
  readonly isNumeric?: boolean;
  /** Writes the cell, which may be empty. */
  write(out: RowBuffer, row: Row): unknown;
}

const GAP = 2, NOTHING = 0x2d, LINE_FEED = 0x0a, SPACE = 0x20;
/** A longer cell pushes its own row to the right, and no other. */
const MAX_WIDTH = 48;
const CONTINUATION_MASK = 0xc0, CONTINUATION = 0x80;

/** Columns that are empty throughout are left out, and other empty cells show a dash. */
export function writeTable<Row>(out: RowBuffer, rows: readonly Row[], columns: readonly TableColumn<Row>[]): void {
  const all = columns.map((column) => new Cells(column, rows.length));
  rows.forEach((row, index) => {
    for (const cells of all) cells.add(row, index + 1);
  });
  const shown = all.filter(({ isEmpty }) => rows.length === 0 || !isEmpty);
  for (let line = 0; line <= rows.length; line++) writeLine(out, shown, line);
}

function writeLine<Row>(out: RowBuffer, columns: readonly Cells<Row>[], line: number): void {
  let owed = 0;
  for (let index = 0; index < columns.length; index++) owed = columns[index].copyTo(out, line, owed) + GAP;
  out.char(LINE_FEED);
}

/** One column's title and cells, as bytes. As strings they would take most of the time that a large table does. */
class Cells<Row> {
  isEmpty = true;
  readonly #text = new RowBuffer();
  readonly #isNumeric: boolean;
  /** Where each cell begins, and how many characters it has. */
  readonly #starts: Int32Array;
  readonly #widths: Int32Array;
  #width = 0;

  constructor(private readonly column: TableColumn<Row>, rowCount: number) {
    this.#isNumeric = column.isNumeric ?? false;
    this.#starts = new Int32Array(rowCount + 2);
    this.#widths = new Int32Array(rowCount + 1);
    this.#text.unicode(column.title);
    this.#endCell(0);
  }

  /** Writes `owed` spaces and a cell, and returns how many spaces are to follow it. */
  copyTo(out: RowBuffer, line: number, owed: number): number {
    const start = this.#starts[line], end = this.#starts[line + 1], text = this.#text.bytes;
    const padding = Math.max(0, this.#width - this.#widths[line]), before = this.#isNumeric ? owed + padding : owed;
    out.reserve(before + end - start);
    const { bytes } = out;
    let at = out.end;
    for (let count = 0; count < before; count++) bytes[at++] = SPACE;
    for (let from = start; from < end; from++) bytes[at++] = text[from];
    out.end = at;
    return this.#isNumeric ? 0 : padding;
  }

  add(row: Row, line: number): void {
    this.column.write(this.#text, row);
    if (this.#text.end === this.#starts[line]) this.#text.char(NOTHING);
    else this.isEmpty = false;
    this.#endCell(line);
  }

  #endCell(line: number): void {
    const { bytes, end } = this.#text;
    let width = 0;
    for (let at = this.#starts[line]; at < end; at++) if ((bytes[at] & CONTINUATION_MASK) !== CONTINUATION) width++;
    this.#starts[line + 1] = end;
    this.#widths[line] = width;
    this.#width = Math.min(MAX_WIDTH, Math.max(this.#width, width));
  }
}
