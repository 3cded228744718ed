/** Rows as aligned columns, for people. */

import { RowBuffer } from "./row_buffer.ts";

export interface TableColumn<Row> {
  readonly title: string;
  readonly isNumeric?: boolean;
  /** Writes the cell, which may be empty. */
  write(out: RowBuffer, row: Row): unknown;
}

/** Whatever knows the number of its line. */
interface Listed {
  readonly line: number;
}

const GAP = 2, NOTHING = 0x2d, LINE_FEED = 0x0a, SPACE = 0x20, FOUR_SPACES = 0x20202020;
/** A longer cell pushes its own row to the right, and no other. */
const MAX_WIDTH = 48;
const TITLES = 0, LINES_AT_ONCE = 512;
/** Pages are not resident until they are written, so growing in large steps costs less than copying often. */
const INITIAL_CELLS = 1 << 13, GROWTH = 8, USUAL_CELL_SIZE = 10;

/**
 * Numbered lines of cells, as bytes. Kept as rows or strings, they would take most of the time that a large table does.
 * Columns that are empty throughout are left out, and other empty cells show a dash.
 */
export class Table<Row> {
  readonly #text = new RowBuffer();
  /** Where each cell begins, and how many characters it has. */
  #starts: Int32Array = new Int32Array(INITIAL_CELLS + 1);
  #lengths: Int32Array = new Int32Array(INITIAL_CELLS);
  #cellCount = 0;
  /** By column, the width of its cells without the title. */
  readonly #widths: Int32Array;

  constructor(private readonly columns: readonly TableColumn<Row>[]) {
    this.#widths = new Int32Array(columns.length);
    this.#beginLine();
    for (const [column, { title }] of columns.entries()) {
      this.#text.unicode(title);
      this.#endCell(column);
    }
    this.#widths.fill(0);
  }

  get rowCount(): number {
    return this.#cellCount / this.columns.length - 1;
  }

  /** The size of all its cells. */
  get byteLength(): number {
    return this.#text.end;
  }

  /** Returns the number of the row's line. Rows count from 1. */
  add(row: Row): number {
    const { columns } = this, line = this.#beginLine();
    for (let column = 0; column < columns.length; column++) {
      columns[column].write(this.#text, row);
      this.#endCell(column);
    }
    return line;
  }

  /** A table of just these lines, numbered in their order. */
  select(lines: readonly Listed[]): Table<Row> {
    const table = new Table(this.columns), { length } = this.columns, starts = this.#starts;
    for (const { line } of lines) {
      table.#beginLine();
      for (let column = 0, cell = line * length; column < length; column++, cell++) {
        const size = starts[cell + 1] - starts[cell];
        table.#text.copy(this.#text.view, starts[cell], size).continuations = size - this.#lengths[cell];
        table.#endCell(column);
      }
    }
    return table;
  }

  /** Writes the titles and then every line, in the order given. It yields whenever `out` is worth emptying. */
  *writeTo(out: RowBuffer, lines: readonly Listed[], hidden?: TableColumn<Row>): Generator<void> {
    const widths = this.#widths.map((width, column) => {
      const isShown = (width > 0 || lines.length === 0) && this.columns[column] !== hidden;
      return isShown ? Math.min(MAX_WIDTH, Math.max(width, this.#lengths[column])) : 0;
    });
    const lineWidth = widths.reduce((sum, width) => sum + width + GAP, 0);
    this.#copyLine(out, TITLES, widths, lineWidth);
    for (let first = 0; first < lines.length; first += LINES_AT_ONCE) {
      lines.slice(first, first + LINES_AT_ONCE).forEach(({ line }) => this.#copyLine(out, line, widths, lineWidth));
      yield;
    }
  }

  #copyLine(out: RowBuffer, line: number, widths: Int32Array, lineWidth: number): void {
    const { columns } = this, starts = this.#starts, text = this.#text.view, firstCell = line * columns.length;
    const mostBytes = lineWidth + starts[firstCell + columns.length] - starts[firstCell];
    out.reserve(mostBytes);
    out.bytes.fill(SPACE, out.end, out.end + mostBytes);
    const { view } = out;
    for (let column = 0, cell = firstCell, at = out.end; column < columns.length; column++, cell++) {
      if (widths[column] === 0) continue;
      const { isNumeric } = columns[column], start = starts[cell], size = starts[cell + 1] - start;
      const padding = Math.max(0, widths[column] - (this.#lengths[cell] || 1));
      if (isNumeric) at += padding;
      if (size === 0) view.setInt8(at++, NOTHING);
      for (let done = 0; done < size; done += 4) view.setInt32(at + done, text.getInt32(start + done, true), true);
      // The spaces overwrite the extra bytes that the last four-byte copy brought along.
      view.setInt32(out.end = at + size, FOUR_SPACES);
      at += size + GAP + (isNumeric ? 0 : padding);
    }
    out.char(LINE_FEED);
  }

  #beginLine(): number {
    const count = this.#cellCount, { length } = this.columns, starts = this.#starts, lengths = this.#lengths;
    if (count + length > lengths.length) {
      (this.#lengths = new Int32Array(GROWTH * (count + length))).set(lengths);
      (this.#starts = new Int32Array(this.#lengths.length + 1)).set(starts);
      this.#text.reserve(this.#lengths.length * USUAL_CELL_SIZE / 2);
    }
    return count / length;
  }

  #endCell(column: number): void {
    const text = this.#text, cell = this.#cellCount++, length = text.end - this.#starts[cell] - text.continuations;
    text.continuations = 0;
    this.#starts[cell + 1] = text.end;
    this.#lengths[cell] = length;
    if (length > this.#widths[column]) this.#widths[column] = length;
  }
}
