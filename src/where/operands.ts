/** Makes terms of the parts of an expression that have values, and tells them from what is written out. */

import type { Catalogue } from "../fields/catalogue.ts";
import type { Field } from "../fields/field.ts";
import { locating, Refusal } from "../filter/error.ts";
import { FRACTION_DIGITS } from "../text/calendar.ts";
import { quoted, type Span } from "../text/diagnostic.ts";
import { calculated, folded, negative } from "./arithmetic.ts";
import { type Comparable, comparableOf, type Form, ownBytesOf } from "./comparable.ts";
import { functionNamed } from "./functions.ts";
import type { Token } from "./lexer.ts";
import { rangeOf, READERS } from "./literals.ts";
import { requireSize } from "./relations.ts";
import { scaleOf } from "./scales.ts";
import { sliced } from "./slices.ts";
import type { Arithmetic, Atom, Call, Node } from "./syntax.ts";
import { constantTerm, fieldTerm, type Term } from "./terms.ts";
import { NUMBERS, type Typed, WHOLE_NUMBERS } from "./types.ts";

/** A word of this form is meant as a field, wherever unquoted text cannot stand. */
const NAME = /^[a-z_][\w.+/-]*$/i;
const MAX_NAME_LENGTH = 60;
const A_NUMBER: Typed = { name: "arithmetic", type: "float" }, AN_INTERVAL: Typed = { name: "a time", type: "time" };

export class Operands {
  /** The fields that the expression has named so far. */
  readonly fields = new Set<Field>();
  /** Whether the value of a protocol's field has been asked for. */
  readsLayerBytes = false;

  constructor(private readonly expression: string, private readonly catalogue: Catalogue) {}

  /** Runs `work`, and blames any refusal on that part of the expression. */
  at<Result>(span: Span, work: () => Result): Result {
    return locating({ expression: this.expression, span }, work);
  }

  refuse(span: Span, ...complaint: ConstructorParameters<typeof Refusal>): never {
    return this.at(span, () => {
      throw new Refusal(...complaint);
    });
  }

  /** Whether the part holds no field, so that it is the same for every packet. */
  isWritten(node: Node): boolean {
    if (node.kind === "atom") return node.token.kind !== "word" || !NAME.test(node.token.text) && !this.#isField(node);
    if (node.kind === "negative") return this.isWritten(node.operand);
    return node.kind === "arithmetic" && this.isWritten(node.right) && this.isWritten(node.left);
  }

  /** Right of a relation, any word is a value unless it is a field with a dot: `tcp` is text there. */
  isValue(node: Node): boolean {
    return node.kind === "atom" ? !node.token.text.includes(".") || !this.#isField(node) : this.isWritten(node);
  }

  /** Beside text, a word such as `ip.len-1` is text too, and not arithmetic. */
  besideText(node: Node): Node {
    const { start, end } = node, text = this.expression.slice(start, end);
    if (node.kind === "atom" || !/^[\w:/+.-]+$/.test(text)) return node;
    return { kind: "atom", token: { kind: "word", text, start, end }, layers: undefined, start, end };
  }

  /** A written value that is to meet `other`. Arithmetic is done here, in whole numbers if `other` has those. */
  literal(node: Node, other: Typed): Token {
    if (node.kind === "atom") {
      if (node.layers) this.refuse(node.layers, "a value has no layers; a comment needs a space after its #");
      return node.token;
    }
    const isWhole = WHOLE_NUMBERS.includes(other.type), { start, end } = node;
    if (!isWhole && other.type !== "float" && other.type !== "time") {
      this.refuse(node, `${other.name} is of type ${other.type}, and this is arithmetic`, {
        suggestion: "text with spaces or signs goes in quotes",
      });
    }
    const value = this.#folded(node, isWhole);
    const text = other.type === "time" ? Number(value).toFixed(FRACTION_DIGITS) : String(value);
    return { kind: "word", text, start, end };
  }

