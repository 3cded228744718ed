/** A condition as a graph of tests without cycles, which is the shape of a BPF program. */

import { Refusal } from "../error.ts";
import { Interner, type Rewriter } from "./rewriter.ts";
import type { Condition, Test } from "./terms.ts";

export interface Decision {
  test: Test;
  yes: Target;
  no: Target;
  /** Every edge leads to a lower rank. */
  readonly rank: number;
}

/** Where an edge leads: to the next decision, or to the verdict. */
export type Target = Decision | boolean;

/** Bounds time and memory. A list of 50,000 hosts stays within it. */
const MAX_DECISIONS = 500_000;

export class GraphBuilder {
  readonly #interner = new Interner();
  #count = 0;

  /** The entry of a graph that goes on to `yes` or `no`. A `view` rewrites each test on its way in. */
  build(condition: Condition, yes: Target, no: Target, view?: Rewriter): Target {
    // Long lists lean left, so that side is a loop and only the right side recurses.
    while (typeof condition !== "boolean") {
      if (condition.kind === "test") {
        return view ? this.build(view.condition(condition), yes, no) : this.#decision(condition, yes, no);
      }
      if (condition.kind === "not") {
        [condition, yes, no] = [condition.operand, no, yes];
        continue;
      }
      const right = this.build(condition.right, yes, no, view);
      if (condition.kind === "and") yes = right;
      else no = right;
      condition = condition.left;
    }
    return condition ? yes : no;
  }

  #decision(test: Test, yes: Target, no: Target): Decision {
    if (this.#count === MAX_DECISIONS) throw new Refusal(`the expression needs more than ${MAX_DECISIONS} tests`);
    return { test: this.#interner.test(test), yes, no, rank: this.#count++ };
  }
}

/** The decisions that can be reached, each before all that it leads to. */
export function decisionsFrom(entry: Target): Decision[] {
  if (typeof entry === "boolean") return [];
  const byRank = new Array<Decision | undefined>(entry.rank + 1).fill(undefined);
  const decisions: Decision[] = [];
  byRank[entry.rank] = entry;
  for (let rank = entry.rank; rank >= 0; rank--) {
    const decision = byRank[rank];
    if (decision === undefined) continue;
    decisions.push(decision);
    for (const next of [decision.yes, decision.no]) if (typeof next !== "boolean") byRank[next.rank] = next;
  }
  return decisions;
}
