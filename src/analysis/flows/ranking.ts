import { compareAddresses, isAddress } from "../../dissect/addresses.ts";
import { compareTimes } from "../../fields/time.ts";
import { IsoTime } from "../../text/calendar.ts";
import type { Cell, FlowRow } from "./row.ts";

/** Unless the user asks for a number, these are the most rows, and characters in them, that are kept. The rest are summed. */
export const MAX_RANKED_ROWS = 100_000, MAX_RANKED_TEXT = 16 << 20;
/** Rows are cut down to the limit when there are this many times as many. */
const SLACK = 1.25;
/** Times sort from the earliest, and names from A. Amounts sort from the largest. */
const ASCENDING_NUMBERS = ["stream", "srcport", "dstport"];

/** The totals of the rows that a ranking has left out. */
export interface Rest {
  rows: number;
  packets: number;
  bytes: number;
}

/** Keeps the first rows in some order, and the totals of the others. */
export class Ranking<Row extends object> {
  readonly rest: Rest = { rows: 0, packets: 0, bytes: 0 };
  #rows: Row[] = [];
  /** The last row that survived a cut. Whatever does not beat it goes straight to the rest. */
  #bar: Row | undefined;
  #text = 0;

  /** With `textOf`, which counts a row's characters, long rows lower the limit. */
  constructor(
    private readonly compare: (left: Row, right: Row) => number,
    public limit: number,
    private readonly textOf?: (row: Row) => number,
  ) {}

  /** False if the row is already known not to be among the first. */
  admits(row: Row): boolean {
    return this.#bar === undefined || this.compare(row, this.#bar) < 0;
  }

  add(row: Row): void {
    if (!this.admits(row)) this.#sum(row);
    else {
      this.#text += this.textOf?.(row) ?? 0;
      if (this.#rows.push(row) > SLACK * this.limit || this.#text > SLACK * MAX_RANKED_TEXT) this.#cut();
    }
  }

  rows(): readonly Row[] {
    this.#cut();
    return this.#rows;
  }

  #cut(): void {
    const rows = this.#rows.sort(this.compare);
    this.#text = 0;
    for (let index = 0; this.textOf !== undefined && index < Math.min(rows.length, this.limit); index++) {
      if ((this.#text += this.textOf(rows[index])) > MAX_RANKED_TEXT) this.limit = index + 1;
    }
    for (const row of rows.splice(this.limit)) this.#sum(row);
    this.#bar = this.#rows[this.limit - 1];
  }

  #sum({ packets = 0, bytes = 0 }: { readonly packets?: number; readonly bytes?: number }): void {
    this.rest.rows++;
    this.rest.packets += packets;
    this.rest.bytes += bytes;
  }
}

/** How many characters a row's strings have. */
export function textIn(row: object): number {
  let length = 0;
  for (const cell of Object.values(row)) if (typeof cell === "string") length += cell.length;
  return length;
}

/** Ties go to the earlier flow. */
export function byColumn(column: string): (left: FlowRow, right: FlowRow) => number {
  const order = cellOrder(column);
  return (left, right) => order(left[column], right[column]) || compareTimes(left.first, right.first);
}

/** Empty cells come last. */
export function cellOrder(column: string): (left: Cell, right: Cell) => number {
  const numberOrder = ASCENDING_NUMBERS.includes(column) || column.includes(".") ? 1 : -1;
  return (left, right) => {
    if (left === right) return 0;
    if (left === null || right === null) return left === null ? 1 : -1;
    if (typeof left === "number" && typeof right === "number") return (left - right) * numberOrder;
    if (left instanceof IsoTime && right instanceof IsoTime) return compareTimes(left, right);
    if (isAddress(left) && isAddress(right)) return compareAddresses(left, right);
    const leftText = String(left), rightText = String(right);
    return leftText === rightText ? 0 : leftText < rightText ? -1 : 1;
  };
}
