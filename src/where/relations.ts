/** Comparisons: what each asks of one value, and of how many of a term's values it asks that. */

import { wireString } from "../fields/values.ts";
import { Refusal } from "../filter/error.ts";
import { quoted } from "../text/diagnostic.ts";
import type { Comparable } from "./comparable.ts";
import { type Literal, type Range, rangeOf, rangesOf } from "./literals.ts";
import { Regex } from "./regex/matcher.ts";
import { asTime, plainScale, type Scale, scaleOf } from "./scales.ts";
import { asBytes } from "./slices.ts";
import type { ValueTest } from "./subject.ts";
import type { Quantifier, Relation } from "./syntax.ts";
import { type Predicate, type Term, valuesOf } from "./terms.ts";
import { BYTE_STRINGS, mismatch, requireAlike, requireType, type Typed } from "./types.ts";

type Basis = Exclude<Relation, "!=" | "===" | "!==">;

/** A relation is a plain one or its opposite, asked of any value or of all. */
interface Question {
  readonly basis: Basis;
  readonly isOpposite: boolean;
  readonly quantifier: Quantifier;
}

/** `!=` asks all values, so that `ip.addr != x` means what it says. */
export function questionOf(relation: Relation, quantifier: Quantifier | undefined): Question {
  const isOpposite = relation === "!=" || relation === "!==";
  return {
    basis: isOpposite || relation === "===" ? "==" : relation,
    isOpposite,
    quantifier: quantifier ?? (relation === "!=" || relation === "===" ? "all" : "any"),
  };
}

/** The relation that holds with its sides exchanged. */
export function mirrored(relation: Relation): Relation {
  return relation.replace(/[<>]/, (sign) => sign === "<" ? ">" : "<") as Relation;
}

const TESTS: Readonly<Record<Exclude<Basis, "matches">, (value: Comparable, range: Range) => boolean>> = {
  "==": (value, { low, high }) => value >= low && value <= high,
  "<": (value, { low }) => value < low,
  "<=": (value, { high }) => value <= high,
  ">": (value, { high }) => value > high,
  ">=": (value, { low }) => value >= low,
  "contains": (value, { low }) => String(value).includes(String(low)),
};

/** The left side in the form that the relation needs. */
export function subjectOf(term: Term, { basis }: Question): Term {
  if (basis === "contains" && term.type === "mac") return asBytes(term, basis);
  if (basis === "contains" || basis === "matches") requireType(term, BYTE_STRINGS, `${basis} needs text or bytes`);
  else if (term.type === "protocol") throw new Refusal(`${term.name} is a protocol: compare one of its fields`);
  return term;
}

/** Applies a question to a term. `test` checks its plain relation on one value. An absent term never passes. */
export function asked(term: Term, { isOpposite, quantifier }: Question, test: ValueTest): Predicate {
  const fails: ValueTest = (value) => !test(value);
  if (quantifier === "any") return term.some(isOpposite ? fails : test);
  const { isPresent } = term, hasException = term.some(isOpposite ? test : fails);
  return (subject) => isPresent(subject) && !hasException(subject);
}

export function literalTest(term: Typed, basis: Basis, literal: Literal): ValueTest {
  if (basis === "matches") {
    const regex = new Regex(wireString(literal.text));
    return (text) => regex.test(String(text));
  }
  const scale = basis === "contains" ? plainScale(term) : scaleOf(term, basis === "==" ? undefined : literal);
  const ranges = basis === "==" ? rangesOf(literal, term, scale.reader) : [rangeOf(literal, term, scale.reader)];
  const holds = TESTS[basis], [range] = ranges;
  if (basis !== "contains") requireSize(term, literal, range.low);
  if (ranges.length > 1) return (value) => ranges.some((range) => holds(value, range));
  return scaled(scale, (value) => holds(value, range));
}

/** `tcp[2:2] == 80` would never hold, since its 80 is one byte. */
export function requireSize({ name, size }: Typed, { kind, text }: Literal, bytes: Comparable): void {
  const { length } = String(bytes);
  if (size === undefined || kind !== "word" || length === size) return;
  throw new Refusal(`${name} has ${size} ${size === 1 ? "byte" : "bytes"}, and ${quoted(text)} has ${length}`, {
    expected: "each byte in hexadecimal, such as 00:50",
  });
}

/** The values of a set, as one test. */
export class ValueSet {
  readonly #singles = new Set<Comparable>();
  readonly #spans: ValueTest[] = [];

  constructor(private readonly term: Typed) {}

  addValue(literal: Literal): void {
    const scale = scaleOf(this.term);
    for (const range of rangesOf(literal, this.term, scale.reader)) {
      requireSize(this.term, literal, range.low);
      if (range.low === range.high) this.#singles.add(range.low);
      else this.addRange(range, scale);
    }
  }

  addRange({ low, high }: Range, scale: Scale): void {
    if (low > high) throw new Refusal("the range runs backwards");
    this.#spans.push(scaled(scale, (value) => value >= low && value <= high));
  }

  test(): ValueTest {
    const singles = this.#singles, spans = this.#spans;
    const isSingle = scaled(scaleOf(this.term), (value) => singles.has(value));
    return (value) => isSingle(value) || spans.some((test) => test(value));
  }
}

/** Asks the question of every pair of a left and a right value. */
export function betweenTerms(left: Term, right: Term, question: Question): Predicate {
  const { basis, quantifier } = question;
  if (basis === "matches") throw new Refusal("a pattern must be written out", { expected: 'a "string"' });
  if (basis !== "contains" && (left.isMoment || right.isMoment)) {
    if (![left, right].every(({ isMoment, type }) => isMoment || type === "string")) throw mismatch(left, right);
    [left, right] = [asTime(left), asTime(right)];
  } else if (left.type !== right.type && [left, right].some(({ type }) => type === "bytes")) {
    [left, right] = [left, right].map((term) => asBytes(term, "a comparison with bytes"));
  }
  requireAlike(left, right);
  let other: Range = { low: 0, high: 0 };
  const holds = TESTS[basis], readRight = valuesOf(right), askLeft = asked(left, question, (one) => holds(one, other));
  return (subject) => {
    const values = readRight(subject),
      passes = (value: Comparable): boolean => {
        other = { low: value, high: value };
        return askLeft(subject);
      };
    return quantifier === "any" ? values.some(passes) : values.length > 0 && values.every(passes);
  };
}

function scaled({ convert }: Scale, test: ValueTest): ValueTest {
  if (convert === undefined) return test;
  return (text) => {
    const value = convert(String(text));
    return value !== undefined && test(value);
  };
}
