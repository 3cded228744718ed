/** What is certain about a packet at some point of the graph, whichever way it came there. */

import { calculate, divides, MAX_WORD } from "../bpf/arithmetic.ts";
import { VLAN_ETHER_TYPES } from "../numbers.ts";
import { intersection, outcomeOver, type Ranges, satisfying, union } from "./ranges.ts";
import { maximumOf, type Test, type Value } from "./terms.ts";

/** Facts beyond these limits are forgotten, which is always sound and keeps long lists linear. */
const MAX_SUBJECTS = 24;
const MAX_RANGES = 12;

const ANYTHING: Ranges = [[0, MAX_WORD]];
const VLAN_TPIDS: Ranges = VLAN_ETHER_TYPES.map((type) => [type, type]);

/** How many bytes a packet must have for a value to have been computed. */
function extentOf(value: Value): number {
  if (value.kind === "load") return value.offset + value.size;
  return value.kind === "binary" ? Math.max(extentOf(value.left), extentOf(value.right)) : 0;
}

export class Facts {
  static readonly NONE: Facts = new Facts(new Map(), 0);

  private constructor(
    /** The values that were computed, with what each may be. A test of two variables is a value of 0 or 1. */
    private readonly known: ReadonlyMap<Value | Test, Ranges>,
    /** The packet has at least this many captured bytes. */
    private readonly captured: number,
  ) {}

  /** These facts, and that the test was made with that outcome. */
  after(test: Test, outcome: boolean): Facts {
    const { left, relation, right } = test;
    const known = new Map(this.known);
    const subject = right.kind === "constant" ? left : test;
    if (known.size >= MAX_SUBJECTS && !known.has(subject)) known.delete([...known.keys()].pop()!);
    if (right.kind === "constant") {
      const before = this.#rangesOf(left);
      const narrowed = intersection(before, satisfying(relation, right.value, outcome));
      known.set(left, narrowed.length <= MAX_RANGES ? narrowed : before);
    } else {
      known.set(test, satisfying("=", Number(outcome), true));
    }
    return new Facts(known, Math.max(this.captured, extentOf(left), extentOf(right)));
  }

  /** What holds both here and there. */
  sharedWith(other: Facts): Facts {
    const known = new Map<Value | Test, Ranges>();
    for (const [subject, ranges] of this.known) {
      const others = other.known.get(subject);
      if (others === undefined) continue;
      const either = others === ranges ? ranges : union(ranges, others);
      known.set(subject, either.length <= MAX_RANGES ? either : ANYTHING);
    }
    return new Facts(known, Math.min(this.captured, other.captured));
  }

  /** The outcome of a test, if making it can neither fail nor tell anything new. */
  outcomeOf(test: Test): boolean | undefined {
    const { left, relation, right } = test;
    if (right.kind !== "constant") return outcomeOver(this.known.get(test) ?? ANYTHING, "=", 1);
    return this.#isSafe(left) ? outcomeOver(this.#rangesOf(left), relation, right.value) : undefined;
  }

  /** Whether a test is sure not to reject the packet by failing. */
  cannotFail(test: Test): boolean {
    return this.known.has(test) || (this.#isSafe(test.left) && this.#isSafe(test.right));
  }

  #isSafe(value: Value): boolean {
    if (this.known.has(value)) return true;
    if (value.kind === "load") return value.base === undefined && extentOf(value) <= this.captured;
    if (value.kind !== "binary") {
      return value.kind === "constant" || value.kind === "length" || value.kind === "ancillary";
    }
    const mayDivideByZero = divides(value.operator) && value.right.kind !== "constant";
    return !mayDivideByZero && this.#isSafe(value.left) && this.#isSafe(value.right);
  }

  #rangesOf(value: Value): Ranges {
    if (value.kind === "binary" && value.right.kind === "constant") {
      const [only, another] = this.known.get(value.left) ?? [];
      if (only && !another && only[0] === only[1]) {
        return satisfying("=", calculate(value.operator, only[0], value.right.value), true);
      }
    }
    const isTpid = value.kind === "ancillary" && value.field === "vlan_tpid";
    return this.known.get(value) ?? (isTpid ? VLAN_TPIDS : [[0, maximumOf(value)]]);
  }
}
