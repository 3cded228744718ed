/** The parser's view of the tokens: a cursor, a depth limit, and errors that point at the right place. */

import { quoted, type Span } from "../../text/diagnostic.ts";
import { MAX_EXPRESSION_DEPTH, TOO_DEEP } from "../../text/limits.ts";
import { type Advice, FilterError } from "../error.ts";
import { type Token, tokenize } from "./lexer.ts";
import { adviceOnWord } from "./near_miss.ts";

export class TokenStream {
  readonly #tokens: Token[];
  /** For the index of each `(`, that of its `)`. */
  readonly #closers = new Map<number, number>();
  #index = 0;
  #depth = 0;

  constructor(readonly expression: string) {
    this.#tokens = tokenize(expression);
    const open: number[] = [];
    for (let index = 0; index < this.#tokens.length; index++) {
      const symbol = this.symbol(index);
      if (symbol === "(") open.push(index);
      if (symbol === ")" && open.length > 0) this.#closers.set(open.pop()!, index);
    }
  }

  peek(ahead = 0): Token {
    return this.#tokens[Math.max(0, Math.min(this.#index + ahead, this.#tokens.length - 1))];
  }

  /** The keyword or operator that many tokens ahead, or "" for any other token. */
  symbol(ahead = 0): string {
    const token = this.peek(ahead);
    return token.kind === "symbol" ? token.symbol : "";
  }

  /** The symbol after the next token, or after the whole group if that token opens one. */
  symbolAfterOperand(): string {
    return this.symbol((this.#closers.get(this.#index) ?? this.#index) - this.#index + 1);
  }

  skip(count = 1): void {
    this.#index += count;
  }

  accept(symbol: string): boolean {
    const found = this.symbol() === symbol;
    if (found) this.skip();
    return found;
  }

  acceptAny<Symbol extends string>(symbols: readonly Symbol[]): Symbol | undefined {
    const symbol = this.symbol() as Symbol;
    if (!symbols.includes(symbol)) return undefined;
    this.skip();
    return symbol;
  }

  expect(symbol: string, expected = `'${symbol}'`): void {
    if (!this.accept(symbol)) throw this.unexpected(expected);
  }

  number(expected = "a number"): number {
    const token = this.peek();
    if (token.kind !== "number") throw this.unexpected(expected);
    this.skip();
    return token.value;
  }

  name(expected: string): string {
    const token = this.peek();
    if (token.kind !== "name") throw this.unexpected(expected);
    this.skip();
    return token.name;
  }

  numberOrName(expected: string): number | string {
    return this.peek().kind === "number" ? this.number() : this.name(expected);
  }

  /** Goes one level deeper, until {@link TokenStream.ascend}. */
  descend(): void {
    if (++this.#depth > MAX_EXPRESSION_DEPTH) throw this.error(TOO_DEEP, this.peek());
  }

  ascend(): void {
    this.#depth--;
  }

  /** From the start of `first` to the end of the last token taken. */
  spanFrom(first: Span): Span {
    return { start: first.start, end: this.peek(-1).end };
  }

  textOf({ start, end }: Span): string {
    return this.expression.slice(start, end);
  }

  error(message: string, span: Span, advice?: Advice): FilterError {
    return new FilterError(message, { expression: this.expression, span, ...advice });
  }

  /** The error for a next token that is not what the grammar needs. */
  unexpected(expected: string, suggestion?: string): FilterError {
    const token = this.peek();
    if (token.kind === "name") suggestion ??= adviceOnWord(token.name, this.expression.slice(token.end));
    const cause = token.kind === "end" ? "the expression ends too soon" : `unexpected ${quoted(this.textOf(token))}`;
    return this.error(`syntax error: ${cause}`, token, { expected, suggestion });
  }
}
