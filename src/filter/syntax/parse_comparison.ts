/** Parses `tcp[13] & 2 != 0` and its like. */

import { MAX_EXPRESSION_DEPTH, TOO_DEEP } from "../../text/limits.ts";
import type { ArithmeticOperator } from "../bpf/arithmetic.ts";
import type { TokenStream } from "./token_stream.ts";
import type { Arithmetic, Primitive, Relation } from "./tree.ts";
import { PROTOCOLS } from "./vocabulary.ts";

export const RELATIONS: readonly Relation[] = ["=", "!=", "<", "<=", ">", ">="];

const LOOSEST = 0;
const NEGATION = 6;
const TIGHTEST = 7;

/**
 * How tightly each operator holds its left and its right operand. libpcap gives `%` and `^` no precedence, with the
 * effect that they take the nearest operand on their left and everything on their right.
 */
const BINDING: Readonly<Record<ArithmeticOperator, readonly [left: number, right: number]>> = {
  "|": [1, 1],
  "&": [2, 2],
  "<<": [3, 3],
  ">>": [3, 3],
  "+": [4, 4],
  "-": [4, 4],
  "*": [5, 5],
  "/": [5, 5],
  "%": [TIGHTEST, LOOSEST],
  "^": [TIGHTEST, LOOSEST],
};

function isOperator(symbol: string): symbol is ArithmeticOperator {
  return Object.hasOwn(BINDING, symbol);
}

/** Whether a comparison comes next. A number or a `(` may also begin other things, so what follows it decides. */
export function startsComparison(tokens: TokenStream): boolean {
  const symbol = tokens.symbol();
  if (symbol === "len" || symbol === "-" || tokens.symbol(1) === "[") return true;
  if (symbol !== "(" && tokens.peek().kind !== "number") return false;
  const following = tokens.symbolAfterOperand();
  return isOperator(following) || RELATIONS.includes(following as Relation);
}

export function parseComparison(tokens: TokenStream): Primitive {
  const [left] = parseArithmetic(tokens, LOOSEST);
  const relation = tokens.acceptAny(RELATIONS);
  if (!relation) throw tokens.unexpected("a comparison, such as '!= 0'");
  const [right] = parseArithmetic(tokens, LOOSEST);
  return { kind: "comparison", relation, left, right };
}

/** A tree with its height, which a long sum raises without any parentheses. */
type Measured = [tree: Arithmetic, height: number];

function parseArithmetic(tokens: TokenStream, binding: number): Measured {
  let [left, height] = parseOperand(tokens);
  for (let operator; isOperator(operator = tokens.symbol()) && BINDING[operator][0] > binding;) {
    tokens.skip();
    const [right, rightHeight] = parseNested(tokens, BINDING[operator][1]);
    left = { kind: "binary", operator, left, right };
    height = Math.max(height, rightHeight) + 1;
    if (height > MAX_EXPRESSION_DEPTH) throw tokens.error(TOO_DEEP, tokens.peek(-1));
  }
  return [left, height];
}

function parseNested(tokens: TokenStream, binding: number): Measured {
  tokens.descend();
  const measured = parseArithmetic(tokens, binding);
  tokens.ascend();
  return measured;
}

function parseOperand(tokens: TokenStream): Measured {
  if (tokens.accept("len")) return [{ kind: "length" }, 0];
  if (tokens.accept("-")) {
    const [operand, height] = parseNested(tokens, NEGATION);
    return [{ kind: "negation", operand }, height + 1];
  }
  if (tokens.accept("(")) {
    const inner = parseNested(tokens, LOOSEST);
    tokens.expect(")", "an operator or ')'");
    return inner;
  }
  const protocol = tokens.acceptAny(PROTOCOLS);
  if (!protocol) return [{ kind: "number", value: tokens.number("a number, 'len' or bytes such as 'ip[8]'") }, 0];
  tokens.expect("[");
  const [index, height] = parseNested(tokens, LOOSEST);
  const size = tokens.accept(":") ? tokens.number("a size of 1, 2 or 4") : 1;
  if (size !== 1 && size !== 2 && size !== 4) throw tokens.error("data size must be 1, 2, or 4", tokens.peek(-1));
  tokens.expect("]");
  return [{ kind: "bytes", protocol, index, size }, height + 1];
}