  /** `form` is how a field's recorded values are taken. */
  term(node: Node, form: Form = comparableOf): Term {
    switch (node.kind) {
      case "atom":
        this.readsLayerBytes ||= this.catalogue.find(node.token.text)?.type === "protocol";
        return this.field(node, form);
      case "slice": {
        const whole = this.term(node.operand, ownBytesOf);
        return this.at(node, () => sliced(whole, node.ranges.text, this.#nameOf(node)));
      }
      case "negative": {
        const operand = this.term(node.operand);
        return this.at(node, () => negative(operand, this.#nameOf(node)));
      }
      case "arithmetic":
        return this.#arithmetic(node);
      case "call":
        return this.#call(node);
      default:
        return this.refuse(node, "a test has no value", { expected: "a field, a function or arithmetic" });
    }
  }

  #isField({ token }: Atom): boolean {
    return token.kind === "word" && this.catalogue.find(token.text) !== undefined;
  }

  #nameOf({ start, end }: Span): string {
    const text = this.expression.slice(start, Math.min(end, start + MAX_NAME_LENGTH)).replace(/[^ -~]+/g, " ");
    return end - start > MAX_NAME_LENGTH ? `${text}...` : text;
  }

  field({ token, layers }: Atom, form: Form = comparableOf): Term {
    if (token.kind !== "word") this.refuse(token, `${quoted(token.text)} is a value`, { expected: "a field" });
    const field = this.catalogue.find(token.text);
    if (field === undefined) {
      const nearest = this.catalogue.nearest(token.text);
      this.refuse(token, `unknown field ${quoted(token.text)}`, {
        suggestion: nearest && `did you mean '${nearest}'?`,
      });
    }
    this.fields.add(field);
    return fieldTerm(field, layers?.test, form);
  }

  #arithmetic(node: Arithmetic): Term {
    const { operator, symbol } = node, isScaling = operator === "*" || operator === "/";
    const meeting = (other: Term): Typed => {
      if (operator === "&") return other;
      const isTime = other.type === "time" || other.isMoment;
      return isTime ? isScaling ? A_NUMBER : AN_INTERVAL : NUMBERS.includes(other.type) ? other : A_NUMBER;
    };
    const [left, right] = this.#together([node.left, node.right], meeting, operator !== "&");
    return this.at(symbol, () => calculated(operator, left, right, this.#nameOf(node)));
  }

  #call(node: Call): Term {
    const { name, operands } = node, called = this.at(name, () => functionNamed(name.text, operands.length));
    const terms = called.takesMany
      ? this.#together(operands, (other) => other, true)
      : [this.term(operands[0], ownBytesOf)];
    return this.at(node, () => called.apply(terms, this.#nameOf(node)));
  }

  /**
   * Makes terms of operands. Literals take their type from the first other operand, and with `widens` may have signs
   * and fractions.
   */
  #together(nodes: readonly Node[], meeting: (other: Term) => Typed, widens: boolean): Term[] {
    const isBytes = (node: Node) => node.kind === "atom" && /^[\da-f]{2}(-[\da-f]{2})*$/i.test(node.token.text);
    const terms = nodes.map((node) => this.isWritten(node) || isBytes(node) ? undefined : this.term(node));
    const first = terms.find((term) => term !== undefined);
    if (first === undefined) this.refuse(nodes[0], "there is no field here", { expected: "a field" });
    return terms.map((term, index) => term ?? this.#constant(nodes[index], meeting(first), widens));
  }

  #constant(node: Node, other: Typed, widens: boolean): Term {
    const isWidened = widens && WHOLE_NUMBERS.includes(other.type);
    const typed: Typed = isWidened ? { ...other, type: hasFraction(node) ? "float" : "int" } : other;
    const literal = this.literal(node, typed), { type, isMoment, size } = typed;
    return this.at(node, () => {
      const { low, high } = rangeOf(literal, typed, scaleOf(typed).reader);
      if (low !== high) throw new Refusal(`${quoted(literal.text)} is a network`, { expected: "one address" });
      requireSize(typed, literal, low);
      return constantTerm({ name: this.#nameOf(node), type: isMoment ? "time" : type, isMoment, size }, low);
    });
  }

  #folded(node: Node, isWhole: boolean): Comparable {
    if (node.kind === "negative") return folded("-", 0, this.#folded(node.operand, isWhole), isWhole);
    if (node.kind === "arithmetic") {
      const left = this.#folded(node.left, isWhole), right = this.#folded(node.right, isWhole);
      return this.at(node.symbol, () => folded(node.operator, left, right, isWhole));
    }
    const literal = this.literal(node, A_NUMBER);
    return this.at(node, () => rangeOf(literal, A_NUMBER, READERS[isWhole ? "int" : "float"]).low);
  }
}

function hasFraction(node: Node): boolean {
  if (node.kind === "arithmetic") return hasFraction(node.left) || hasFraction(node.right);
  if (node.kind === "negative") return hasFraction(node.operand);
  return node.kind === "atom" && READERS.int.read(node.token) === undefined &&
    READERS.float.read(node.token) !== undefined;
}
