/** Flows as a table for people. */

import { cellOrder, MAX_RANKED_ROWS, MAX_RANKED_TEXT, Ranking, type Rest } from "../analysis/flows/ranking.ts";
import type { Cell, FlowRow } from "../analysis/flows/row.ts";
import { compareTimes } from "../fields/time.ts";
import type { RowBuffer } from "../output/row_buffer.ts";
import { Table, type TableColumn } from "../output/table.ts";
import type { IsoTime } from "../text/calendar.ts";
import { DATE_COLUMN } from "./flow_columns.ts";

/** Lines that have dropped out of the ranking are cleared away once there are this many, and half as many as it holds. */
const FEWEST_TO_CLEAR = 1 << 10;

/** All that is kept of a row besides its line of text. */
interface Entry {
  readonly key: Cell;
  readonly first: IsoTime;
  readonly packets: number;
  readonly bytes: number;
  line: number;
  /** The size of that line. */
  size: number;
}

/** About the most memory that a table takes without `top`. */
export const TABLE_BYTES = 64 << 20;

/** The first `top` flows by some column, or as many as a ranking keeps. */
export class FlowTable<Row extends FlowRow> {
  readonly #ranking: Ranking<Entry>;
  #table: Table<Row>;
  /** The size at which it is next cleared. */
  #fullAt = MAX_RANKED_TEXT;

  constructor(columns: readonly TableColumn<Row>[], private readonly sort: string, top: number | undefined) {
    const order = cellOrder(sort);
    this.#ranking = new Ranking(
      (left, right) => order(left.key, right.key) || compareTimes(left.first, right.first),
      top ?? MAX_RANKED_ROWS,
      top === undefined ? ({ size }) => size : undefined,
    );
    this.#table = new Table(columns);
  }

  add(row: Row): void {
    const entry = { key: row[this.sort], first: row.first, packets: row.packets, bytes: row.bytes, line: 0, size: 0 };
    const ranking = this.#ranking, table = this.#table, before = table.byteLength;
    if (ranking.admits(entry)) {
      entry.line = table.add(row);
      entry.size = table.byteLength - before;
    }
    ranking.add(entry);
    const isCrowded = table.rowCount > 1.5 * Math.max(ranking.limit, FEWEST_TO_CLEAR);
    if (isCrowded || table.byteLength > this.#fullAt) this.#clear();
  }

  /** The flows that it leaves out, once it has been written. */
  get rest(): Rest {
    return this.#ranking.rest;
  }

  /** As {@link Table.writeTo}. The date is shown only if the rows differ in it. */
  writeTo(out: RowBuffer): Generator<void> {
    const entries = this.#ranking.rows(), date = entries.at(0)?.first.date;
    const isOneDay = entries.every(({ first }) => first.date === date);
    if (this.#table.rowCount > entries.length) this.#clear();
    return this.#table.writeTo(out, entries, isOneDay ? DATE_COLUMN : undefined);
  }

  #clear(): void {
    const entries = this.#ranking.rows();
    this.#table = this.#table.select(entries);
    this.#fullAt = 1.5 * Math.max(this.#table.byteLength, MAX_RANKED_TEXT);
    for (const [index, entry] of entries.entries()) entry.line = index + 1;
  }
}
