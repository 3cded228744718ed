/**
 * Shrinks a graph of decisions. No pass changes a verdict, on any packet: a test that might reject a short packet by
 * reading past its end is neither dropped nor overtaken.
 */

import { type Decision, decisionsFrom, type Target } from "./decisions.ts";
import { Facts } from "./facts.ts";
import type { Test, Value } from "./terms.ts";

const MAX_ROUNDS = 4;
/** How many tests one round may skip, for each decision, before it leaves the rest as they are. */
const SKIPS_PER_DECISION = 40;
const SKIPS_AT_LEAST = 100_000;

/**
 * Leads each edge past the tests whose outcome is known on it. Returns the decisions that cannot fail where they stand.
 */
function skipKnownTests(entry: Target): Set<Decision> {
  const decisions = decisionsFrom(entry);
  const arriving = new Map<Target, Facts>([[entry, Facts.NONE]]);
  const harmless = new Set<Decision>();
  let budget = SKIPS_AT_LEAST + SKIPS_PER_DECISION * decisions.length;

  function follow(target: Target, facts: Facts): Target {
    for (; typeof target !== "boolean"; budget--) {
      const outcome = budget > 0 ? facts.outcomeOf(target.test) : undefined;
      if (outcome === undefined) {
        arriving.set(target, arriving.get(target)?.sharedWith(facts) ?? facts);
        break;
      }
      target = outcome ? target.yes : target.no;
    }
    return target;
  }

  for (const decision of decisions) {
    const facts = arriving.get(decision);
    if (facts === undefined) continue;
    arriving.delete(decision);
    if (facts.cannotFail(decision.test)) harmless.add(decision);
    const { test, yes, no } = decision;
    if (typeof yes !== "boolean") decision.yes = follow(yes, facts.after(test, true));
    if (typeof no !== "boolean") decision.no = follow(no, facts.after(test, false));
  }
  return harmless;
}

/** Merges decisions that do the same, and drops those that decide nothing. Returns the new entry. */
function mergeDuplicates(entry: Target, harmless: Set<Decision>): Target {
  const replacements = new Map<Target, Target>();
  const survivors = new Map<Test, Map<string, Decision>>();
  const replaced = (target: Target) => replacements.get(target) ?? target;
  const nameOf = (target: Target) => typeof target === "boolean" ? target : target.rank;

  for (const decision of decisionsFrom(entry).reverse()) {
    const yes = decision.yes = replaced(decision.yes);
    const no = decision.no = replaced(decision.no);
    if (yes === no && (yes === false || harmless.has(decision))) {
      replacements.set(decision, yes);
      continue;
    }
    const alike = survivors.get(decision.test) ?? new Map<string, Decision>();
    survivors.set(decision.test, alike);
    const edges = `${nameOf(yes)} ${nameOf(no)}`;
    if (alike.has(edges)) replacements.set(decision, alike.get(edges)!);
    else alike.set(edges, decision);
  }
  return replaced(entry);
}

interface Step {
  readonly test: Test;
  /** The outcome that leaves the chain. */
  readonly exitsOn: boolean;
}

/** Gathers the steps that test the same value. None moves ahead of the first test of another, which might fail. */
function gathered(steps: readonly Step[]): Step[] {
  const computed = new Set<Value>();
  const stretches: Map<Value, Step[]>[] = [];
  for (const step of steps) {
    const { left, right } = step.test;
    if (!computed.has(left) || right.kind !== "constant") stretches.push(new Map());
    computed.add(left);
    const groups = stretches.at(-1)!;
    if (!groups.get(left)?.push(step)) groups.set(left, [step]);
  }
  return stretches.flatMap((groups) => [...groups.values()].flat());
}

/** Reorders chains of tests with one common exit, so that a list of hosts loads each address once, not once a host. */
function gatherChains(entry: Target): void {
  const decisions = decisionsFrom(entry);
  const arrivals = new Map<Target, number>();
  for (const target of decisions.flatMap(({ yes, no }) => [yes, no])) {
    arrivals.set(target, (arrivals.get(target) ?? 0) + 1);
  }
  const onward = ({ yes, no }: Decision, exit: Target) => yes === exit ? no : yes;
  const continues = (next: Target, exit: Target): next is Decision =>
    typeof next !== "boolean" && arrivals.get(next) === 1 && (next.yes === exit || next.no === exit);

  const done = new Set<Decision>();
  for (const head of decisions) {
    if (done.has(head)) continue;
    const exit = continues(head.no, head.yes) ? head.yes : head.no;
    const chain = [head];
    let end = onward(head, exit);
    for (; continues(end, exit); end = onward(end, exit)) chain.push(end);
    gathered(chain.map(({ test, yes }) => ({ test, exitsOn: yes === exit }))).forEach(({ test, exitsOn }, index) => {
      const next = chain[index + 1] ?? end;
      done.add(Object.assign(chain[index], { test, yes: exitsOn ? exit : next, no: exitsOn ? next : exit }));
    });
  }
}

/** Rewires the graph in place, and returns its new entry. */
export function optimize(entry: Target): Target {
  for (let round = 0, size = Infinity; round < MAX_ROUNDS; round++) {
    entry = mergeDuplicates(entry, skipKnownTests(entry));
    const sizeBefore = size;
    size = decisionsFrom(entry).length;
    if (size === sizeBefore) break;
  }
  gatherChains(entry);
  return entry;
}
