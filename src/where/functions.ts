/** The functions of the language. Each checks its operands' types and makes a term. */

import { Refusal } from "../filter/error.ts";
import { FRACTION_DIGITS } from "../text/calendar.ts";
import { quoted } from "../text/diagnostic.ts";
import { hexBytes } from "../text/format.ts";
import { didYouMean } from "../text/suggest.ts";
import { numeric } from "./arithmetic.ts";
import { addressText, bytesOf, type Comparable } from "./comparable.ts";
import { asTime } from "./scales.ts";
import { asBytes } from "./slices.ts";
import { mapped, reduced, type Term } from "./terms.ts";
import { ADDRESSES, NUMBERS, requireAlike, requireType, type ValueType } from "./types.ts";

interface WhereFunction {
  readonly takesMany?: boolean;
  /** `name` is what messages call the result. */
  apply(operands: readonly Term[], name: string): Term;
}

const ORDERED: readonly ValueType[] = [...NUMBERS, ...ADDRESSES, "time", "bool", "string", "bytes"];

const FUNCTIONS: ReadonlyMap<string, WhereFunction> = new Map(Object.entries<WhereFunction>({
  len: { apply: ([term], name) => mapped(asBytes(term, "len"), { name, type: "uint" }, (bytes) => `${bytes}`.length) },
  count: { apply: (terms, name) => reduced(terms, { name, type: "uint" }, (values) => values.length) },
  lower: caseChange("lower", (text) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())),
  upper: caseChange("upper", (text) => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase())),
  string: {
    apply([term], name) {
      requireType(term, ORDERED, "string needs a field with a value");
      return mapped(term, { name, type: "string" }, (value) => textOf(value, term.type));
    },
  },
  min: extreme("min", (value, best) => value < best),
  max: extreme("max", (value, best) => value > best),
  abs: {
    apply([operand], name) {
      const term = numeric(operand, "abs");
      return mapped(
        term,
        { name, type: term.type },
        (value) => typeof value !== "string" && value < 0 ? -value : value,
      );
    },
  },
}));

export function functionNamed(name: string, operandCount: number): WhereFunction {
  const found = FUNCTIONS.get(name);
  if (found === undefined) {
    const advice = { expected: [...FUNCTIONS.keys()].join(", "), suggestion: didYouMean(name, FUNCTIONS.keys()) };
    throw new Refusal(`unknown function ${quoted(name)}`, advice);
  }
  if (operandCount > 1 && !found.takesMany) throw new Refusal(`${name} takes one argument, not ${operandCount}`);
  return found;
}

/** Only ASCII's letters change, since the other bytes may be parts of UTF-8. */
function caseChange(user: string, change: (text: string) => string): WhereFunction {
  return {
    apply([term], name) {
      requireType(term, ["string", "bytes"], `${user} needs text`);
      return mapped(term, { name, type: term.type, size: term.size }, (text) => change(String(text)));
    },
  };
}

function extreme(user: string, isBetter: (value: Comparable, best: Comparable) => boolean): WhereFunction {
  return {
    takesMany: true,
    apply(operands, name) {
      const terms = operands.map((term) => term.isMoment ? asTime(term) : term), [first] = terms;
      for (const term of terms) {
        requireType(term, ORDERED, `${user} needs values that have an order`);
        requireAlike(first, term);
      }
      const type = terms.map(({ type }) => type).reduce(wider);
      const pick = (values: Comparable[]) => values.reduce((best, value) => isBetter(value, best) ? value : best);
      return reduced(terms, { name, type, isMoment: first.isMoment }, pick);
    },
  };
}

/** The type that holds the values of two that are alike. */
function wider(one: ValueType, other: ValueType): ValueType {
  if (one === other) return one;
  if (NUMBERS.includes(one)) return one === "float" || other === "float" ? "float" : "int";
  return ADDRESSES.includes(one) ? "ip" : "bytes";
}

/** As `--fields` prints it, except that bytes have colons between them, as in Wireshark. */
function textOf(value: Comparable, type: ValueType): string {
  if (type === "time") return secondsText(BigInt(value));
  if (type === "bytes") return hexBytes(bytesOf(value), ":");
  return ADDRESSES.includes(type) ? addressText(value, type) : String(value);
}

function secondsText(nanoseconds: bigint): string {
  if (nanoseconds < 0) return `-${secondsText(-nanoseconds)}`;
  const digits = String(nanoseconds).padStart(FRACTION_DIGITS + 1, "0");
  return `${digits.slice(0, -FRACTION_DIGITS)}.${digits.slice(-FRACTION_DIGITS)}`;
}
