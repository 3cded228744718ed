/** Checks a where expression's types, and turns it into a function. */

import type { Catalogue } from "../fields/catalogue.ts";
import type { Field } from "../fields/field.ts";
import { wireString } from "../fields/values.ts";
import { locating, Refusal } from "../filter/error.ts";
import { quoted, type Span } from "../text/diagnostic.ts";
import { type Comparable, narrowed } from "./comparable.ts";
import type { Token } from "./lexer.ts";
import { type Range, rangeOf } from "./literals.ts";
import { type Clause, type Member, type Operand, parseWhere, type Relation } from "./parser.ts";
import { Regex } from "./regex/matcher.ts";
import type { Subject, ValueTest } from "./subject.ts";

type Predicate = (subject: Subject) => boolean;

export interface CompiledWhere {
  /** The fields that a subject must be able to give. */
  readonly fields: readonly Field[];
  readonly test: Predicate;
}

/** `!=` is not here: it holds when the field is present and `==` does not, so that `ip.addr != x` means what it says. */
const ORDERINGS: Readonly<Record<string, (value: Comparable, range: Range) => boolean>> = {
  "==": (value, { low, high }) => value >= low && value <= high,
  "<": (value, { low }) => value < low,
  "<=": (value, { high }) => value <= high,
  ">": (value, { high }) => value > high,
  ">=": (value, { low }) => value >= low,
};

const BYTE_STRINGS: readonly Field["type"][] = ["string", "bytes", "protocol"];
/** Fields can be compared with each other within one of these. */
const FAMILIES: readonly (readonly Field["type"][])[] = [
  ["uint", "int", "bigint", "float"],
  ["ipv4", "ipv6", "ip"],
  BYTE_STRINGS,
];

export function compileWhere(expression: string, catalogue: Catalogue): CompiledWhere {
  const compiler = new Compiler(expression, catalogue);
  const test = compiler.compile(parseWhere(expression));
  return { fields: [...compiler.fields], test };
}

class Compiler {
  readonly fields = new Set<Field>();

  constructor(private readonly expression: string, private readonly catalogue: Catalogue) {}

  compile(clause: Clause): Predicate {
    switch (clause.kind) {
      case "&&":
      case "||":
        return shortCircuit(clause.clauses.map((inner) => this.compile(inner)), clause.kind === "||");
      case "!": {
        const inner = this.compile(clause.clause);
        return (subject) => !inner(subject);
      }
      case "consecutive":
        return consecutive();
      case "present": {
        const field = this.#field(clause.field);
        return clause.mask ? this.#some(clause, (value) => value !== 0) : (subject) => subject.has(field);
      }
      case "in":
        return this.#someOrNone(clause, this.#setTest(clause.members, this.#field(clause.field)), clause.negated);
      case "relation":
        return this.#relation(clause);
    }
  }

