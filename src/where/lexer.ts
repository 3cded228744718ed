import { FilterError } from "../filter/error.ts";
import { quoted, type Span } from "../text/diagnostic.ts";
import { typographyAdvice } from "../text/suggest.ts";

/** A word is a name or an unquoted value. A string's text is what stands between its quotes, escapes and all. */
export interface Token extends Span {
  readonly kind: "word" | "string" | "symbol" | "end";
  readonly text: string;
}

/** Each operator that can also be written as a word. */
const SYMBOLS_BY_WORD: ReadonlyMap<string, string> = new Map(Object.entries({
  and: "&&",
  or: "||",
  not: "!",
  eq: "==",
  ne: "!=",
  lt: "<",
  le: "<=",
  gt: ">",
  ge: ">=",
  in: "in",
  contains: "contains",
  matches: "matches",
}));

const SPACE_OR_COMMENT = /\s+|#.*/y;
const SYMBOL = /&&|\|\||[=!<>]=|\.\.|[!<>(){},&=~]/y;
const WORD_CHARACTERS = /[\w:/+.-]+/y;
const RANGE = "..";

export function tokenize(expression: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < expression.length;) {
    const skipped = matchAt(SPACE_OR_COMMENT, expression, start);
    if (skipped !== undefined) start += skipped.length;
    else {
      const token = tokenAt(expression, start);
      tokens.push(token);
      start = token.end;
    }
  }
  tokens.push({ kind: "end", text: "", start: expression.length, end: expression.length });
  return tokens;
}

function matchAt(pattern: RegExp, expression: string, start: number): string | undefined {
  pattern.lastIndex = start;
  return pattern.exec(expression)?.[0];
}

function tokenAt(expression: string, start: number): Token {
  const first = expression[start];
  if (first === '"' || first === "'") return stringAt(expression, start);
  const symbol = matchAt(SYMBOL, expression, start);
  if (symbol !== undefined) {
    return { kind: "symbol", text: symbol === "~" ? "matches" : symbol, start, end: start + symbol.length };
  }
  const [word] = matchAt(WORD_CHARACTERS, expression, start)?.split(RANGE, 1) ?? [];
  if (word === undefined) {
    const span = { start, end: start + 1 };
    throw new FilterError(`unexpected ${quoted(first)}`, { expression, span, suggestion: typographyAdvice(first) });
  }
  const operator = SYMBOLS_BY_WORD.get(word.toLowerCase());
  return { kind: operator ? "symbol" : "word", text: operator ?? word, start, end: start + word.length };
}

function stringAt(expression: string, start: number): Token {
  for (let at = start + 1; at < expression.length; at += expression[at] === "\\" ? 2 : 1) {
    if (expression[at] !== expression[start]) continue;
    return { kind: "string", text: expression.slice(start + 1, at), start, end: at + 1 };
  }
  const span = { start, end: expression.length };
  throw new FilterError("the string never ends", { expression, span, expected: `a closing ${expression[start]}` });
}
