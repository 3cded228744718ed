/** Rebuilds values from the leaves up. */

import { and, binary, choice, compare, type Condition, kept, load, not, or, type Test, type Value } from "./terms.ts";

/** Offers each value, with its parts already rewritten, to `replace`. Shared parts are visited once. */
export class Rewriter {
  readonly #done = new Map<Value, Value>();

  constructor(readonly replace: (value: Value) => Value) {}

  value(value: Value): Value {
    let result = this.#done.get(value);
    if (result === undefined) this.#done.set(value, result = this.replace(this.#withRewrittenParts(value)));
    return result;
  }

  /** For short conditions: it recurses. */
  condition(condition: Condition): Condition {
    if (typeof condition === "boolean") return condition;
    if (condition.kind === "not") return not(this.condition(condition.operand));
    if (condition.kind === "test") {
      return compare(this.value(condition.left), condition.relation, this.value(condition.right));
    }
    return (condition.kind === "and" ? and : or)(this.condition(condition.left), this.condition(condition.right));
  }

  #withRewrittenParts(value: Value): Value {
    switch (value.kind) {
      case "load":
        return value.base ? load(value.size, { base: this.value(value.base), offset: value.offset }) : value;
      case "binary":
        return binary(value.operator, this.value(value.left), this.value(value.right));
      case "choice":
        return choice(this.condition(value.condition), this.value(value.yes), this.value(value.no));
      case "kept":
        return kept(this.value(value.value));
      default:
        return value;
    }
  }
}

/** Makes equal values, and equal tests, the same object, so that later stages compare them with `===`. */
export class Interner {
  readonly #numbers = new Map<Value, number>();
  readonly #values = new Map<string, Value>();
  readonly #tests = new Map<string, Test>();
  readonly #rewriter = new Rewriter((value) => {
    const key = this.#keyOf(value);
    const known = this.#values.get(key);
    if (known) return known;
    this.#values.set(key, value);
    this.#numbers.set(value, this.#numbers.size);
    return value;
  });

  test({ relation, left, right }: Test): Test {
    const test: Test = { kind: "test", relation, left: this.#rewriter.value(left), right: this.#rewriter.value(right) };
    const key = this.#conditionKey(test);
    if (!this.#tests.has(key)) this.#tests.set(key, test);
    return this.#tests.get(key)!;
  }

  #keyOf(value: Value): string {
    const number = (part?: Value) => part && this.#numbers.get(part);
    switch (value.kind) {
      case "constant":
        return `${value.value}`;
      case "load":
        return `[${number(value.base)}+${value.offset}:${value.size}]`;
      case "binary":
        return `${number(value.left)}${value.operator}${number(value.right)}`;
      case "choice":
        return `${this.#conditionKey(value.condition)}?${number(value.yes)}:${number(value.no)}`;
      case "kept":
        return `kept ${number(value.value)}`;
      default:
        return JSON.stringify(value);
    }
  }

  #conditionKey(condition: Condition): string {
    if (typeof condition === "boolean") return `${condition}`;
    if (condition.kind === "not") return `!${this.#conditionKey(condition.operand)}`;
    if (condition.kind === "test") {
      return `${this.#numbers.get(condition.left)}${condition.relation}${this.#numbers.get(condition.right)}`;
    }
    return `(${this.#conditionKey(condition.left)} ${condition.kind} ${this.#conditionKey(condition.right)})`;
  }
}