  #at<Result>(span: Span, work: () => Result): Result {
    return locating({ expression: this.expression, span }, work);
  }

  #field(token: Token): Field {
    const field = this.catalogue.fields.get(token.text) ?? this.#at(token, () => {
      const nearest = this.catalogue.nearest(token.text);
      throw new Refusal(`unknown field ${quoted(token.text)}`, { suggestion: nearest && `did you mean '${nearest}'?` });
    });
    this.fields.add(field);
    return field;
  }

  #range(token: Token, field: Field): Range {
    return this.#at(token, () => rangeOf(token, field));
  }

  #require(condition: boolean, span: Span, complaint: string): void {
    if (condition) return;
    this.#at(span, () => {
      throw new Refusal(complaint);
    });
  }

  /** Whether any of the operand's values passes. */
  #some(operand: Operand, test: ValueTest): Predicate {
    const field = this.#field(operand.field), masked = this.#masked(operand, test);
    return (subject) => subject.some(field, masked);
  }

  #someOrNone(operand: Operand, test: ValueTest, negated: boolean): Predicate {
    const field = this.#field(operand.field), some = this.#some(operand, test);
    return negated ? (subject) => subject.has(field) && !some(subject) : some;
  }

  #masked({ field: name, mask }: Operand, test: ValueTest): ValueTest {
    if (mask === undefined) return test;
    const field = this.#field(name), isWhole = field.type === "uint" || field.type === "bigint";
    this.#require(isWhole, mask, `& needs a whole number, and ${field.name} is of type ${field.type}`);
    const bits = this.#range(mask, field).low;
    if (field.type === "uint") return (value) => test((Number(value) & Number(bits)) >>> 0);
    return (value) => test(narrowed(BigInt(value) & BigInt(bits)));
  }

  #setTest(members: readonly Member[], field: Field): ValueTest {
    const ranges = members.map(([first, last = first]) => {
      const range = { low: this.#range(first, field).low, high: this.#range(last, field).high };
      this.#require(range.low <= range.high, { start: first.start, end: last.end }, "the range runs backwards");
      return range;
    });
    const singles = new Set(ranges.filter(({ low, high }) => low === high).map(({ low }) => low));
    const spans = ranges.filter(({ low, high }) => low !== high);
    return (value) => singles.has(value) || spans.some(({ low, high }) => value >= low && value <= high);
  }

  #relation(clause: Clause & { kind: "relation" }): Predicate {
    const { relation, operator, value } = clause, field = this.#field(clause.field);
    if (relation === "contains" || relation === "matches") {
      const complaint = `${relation} needs text or bytes, and ${field.name} is of type ${field.type}`;
      this.#require(BYTE_STRINGS.includes(field.type), operator, complaint);
    } else this.#require(field.type !== "protocol", operator, `${field.name} is a protocol: compare one of its fields`);
    if (relation === "matches") {
      const regex = this.#at(value, () => new Regex(wireString(value.text)));
      return this.#some(clause, (text) => regex.test(String(text)));
    }
    const holds = relationTest(relation), negated = relation === "!=";
    if (value.kind === "word" && value.text.includes(".") && this.catalogue.fields.has(value.text)) {
      return this.#betweenFields(clause, this.#field(value), holds);
    }
    const range = this.#range(value, field);
    return this.#someOrNone(clause, (actual) => holds(actual, range), negated);
  }

  #betweenFields(clause: Clause & { kind: "relation" }, other: Field, holds: RelationTest): Predicate {
    const field = this.#field(clause.field);
    const alike = field.type === other.type ||
      FAMILIES.some((family) => family.includes(field.type) && family.includes(other.type));
    this.#require(
      alike,
      clause.value,
      `${field.name} is of type ${field.type}, and ${other.name} of type ${other.type}`,
    );
    let right: Range = { low: 0, high: 0 };
    const someLeft = this.#some(clause, (left) => holds(left, right));
    const some: Predicate = (subject) =>
      subject.some(other, (value) => {
        right = { low: value, high: value };
        return someLeft(subject);
      });
    return clause.relation === "!=" ? (subject) => subject.has(field) && subject.has(other) && !some(subject) : some;
  }
}

type RelationTest = (value: Comparable, range: Range) => boolean;

function relationTest(relation: Exclude<Relation, "matches">): RelationTest {
  if (relation === "contains") return (value, { low }) => String(value).includes(String(low));
  return ORDERINGS[relation === "!=" ? "==" : relation];
}

/** Evaluates from the left until a clause gives `decisive`. */
function shortCircuit(predicates: readonly Predicate[], decisive: boolean): Predicate {
  return (subject) => {
    for (const predicate of predicates) if (predicate(subject) === decisive) return decisive;
    return !decisive;
  };
}

/** True for a packet that directly follows, in its trace, the last one that reached this clause. */
function consecutive(): Predicate {
  let lastTrace: object | undefined, lastPosition = NaN;
  return ({ trace, position }) => {
    if (trace === undefined) return false;
    const follows = trace === lastTrace && position === lastPosition + 1;
    lastTrace = trace;
    lastPosition = position;
    return follows;
  };
}
