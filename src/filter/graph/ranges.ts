/** Sets of unsigned 32-bit numbers, as sorted ranges that do not touch. */

import { MAX_WORD } from "../bpf/arithmetic.ts";
import type { Test } from "./terms.ts";

type Range = readonly [first: number, last: number];
export type Ranges = readonly Range[];

/** The numbers for which `number relation operand` has that outcome. */
export function satisfying(relation: Test["relation"], operand: number, outcome: boolean): Ranges {
  const first = relation === ">" ? operand + 1 : operand;
  const last = relation === "=" ? operand : MAX_WORD;
  const ranges: Ranges = outcome ? [[first, last]] : [[0, first - 1], [last + 1, MAX_WORD]];
  return ranges.filter(([low, high]) => low <= high);
}

export function intersection(some: Ranges, others: Ranges): Ranges {
  const common: Range[] = [];
  for (const [first, last] of some) {
    for (const [low, high] of others) {
      if (first <= high && low <= last) common.push([Math.max(first, low), Math.min(last, high)]);
    }
  }
  return common;
}

export function union(some: Ranges, others: Ranges): Ranges {
  const merged: [number, number][] = [];
  for (const [first, last] of [...some, ...others].sort(([one], [other]) => one - other)) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

/** The outcome of `number relation operand`, if it is the same for every number of the set. */
export function outcomeOver(ranges: Ranges, relation: Test["relation"], operand: number): boolean | undefined {
  if (ranges.length === 0) return undefined;
  const least = ranges[0][0];
  const greatest = ranges[ranges.length - 1][1];
  if (relation === "=") {
    if (least === greatest) return least === operand;
    return ranges.some(([first, last]) => first <= operand && operand <= last) ? undefined : false;
  }
  const threshold = relation === ">" ? operand + 1 : operand;
  return least >= threshold ? true : greatest < threshold ? false : undefined;
}
