import { FilterError } from "../filter/error.ts";
import { quoted, type Span } from "../text/diagnostic.ts";
import { typographyAdvice } from "../text/suggest.ts";

/**
 * A word is a name or an unquoted value. The text of a string, raw or not, is what stands between its quotes, escapes and
 * all. The text of layers is what follows their `#`, and that of a slice is what stands between its brackets.
 */
export interface Token extends Span {
  readonly kind: "word" | "string" | "raw" | "symbol" | "layers" | "slice" | "end";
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
/** These are operators only after an operand. Elsewhere they are unquoted text. */
const SYMBOLS_BY_INFIX_WORD: ReadonlyMap<string, string> = new Map(Object.entries({
  xor: "^^",
  any_eq: "==",
  all_eq: "===",
  all_ne: "!=",
  any_ne: "!==",
  bitwise_and: "&",
}));

export const isOperatorWord = (word: string): boolean => SYMBOLS_BY_WORD.has(word) || SYMBOLS_BY_INFIX_WORD.has(word);

const SPACE_OR_COMMENT = /\s+|#.*/y;
const SYMBOL = /&&|\|\||\^\^|[=!]==|[=!<>]=|\.\.|[!<>(){},&=~*%]/y;
const WORD = /(?:[\w:/+-]|\.(?!\.))+/y;
/** After a field, `#` is the layer operator if it touches the field or a number. */
const LAYERS = /(?:#|[ \t]+#(?=-?\d|\[))(?:\[[^\]\n]*\]?|[\w:-]*)/y;
/** Addresses, dates and paths hold these too, so whether they are operators depends on what stands around them. */
const SIGNS = "+-/";
const NAME_BEFORE_SIGN = /\w+\.[\w.]+(?=[+/-])/y;
const NAME = /[\w.]+/y, OPENING = /\w*[({]/y;

export function tokenize(expression: string, isField: (name: string) => boolean): Token[] {
  return new Lexer(expression, isField).all();
}

class Lexer {
  readonly #tokens: Token[] = [];
  #at = 0;
  /** In a set, values follow each other with nothing between them. */
  #isInSet = false;

  constructor(private readonly expression: string, private readonly isField: (name: string) => boolean) {}

  all(): Token[] {
    while (this.#at < this.expression.length) {
      const skipped = this.#match(SPACE_OR_COMMENT);
      if (skipped === undefined) this.#readToken();
      else this.#at += skipped.length;
    }
    this.#add("end", "");
    return this.#tokens;
  }

  #match(pattern: RegExp, start: number = this.#at): string | undefined {
    pattern.lastIndex = start;
    return pattern.exec(this.expression)?.[0];
  }

  #add(kind: Token["kind"], text: string, length: number = text.length): void {
    this.#tokens.push({ kind, text, start: this.#at, end: this.#at += length });
  }

  get #followsOperand(): boolean {
    const last = this.#tokens.at(-1);
    return last !== undefined && !this.#isInSet && (last.kind !== "symbol" || last.text === ")" || last.text === "}");
  }

  #readToken(): void {
    const first = this.expression[this.#at];
    if (isQuote(first)) return this.#readString("string", this.#at);
    if (first.toLowerCase() === "r" && isQuote(this.expression[this.#at + 1])) {
      return this.#readString("raw", this.#at + 1);
    }
    if (first === "[") return this.#readSlice();
    if (SIGNS.includes(first) && (this.#followsOperand || this.#negates())) return this.#add("symbol", first);
    const symbol = this.#match(SYMBOL);
    if (symbol === undefined) return this.#readWord();
    if (symbol === "{" || symbol === "}") this.#isInSet = symbol === "{" && this.#tokens.at(-1)?.text === "in";
    this.#add("symbol", symbol === "~" ? "matches" : symbol, symbol.length);
  }

  /** Whether a minus stands here before a field, a function or a group. */
  #negates(): boolean {
    const next = this.#at + 1;
    return this.expression[this.#at] === "-" && !this.#isInSet &&
      (this.#match(OPENING, next) !== undefined || this.#beginsField(next));
  }

  #beginsField(start: number): boolean {
    const name = this.#match(NAME, start);
    return name !== undefined && name.includes(".") && this.isField(name);
  }

  #readWord(): void {
    const word = this.#fieldBeforeSign() ?? this.#match(WORD);
    if (word === undefined) {
      const { expression } = this, first = expression[this.#at], span = { start: this.#at, end: this.#at + 1 };
      throw new FilterError(`unexpected ${quoted(first)}`, { expression, span, suggestion: typographyAdvice(first) });
    }
    const lower = word.toLowerCase();
    const operator = SYMBOLS_BY_WORD.get(lower) ??
      (this.#followsOperand ? SYMBOLS_BY_INFIX_WORD.get(lower) : undefined);
    if (operator !== undefined) return this.#add("symbol", operator, word.length);
    this.#add("word", word);
    if (this.isField(word)) this.#readLayers();
  }

  #readLayers(): void {
    const layers = this.#match(LAYERS);
    if (layers === undefined) return;
    const mark = layers.indexOf("#");
    this.#at += mark;
    this.#add("layers", layers.slice(mark + 1), layers.length - mark);
  }

  /** The field of `frame.len-14` or `ip.len-ip.hdr_len`, but not of `sip.to-tag`. */
  #fieldBeforeSign(): string | undefined {
    const name = this.#isInSet ? undefined : this.#match(NAME_BEFORE_SIGN);
    if (name === undefined || !this.isField(name)) return undefined;
    const next = this.#at + name.length + 1;
    const isOperand = /[\d\s]/.test(this.expression[next] ?? "") || this.#match(OPENING, next) !== undefined;
    return isOperand || this.#beginsField(next) ? name : undefined;
  }

  #readString(kind: "string" | "raw", opening: number): void {
    const { expression } = this, quote = expression[opening];
    for (let at = opening + 1; at < expression.length; at += expression[at] === "\\" ? 2 : 1) {
      if (expression[at] === quote) return this.#add(kind, expression.slice(opening + 1, at), at + 1 - this.#at);
    }
    throw this.#unended("string", quote);
  }

  #readSlice(): void {
    const closing = this.expression.indexOf("]", this.#at);
    if (closing < 0) throw this.#unended("slice", "]");
    this.#add("slice", this.expression.slice(this.#at + 1, closing), closing + 1 - this.#at);
    // Layers are out of place here, and must not pass for a comment.
    this.#readLayers();
  }

  #unended(what: string, closing: string): FilterError {
    const { expression } = this, span = { start: this.#at, end: expression.length };
    return new FilterError(`the ${what} never ends`, { expression, span, expected: `a closing ${closing}` });
  }
}

function isQuote(character: string | undefined): boolean {
  return character === '"' || character === "'";
}
