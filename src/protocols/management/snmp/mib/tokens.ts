/** The words of a MIB module, without its comments and descriptions: RFC 2578 section 3. */

import { quoted } from "../../../../text/diagnostic.ts";

interface Token {
  readonly text: string;
  readonly line: number;
}

/** A comment, a string, the assignment sign, a word or number, or any other character. */
const TOKEN = /--.*|"[^"]*"?|::=|\w(?:\w|-(?!-))*|\n|\S/g;

export function faultAt(path: string, line: number, message: string): Error {
  return new Error(`${path}:${line}: ${message}`);
}

export class Tokens {
  readonly #tokens: Token[] = [];
  #at = 0;

  constructor(source: string, readonly path: string) {
    let line = 1;
    for (const [text] of source.matchAll(TOKEN)) {
      if (text === "\n") line++;
      else if (text.startsWith('"')) {
        if (!text.slice(1).endsWith('"')) throw faultAt(path, line, "a quotation is never closed");
        line += text.split("\n").length - 1;
      } else if (!text.startsWith("--")) this.#tokens.push({ text, line });
    }
  }

  peek(ahead: number = 0): string | undefined {
    return this.#tokens[this.#at + ahead]?.text;
  }

  /** `wanted` says what is missing if the file ends here. */
  next(wanted: string): Token {
    const token = this.#tokens[this.#at++];
    if (token === undefined) throw faultAt(this.path, this.#tokens.at(-1)?.line ?? 1, `the file ends before ${wanted}`);
    return token;
  }

  /** Takes the next token if it is this one. */
  accept(text: string): boolean {
    if (this.peek() !== text) return false;
    this.#at++;
    return true;
  }

  expect(pattern: RegExp, wanted: string): Token {
    const token = this.next(wanted);
    if (!pattern.test(token.text)) {
      throw faultAt(this.path, token.line, `expected ${wanted}, not ${quoted(token.text)}`);
    }
    return token;
  }

  skipPast(text: string): void {
    while (!this.accept(text)) this.next(`'${text}'`);
  }
}
