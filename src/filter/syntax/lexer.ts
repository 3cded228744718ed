/** Splits an expression into tokens. As in libpcap the longest match wins, so `len-1` is one name. */

import { quoted, type Span } from "../../text/diagnostic.ts";
import { MAX_EXPRESSION_DEPTH, MAX_EXPRESSION_LENGTH, TOO_DEEP, TOO_LONG } from "../../text/limits.ts";
import { typographyAdvice } from "../../text/suggest.ts";
import { type Advice, FilterError } from "../error.ts";
import { parseIpv6, parseMac } from "../../text/addresses.ts";
import type { Id } from "./tree.ts";
import { KEYWORDS, NAMED_NUMBERS } from "./vocabulary.ts";

/** A keyword or an operator, in its usual spelling; an id; or the end of the expression. */
type Lexeme = { readonly kind: "symbol"; readonly symbol: string } | Id | { readonly kind: "end" };
export type Token = Lexeme & Span;

const MAX_NUMBER = 0xffffffff;

const SPACE = /[ \t\r\n]*/y;
const OPERATOR = /&&|\|\||<<|>>|[<>=!]=|[-+*/%&|^<>=!()[\]:]/y;
const WORD = /[a-z\d](?:[-\w.]*[a-z\d.])?/iy;
/** Two colons set an address apart from the `0:2` of a byte access. */
const COLON_ADDRESS = /[\da-f]{0,4}:[\da-f]{0,4}:[\w:.]*/iy;
const ESCAPED_NAME = /\\[^ !()\t\r\n]+/y;
const ARCNET_ADDRESS = /\$[\da-f]{1,2}/iy;

const OPERATOR_SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({ "&&": "and", "||": "or", "!": "not", "==": "=" }),
);

function adviceOn(character: string): string | undefined {
  if (/['"\u2018-\u201f]/.test(character)) {
    const typographic = typographyAdvice(character);
    return typographic ? `${typographic}, so that the shell takes it` : "quotes are for the shell: remove this one";
  }
  if (character === ",") return "join a list with 'or', as in 'port 80 or 443'";
  if (character === "#") return "comments belong in a filter file, which -F reads";
  return typographyAdvice(character);
}

class Lexer {
  #start = 0;
  #end = 0;

  constructor(readonly expression: string) {}

  next(): Token {
    this.#take(SPACE);
    this.#start = this.#end;
    return Object.assign(this.#lexeme(), { start: this.#start, end: this.#end });
  }

  #lexeme(): Lexeme {
    if (this.#start === this.expression.length) return { kind: "end" };
    let text: string | undefined;
    if ((text = this.#take(COLON_ADDRESS))) return this.#address(text);
    if ((text = this.#take(WORD))) return this.#word(text);
    if ((text = this.#take(OPERATOR))) return { kind: "symbol", symbol: OPERATOR_SYNONYMS.get(text) ?? text };
    if ((text = this.#take(ESCAPED_NAME))) return { kind: "name", name: text.slice(1) };
    if ((text = this.#take(ARCNET_ADDRESS))) return { kind: "arcnet", value: parseInt(text.slice(1), 16) };
    const character = this.#take(/./suy)!;
    throw this.#error(`syntax error: unexpected character ${quoted(character)}`, { suggestion: adviceOn(character) });
  }

  #address(text: string): Lexeme {
    const mac = parseMac(text);
    if (mac) return { kind: "mac", bytes: mac };
    const ipv6 = parseIpv6(text);
    if (ipv6) return { kind: "ipv6", bytes: ipv6 };
    throw this.#error(`${quoted(text)} is neither an IPv6 nor a MAC address`);
  }

  #word(text: string): Lexeme {
    const symbol = KEYWORDS.get(text);
    if (symbol !== undefined) return { kind: "symbol", symbol };
    const mac = parseMac(text);
    if (mac) return { kind: "mac", bytes: mac };
    const value = NAMED_NUMBERS.get(text) ?? this.#number(text);
    if (value !== undefined) return { kind: "number", value };
    return /^\d+(\.\d+){1,3}$/.test(text) ? { kind: "dotted", text } : { kind: "name", name: text };
  }

  #number(text: string): number | undefined {
    if (!/^(\d+|0x[\da-f]+)$/i.test(text)) return undefined;
    const octal = /^0\d/.test(text);
    if (octal && /[89]/.test(text)) {
      throw this.#error(`${quoted(text)} is not an octal number`, { suggestion: "a leading zero means octal" });
    }
    const value = octal ? parseInt(text, 8) : Number(text);
    if (value > MAX_NUMBER) throw this.#error(`the number ${quoted(text)} does not fit in 32 bits`);
    return value;
  }

  #take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#end;
    const text = pattern.exec(this.expression)?.[0];
    this.#end += text?.length ?? 0;
    return text;
  }

  #error(message: string, advice?: Advice): FilterError {
    const span = { start: this.#start, end: this.#end };
    return new FilterError(message, { expression: this.expression, span, ...advice });
  }
}

/** The tokens of an expression. The last one is its end. */
export function tokenize(expression: string): Token[] {
  if (expression.length > MAX_EXPRESSION_LENGTH) {
    throw new FilterError(TOO_LONG, { expression, span: { start: MAX_EXPRESSION_LENGTH, end: expression.length } });
  }
  const lexer = new Lexer(expression);
  const tokens: Token[] = [];
  for (let token, depth = 0; (token = lexer.next()).kind !== "end"; tokens.push(token)) {
    // The parser has the full limit on depth. This spares it a million brackets.
    if (token.kind === "symbol") depth += Number("([".includes(token.symbol)) - Number(")]".includes(token.symbol));
    if (depth > MAX_EXPRESSION_DEPTH) throw new FilterError(TOO_DEEP, { expression, span: token });
  }
  // A fault at the end is shown just after the last word, not after trailing blank lines.
  const end = tokens.at(-1)?.end ?? 0;
  tokens.push({ kind: "end", start: end, end });
  return tokens;
}
