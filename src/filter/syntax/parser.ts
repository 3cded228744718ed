/** Parses the logic of an expression, and qualifiers with their ids. */

import type { Span } from "../../text/diagnostic.ts";
import type { Token } from "./lexer.ts";
import { parseComparison, startsComparison } from "./parse_comparison.ts";
import { parseKeywordPrimitive, parseWlanPrimitive } from "./parse_keyword.ts";
import { TokenStream } from "./token_stream.ts";
import type { Direction, Expression, Id, Primitive, Qualifiers, Sequence } from "./tree.ts";
import * as Word from "./vocabulary.ts";

const EXPECTED_IDS: Readonly<Record<Word.IdType, string>> = {
  host: "a host name or address",
  net: "a network, such as 10.0.0.0/8",
  port: "a port number or name",
  portrange: "a range of ports, such as 6000-6008",
  proto: "a protocol number or name",
  protochain: "a protocol number or name",
  gateway: "a host name",
};

function isId(token: Token): token is Id & Span {
  return token.kind !== "symbol" && token.kind !== "end";
}

class Parser {
  /** The qualifiers that a bare id takes, as the 443 of `port 80 or 443` does. */
  #inherited: Qualifiers | undefined;

  constructor(readonly tokens: TokenStream) {}

  parse(): Expression | undefined {
    if (this.tokens.peek().kind === "end") return undefined;
    const tree = this.#sequence(() => this.#term());
    if (this.tokens.peek().kind !== "end") throw this.#missingConnective("'and', 'or' or the end");
    return tree;
  }

  #sequence(parseOperand: () => Expression): Expression {
    const first = parseOperand();
    const rest: Sequence["rest"][number][] = [];
    for (let operator; (operator = this.tokens.acceptAny(["and", "or"]));) {
      rest.push({ operator, operand: parseOperand() });
    }
    return rest.length === 0 ? first : { kind: "sequence", first, rest };
  }

  /** A negation or a group, of whatever `parseOperand` reads. */
  #compound(parseOperand: () => Expression): Expression | undefined {
    const { tokens } = this;
    const opener = tokens.acceptAny(["not", "("]);
    if (!opener) return undefined;
    const outer = this.#inherited;
    tokens.descend();
    const inner = opener === "not" ? parseOperand() : this.#sequence(parseOperand);
    tokens.ascend();
    if (opener === "not") return { kind: "not", operand: inner };
    if (!tokens.accept(")")) throw this.#missingConnective("'and', 'or' or ')'");
    this.#inherited = outer;
    return inner;
  }

  #term(): Expression {
    const { tokens } = this;
    const first = tokens.peek();
    if (startsComparison(tokens)) return this.#leaf(first, parseComparison(tokens));
    const compound = this.#compound(() => this.#term());
    if (compound) return compound;
    if (isId(first) && this.#inherited) return this.#ids(this.#inherited);
    const primitive = parseKeywordPrimitive(tokens);
    return primitive ? this.#leaf(first, primitive) : this.#qualified();
  }

  #leaf(first: Token, primitive: Primitive): Expression {
    this.#inherited = undefined;
    return { ...primitive, span: this.tokens.spanFrom(first) };
  }

  #qualified(): Expression {
    const { tokens } = this;
    const first = tokens.peek();
    const protocol = tokens.acceptAny(Word.PROTOCOLS);
    const cast = tokens.acceptAny(["broadcast", "multicast"]);
    if (cast) return this.#leaf(first, { kind: cast, protocol: protocol ?? "link" });
    const wlan = parseWlanPrimitive(tokens);
    if (wlan) return this.#leaf(first, wlan);

    const direction = this.#direction();
    const type = tokens.acceptAny(Word.ID_TYPES) ??
      (direction ? undefined : tokens.acceptAny(Word.UNDIRECTED_ID_TYPES));
    if (direction || type) {
      this.#inherited = { protocol, direction: direction ?? "src or dst", type: type ?? "host" };
      return this.#ids(this.#inherited, first);
    }
    if (protocol) return this.#leaf(first, { kind: "protocol", protocol });
    throw tokens.unexpected("a test, such as 'tcp', 'host NAME' or 'port NUMBER'", this.#missingQualifier());
  }

  #direction(): Direction | undefined {
    const { tokens } = this;
    const side = tokens.acceptAny(["src", "dst"]);
    if (!side) return tokens.acceptAny(Word.WLAN_ADDRESSES);
    const connective = tokens.symbol();
    const both = (connective === "or" || connective === "and") && tokens.symbol(1) === (side === "src" ? "dst" : "src");
    if (!both) return side;
    tokens.skip(2);
    return `src ${connective} dst`;
  }

  /** An id, or a negation or group of them: `port not (80 or 443)`. */
  #ids(qualifiers: Qualifiers, first = this.tokens.peek()): Expression {
    const { tokens } = this;
    const compound = this.#compound(() => this.#ids(qualifiers));
    if (compound) return compound;
    const id = tokens.peek();
    if (!isId(id)) throw tokens.unexpected(EXPECTED_IDS[qualifiers.type], this.#adviceOnReservedId());
    tokens.skip();
    const mask = this.#mask(id);
    return { kind: "qualified", ...qualifiers, id, mask, span: tokens.spanFrom(first) };
  }

  #mask(id: Id): number | string | undefined {
    const { tokens } = this;
    if ((id.kind === "dotted" || id.kind === "ipv6") && tokens.accept("/")) return tokens.number("a prefix length");
    if (id.kind !== "dotted" || !tokens.accept("mask")) return undefined;
    const mask = tokens.peek();
    if (mask.kind !== "dotted") throw tokens.unexpected("a netmask, such as 255.255.0.0");
    tokens.skip();
    return mask.text;
  }

  #adviceOnReservedId(): string | undefined {
    const symbol = this.tokens.symbol();
    if (symbol === "=") return "no '=' is needed here";
    if (symbol === "!=") return "to exclude it, put 'not' in front, as in 'not port 22'";
    if (!Word.PROTOCOLS.includes(symbol as Word.Protocol)) return undefined;
    const word = this.tokens.textOf(this.tokens.peek());
    return `'${word}' is a keyword; to use it as a name, write '\\${word}'`;
  }

  #missingQualifier(): string | undefined {
    const token = this.tokens.peek();
    if (!isId(token) || token.kind === "name") return undefined;
    const network = this.tokens.symbol(1) === "/";
    const qualifier = token.kind === "number" ? "port" : token.kind === "mac" ? "ether host" : network ? "net" : "host";
    const { end } = this.tokens.peek(network ? 2 : 0);
    return `did you mean '${qualifier} ${this.tokens.textOf({ start: token.start, end })}'?`;
  }

  #missingConnective(expected: string): Error {
    const { tokens } = this;
    const previous = tokens.peek(-1);
    // In `port 80 or prot 443` the fault is the word that was taken for a name.
    if (previous.kind === "name" && isId(tokens.peek()) && ["and", "or", "not", "("].includes(tokens.symbol(-2))) {
      tokens.skip(-1);
      return tokens.unexpected("a keyword");
    }
    const startsTest = Word.KEYWORDS.has(tokens.symbol()) && tokens.symbol() !== "mask";
    return tokens.unexpected(expected, startsTest ? "join two tests with 'and' or 'or'" : this.#missingQualifier());
  }
}

/** The tree of an expression, or nothing for an empty one. */
export function parse(expression: string): Expression | undefined {
  return new Parser(new TokenStream(expression)).parse();
}
