/** Checks a where expression's types, and turns it into a function. */

import type { Catalogue } from "../fields/catalogue.ts";
import type { Field } from "../fields/field.ts";
import { hasBits } from "./arithmetic.ts";
import { rangeOf } from "./literals.ts";
import { Operands } from "./operands.ts";
import { parseWhere } from "./parser.ts";
import { asked, betweenTerms, literalTest, mirrored, questionOf, subjectOf, ValueSet } from "./relations.ts";
import { scaleOf } from "./scales.ts";
import type { Comparison, Connective, Membership, Node } from "./syntax.ts";
import type { Predicate } from "./terms.ts";

export interface CompiledWhere {
  /** The fields that a subject must be able to give. */
  readonly fields: readonly Field[];
  /** Whether it looks into a protocol's layer, as `http contains "x"` does, and not only for its presence. */
  readonly readsLayerBytes: boolean;
  readonly test: Predicate;
}

export function compileWhere(expression: string, catalogue: Catalogue): CompiledWhere {
  const operands = new Operands(expression, catalogue);
  const test = predicateOf(parseWhere(expression, (name) => catalogue.find(name) !== undefined), operands);
  return { fields: [...operands.fields], readsLayerBytes: operands.readsLayerBytes, test };
}

function predicateOf(node: Node, operands: Operands): Predicate {
  switch (node.kind) {
    case "list":
      return joined(node.connective, node.operands.map((inner) => predicateOf(inner, operands)));
    case "not": {
      const inner = predicateOf(node.operand, operands);
      return (subject) => !inner(subject);
    }
    case "relation":
      return comparison(node, operands);
    case "in":
      return membership(node, operands);
    default:
      return termAlone(node, operands);
  }
}

/** A field or a slice tests presence, and a mask whether any bit is left. */
function termAlone(node: Node, operands: Operands): Predicate {
  if (node.kind === "atom" && node.token.kind === "word" && node.token.text === "consecutive") return consecutive();
  const term = node.kind === "atom" ? operands.field(node) : operands.term(node);
  // Wireshark's rule would make `request.failed` pass every request. That field is ours, so it means what it says.
  if (node.kind === "atom" && term.type === "bool" && term.name.startsWith("request.")) return term.some(Boolean);
  if (node.kind === "atom" || node.kind === "slice") return term.isPresent;
  if (node.kind === "arithmetic" && node.operator === "&") return term.some(hasBits);
  return operands.refuse(node, `${term.name} is a value, not a test`, { expected: "a comparison after it" });
}

function comparison(node: Comparison, operands: Operands): Predicate {
  const { relation, quantifier, symbol, left, right } = node;
  const isSearch = relation === "contains" || relation === "matches";
  if (!isSearch && operands.isWritten(left) && !operands.isWritten(right)) {
    return comparison({ ...node, relation: mirrored(relation), left: right, right: left }, operands);
  }
  const question = questionOf(relation, quantifier), given = operands.term(left);
  const term = operands.at(symbol, () => subjectOf(given, question));
  const value = term.type === "string" || isSearch ? operands.besideText(right) : right;
  const isPattern = relation === "matches" && value.kind === "atom";
  if (!isPattern && !operands.isValue(value)) {
    const other = operands.term(value);
    return operands.at(right, () => betweenTerms(term, other, question));
  }
  const literal = operands.literal(value, term);
  if (left.kind === "call" && left.name.text === "count" && relation === "==" && literal.text === "0") {
    operands.refuse(node, "an absent field has no count", { suggestion: "test for absence with !, as in !dns.a" });
  }
  return asked(term, question, operands.at(literal, () => literalTest(term, question.basis, literal)));
}

function membership({ quantifier, negated, left, members }: Membership, operands: Operands): Predicate {
  const term = operands.term(left), set = new ValueSet(term);
  for (const [first, last] of members) {
    if (last === undefined) operands.at(first, () => set.addValue(first));
    else {
      const scale = scaleOf(term, first);
      const [{ low }, { high }] = [first, last].map((end) => operands.at(end, () => rangeOf(end, term, scale.reader)));
      operands.at({ start: first.start, end: last.end }, () => set.addRange({ low, high }, scale));
    }
  }
  return asked(term, questionOf(negated ? "!=" : "==", quantifier), set.test());
}

/** Evaluates from the left, and stops as soon as the result is known. */
function joined(connective: Connective, predicates: readonly Predicate[]): Predicate {
  if (connective === "^^") return (subject) => predicates.reduce((isOdd, holds) => isOdd !== holds(subject), false);
  const decisive = connective === "||";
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
