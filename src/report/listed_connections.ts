/** Chooses the connections that the report has room for: those in trouble first, and then the largest. */

import { byColumn, Ranking } from "../analysis/flows/ranking.ts";
import { type ConnectionRow, TROUBLE_COLUMNS } from "../analysis/flows/row.ts";
import type { Placement } from "./filters/census.ts";
import { type Finding, TROUBLE_KINDS } from "./findings/finding.ts";
import type { Troubles } from "./findings/troubles.ts";

const MAX_CONNECTIONS = 2000;
/** This many of the largest are listed however much trouble there is. */
const FEWEST_LARGEST = 100;
/** What TCP counts even where no finding comes of it, such as a reset after a FIN. */
const MINOR = "minor";

export interface Listed {
  readonly row: ConnectionRow;
  readonly troubles: Troubles;
  readonly placement: Placement;
  /** 0 without trouble. It is higher for a worse kind, and then for more of it. */
  readonly severity: number;
}

export class ListedConnections {
  /** How many connections have any trouble. */
  troubled = 0;
  readonly #largest = new Ranking<Listed>(bySize, MAX_CONNECTIONS);
  /** One for each kind, so that a flood of one does not push out the few of another. */
  readonly #worst = new Map(
    [...TROUBLE_KINDS, MINOR].map((kind) => [kind, new Ranking<Listed>(bySeverity, MAX_CONNECTIONS)]),
  );
  /** The rest of what is known of each row that a finding may still name. */
  readonly #byRow = new WeakMap<ConnectionRow, Listed>();

  add(row: ConnectionRow, troubles: Troubles, placement: Placement): void {
    const kinds = TROUBLE_KINDS.filter((kind) => kind in troubles);
    const count = TROUBLE_COLUMNS.reduce((sum, column) => sum + (row[column] ?? 0), 0);
    const grade = kinds.length === 0 ? 0 : TROUBLE_KINDS.length - TROUBLE_KINDS.indexOf(kinds[0]);
    const listed = { row, troubles, placement, severity: grade + count / (count + 1) };
    this.#largest.add(listed);
    if (listed.severity === 0) return;
    this.troubled++;
    this.#byRow.set(row, listed);
    for (const kind of kinds.length > 0 ? kinds : [MINOR]) this.#worst.get(kind)!.add(listed);
  }

  /** From the worst. Every case of the findings has rows among them. */
  choose(findings: readonly Finding[]): Listed[] {
    const named = findings.flatMap(({ cases }) => cases.flatMap(({ connections = [] }) => connections));
    const largest = this.#largest.rows(), kinds = [...this.#worst.values()].map((ranking) => ranking.rows());
    const inTurn = Array.from({ length: MAX_CONNECTIONS }, (_, place) => kinds.flatMap((rows) => rows[place] ?? []))
      .flat();
    const wanted = new Set([
      ...named.map((row) => this.#byRow.get(row)!),
      ...largest.slice(0, FEWEST_LARGEST),
      ...inTurn,
      ...largest,
    ]);
    return [...wanted].slice(0, MAX_CONNECTIONS).sort(bySeverity);
  }
}

const byBytes = byColumn("bytes");

function bySize(left: Listed, right: Listed): number {
  return byBytes(left.row, right.row);
}

function bySeverity(left: Listed, right: Listed): number {
  return right.severity - left.severity || bySize(left, right);
}
