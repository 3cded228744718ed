/** The syntax of the regular expressions that `matches` takes: what can be matched without backtracking. */

import { Refusal } from "../../filter/error.ts";
import { quoted } from "../../text/diagnostic.ts";

export type Anchor = "^" | "$" | "b" | "B";

export type Pattern =
  /** One flag for each byte. */
  | { readonly kind: "set"; readonly members: Uint8Array }
  | { readonly kind: "anchor"; readonly anchor: Anchor }
  | { readonly kind: "sequence" | "choice"; readonly parts: readonly Pattern[] }
  | { readonly kind: "repeat"; readonly body: Pattern; readonly min: number; readonly max: number };

const MAX_LENGTH = 4096, MAX_DEPTH = 100, MAX_COUNT = 1000;
const ALL_BYTES = Array.from({ length: 256 }, (_, byte) => String.fromCharCode(byte));

const FLAGS = /\(\?(-?)i\)/y;
const GROUP_START = /\((?:\?(?::|P?<\w+>))?/y;
const QUANTIFIER = /(?:([*+?])|\{(\d+)(,(\d*))?\})\??/y;
const ANCHOR = /[\^$]|\\[bB]/y;
/** Anything that matches one byte: a class, an escape or a character. */
const ONE_BYTE = /\[\^?(?:[^\]\\]|\\[^])*\]|\\x[\da-fA-F]{2}|\\[^]|[^[\\]/y;
const KNOWN_ESCAPE = /^\\(?:x..|[dDwWsSnrtfv0]|[^a-zA-Z\d])$/;

export function parsePattern(source: string): Pattern {
  if (source.length > MAX_LENGTH) throw new Refusal(`the pattern is longer than ${MAX_LENGTH} bytes`);
  return new Parser(source).whole();
}

class Parser {
  #at = 0;
  /** As in Wireshark, until `(?-i)`. */
  #ignoreCase = true;

  constructor(private readonly source: string) {}

  whole(): Pattern {
    const pattern = this.#choice(0);
    if (this.#at < this.source.length) throw new Refusal("the pattern has a ) without a (");
    return pattern;
  }

  #take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.source) ?? undefined;
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #choice(depth: number): Pattern {
    if (depth > MAX_DEPTH) throw new Refusal(`the pattern is nested more than ${MAX_DEPTH} levels deep`);
    const parts = [this.#sequence(depth)];
    while (this.#take(/\|/y)) parts.push(this.#sequence(depth));
    return { kind: "choice", parts };
  }

  #sequence(depth: number): Pattern {
    const parts: Pattern[] = [];
    while (this.#at < this.source.length && !"|)".includes(this.source[this.#at])) {
      const flags = this.#take(FLAGS);
      if (flags) this.#ignoreCase = flags[1] === "";
      else parts.push(this.#repeated(this.#atom(depth)));
    }
    return { kind: "sequence", parts };
  }

  #repeated(body: Pattern): Pattern {
    const [whole, sign, least, comma, most] = this.#take(QUANTIFIER) ?? [];
    if (whole === undefined) return body;
    const min = sign ? Number(sign === "+") : Number(least);
    const max = sign === "?" ? 1 : sign || (comma && !most) ? Infinity : Number(most || least);
    if (min > max || (max === Infinity ? min : max) > MAX_COUNT) {
      throw new Refusal(`the count ${quoted(whole)} runs backwards or exceeds ${MAX_COUNT}`);
    }
    return { kind: "repeat", body, min, max };
  }

  #atom(depth: number): Pattern {
    if (this.#take(GROUP_START)) {
      if (this.source[this.#at] === "?") throw unsupported(this.source.slice(this.#at - 1, this.#at + 2));
      const outerCase = this.#ignoreCase, inner = this.#choice(depth + 1);
      if (!this.#take(/\)/y)) throw new Refusal("the pattern has a ( without a )");
      this.#ignoreCase = outerCase;
      return inner;
    }
    const anchor = this.#take(ANCHOR);
    if (anchor) return { kind: "anchor", anchor: anchor[0].at(-1) as Anchor };
    const [text] = this.#take(ONE_BYTE) ?? [];
    if (text === undefined) throw new Refusal("the pattern ends within a [class] or an escape");
    if ("*+?".includes(text)) throw new Refusal(`the pattern has nothing for ${text} to repeat`);
    if ((text[0] === "\\" && !KNOWN_ESCAPE.test(text)) || /^\[\^?\[:/.test(text)) throw unsupported(text);
    return { kind: "set", members: this.#membersOf(text) };
  }

  /** JavaScript's own expressions are safe on one byte, so they say what a class or an escape means. */
  #membersOf(text: string): Uint8Array {
    const [exact, folded] = ["s", "is"].map((flags) => {
      try {
        return new RegExp(text, flags);
      } catch {
        throw new Refusal(`the class ${quoted(text)} is malformed`);
      }
    });
    // Beyond ASCII a byte is part of a character, which has no case and is no space.
    const matches = (byte: string): boolean => {
      if (byte > "\x7f") return text === "\\S" || (text !== "\\s" && exact.test(byte));
      return (this.#ignoreCase ? folded : exact).test(byte);
    };
    return Uint8Array.from(ALL_BYTES, (byte) => Number(matches(byte)));
  }
}

function unsupported(text: string): Refusal {
  const suggestion = "patterns have no back-references, look-around or named classes, so that no packet can stall them";
  return new Refusal(`the pattern uses ${quoted(text)}, which is not supported`, { suggestion });
}
