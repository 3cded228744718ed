/** A table that the page's script can sort and search. */

import { type Address, compareAddresses } from "../../dissect/addresses.ts";
import type { IsoTime } from "../../text/calendar.ts";
import { clockOf } from "../../fields/time.ts";
import { durationText } from "../units.ts";
import { type Content, Html, markup } from "./html.ts";

export interface Column<Row> {
  readonly title: string;
  /** Its class in the style sheet. Numbers, waits and trouble sort from the largest, and all else from the smallest. */
  readonly kind: "word" | "number" | "label" | "address" | "port" | "text" | "wait" | "trouble" | "chart" | "action";
  cell(row: Row): Content;
  /** What it sorts by, if not its text. */
  order?(row: Row): number | null;
  /** A heading to use in place of the title. */
  readonly head?: Html;
}

interface TablePlan<Row> {
  /** One that is empty in every row is left out. */
  readonly columns: readonly Column<Row>[];
  /** The title of the column that the rows already descend by. */
  readonly sortedBy?: string;
  readonly placeholder: string;
  /** What a search must give whole to find the row, such as its ports and addresses. */
  keys(row: Row): readonly (string | number | Address | null)[];
  /** The text of which any part finds it. */
  words(row: Row): readonly (string | null)[];
}

export function searchableTable<Row>(rows: readonly Row[], plan: TablePlan<Row>): Html {
  const columns = plan.columns.filter(({ cell }) => rows.some((row) => cell(row) !== ""));
  const heads = columns.map(({ title, kind, head }) =>
    kind === "action" || kind === "chart"
      ? markup`<th class="${kind}" aria-label="${title}">${head ?? ""}</th>`
      : markup`<th class="${kind}" aria-sort="${
        title === plan.sortedBy ? "descending" : "none"
      }"><button>${title}</button></th>`
  );
  const joined = (parts: readonly unknown[]) => parts.filter((part) => part !== null && part !== "").join(" ");
  const body = rows.map((row) => {
    const cells = columns.map(({ title, kind, cell, order }) => {
      // A narrow page has no columns, so there a bare number needs its title.
      const label = kind === "number" || kind === "label" || kind === "address" ? markup` data-title="${title}"` : "";
      return markup`<td class="${kind}"${order ? markup` data-order="${order(row) ?? ""}"` : ""}${label}>${
        cell(row)
      }</td>`;
    });
    return markup`<tr data-keys="${joined(plan.keys(row))}" data-words="${joined(plan.words(row))}">${cells}</tr>\n`;
  });
  return markup`<div class="search"><input type="search" autocomplete="off" spellcheck="false" aria-label="Search"
    placeholder="${plan.placeholder}"><span role="status"></span></div>
    <div class="scroll"><table class="rows"><thead><tr>${heads}</tr></thead><tbody>${body}</tbody></table></div>`;
}

/** The columns of one end's address and port. Addresses sort by their value. */
export function endColumns<Row>(
  title: string,
  rows: readonly Row[],
  endOf: (row: Row) => readonly [address: Address | null, port: number | null],
): Column<Row>[] {
  const sorted = rows.flatMap((row) => endOf(row)[0] ?? []).sort(compareAddresses);
  const ranks = new Map(sorted.map((address, rank) => [String(address), rank]));
  return [
    {
      title,
      kind: "address",
      cell: (row) => addressMarkup(String(endOf(row)[0] ?? "")),
      order: (row) => ranks.get(String(endOf(row)[0])) ?? null,
    },
    { title: "Port", kind: "port", cell: (row) => endOf(row)[1] ?? "", order: (row) => endOf(row)[1] },
  ];
}

/** A long address may break at a colon near its middle. */
export function addressMarkup(address: string): Content {
  const middle = address.length > "00:00:00:00:00:00".length ? address.indexOf(":", address.length / 2 - 2) + 1 : 0;
  return middle === 0 ? address : [address.slice(0, middle), new Html("<wbr>"), address.slice(middle)];
}

export function durationColumn<Row>(title: string, secondsOf: (row: Row) => number | null): Column<Row> {
  return {
    title,
    kind: "number",
    cell: (row) => secondsOf(row) === null ? "" : durationText(secondsOf(row)!),
    order: secondsOf,
  };
}

/** `start` is the time of the first packet, in milliseconds. */
export function startColumn<Row>(start: number, timeOf: (row: Row) => IsoTime): Column<Row> {
  const order = (row: Row): number | null => {
    const seconds = clockOf(timeOf(row)) - start / 1000;
    return Number.isFinite(seconds) ? Math.max(0, Number(seconds.toFixed(6))) : null;
  };
  return {
    title: "Start",
    kind: "label",
    cell: (row) => order(row) === null ? "" : `+${durationText(order(row)!)}`,
    order,
  };
}
