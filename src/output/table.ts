/** Rows as aligned columns, for people. */

import { RowBuffer } from "./row_buffer.ts";

export interface TableColumn<Row> {
  readonly title: string;
  readonly isNumeric?: boolean;
  /** Writes the cell, which may be empty. */
  write(out: RowBuffer, row: Row): unknown;
}

const GAP = 2, NOTHING = 0x2d, LINE_FEED = 0x0a, SPACE = 0x20, FOUR_SPACES = 0x20202020;
/** A longer cell pushes its own row to the right, and no other. */
const MAX_WIDTH = 48;
const USUAL_CELL_SIZE = 8;

/** Columns that are empty throughout are left out, and other empty cells show a dash. */
export function writeTable<Row>(out: RowBuffer, rows: readonly Row[], columns: readonly TableColumn<Row>[]): void {
  const grid = new Grid(columns, rows.length);
  for (const row of rows) grid.add(row);
  grid.copyTo(out);
}

/** The titles and then each row's cells, as bytes. As strings they would take most of the time that a large table does. */
class Grid<Row> {
  readonly #text = new RowBuffer();
  /** Where each cell begins, and how many characters it has. */
  readonly #starts: Int32Array;
  readonly #lengths: Int32Array;
  #cellCount = 0;
  /** The bytes that no width accounts for: those of long cells, and of characters that take several. */
  #excess = 0;
  /** By column. */
  readonly #widths: Int32Array;
  readonly #isShown: boolean[];

  constructor(private readonly columns: readonly TableColumn<Row>[], rowCount: number) {
    this.#lengths = new Int32Array(columns.length * (rowCount + 1));
    this.#starts = new Int32Array(this.#lengths.length + 1);
    this.#widths = new Int32Array(columns.length);
    this.#isShown = columns.map(() => rowCount === 0);
    this.#text.reserve(this.#lengths.length * USUAL_CELL_SIZE);
    for (const [column, { title }] of columns.entries()) {
      this.#text.unicode(title);
      this.#endCell(column);
    }
  }

  add(row: Row): void {
    const { columns } = this, text = this.#text;
    for (let column = 0; column < columns.length; column++) {
      const start = text.end;
      columns[column].write(text, row);
      if (text.end === start) text.char(NOTHING);
      else this.#isShown[column] = true;
      this.#endCell(column);
    }
  }

  copyTo(out: RowBuffer): void {
    const lineWidth = this.#widths.reduce((sum, width) => sum + width + GAP, 0);
    const mostBytes = lineWidth * this.#cellCount / this.columns.length + this.#excess;
    out.reserve(mostBytes);
    out.bytes.fill(SPACE, out.end, out.end + mostBytes);
    for (let cell = 0; cell < this.#cellCount; cell += this.columns.length) this.#copyLine(out, cell);
  }

  /** Onto spaces. */
  #copyLine(out: RowBuffer, firstCell: number): void {
    const { columns } = this, starts = this.#starts, text = this.#text.view, { view } = out;
    let at = out.end;
    for (let column = 0, cell = firstCell; column < columns.length; column++, cell++) {
      if (!this.#isShown[column]) continue;
      const { isNumeric } = columns[column], start = starts[cell], size = starts[cell + 1] - start;
      const padding = Math.max(0, this.#widths[column] - this.#lengths[cell]);
      if (isNumeric) at += padding;
      for (let done = 0; done < size; done += 4) view.setInt32(at + done, text.getInt32(start + done, true), true);
      // These cover what the last word brought along.
      view.setInt32(out.end = at + size, FOUR_SPACES);
      at += size + GAP + (isNumeric ? 0 : padding);
    }
    out.char(LINE_FEED);
  }

  #endCell(column: number): void {
    const text = this.#text, cell = this.#cellCount++, size = text.end - this.#starts[cell];
    const length = size - text.continuations;
    text.continuations = 0;
    this.#excess += size - Math.min(MAX_WIDTH, length);
    this.#starts[cell + 1] = text.end;
    this.#lengths[cell] = length;
    if (length > this.#widths[column]) this.#widths[column] = Math.min(MAX_WIDTH, length);
  }
}
