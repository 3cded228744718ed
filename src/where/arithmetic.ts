/** The operators `+ - * / %` and `&`. Whole numbers are exact at any size, and an interval is one in nanoseconds. */

import { Refusal } from "../filter/error.ts";
import { NANOSECONDS_PER_SECOND } from "../packet/packet.ts";
import { type Comparable, IPV6_ORIGIN, narrowed } from "./comparable.ts";
import { asTime } from "./scales.ts";
import type { Operator } from "./syntax.ts";
import { type Combine, combined, constantTerm, mapped, type Term } from "./terms.ts";
import { ADDRESSES, mismatch, NUMBERS, requireAlike, requireType, WHOLE_NUMBERS } from "./types.ts";

type Sum = Exclude<Operator, "&">;

const ON_FLOATS: Readonly<Record<Sum, (left: number, right: number) => number>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
};
const ON_BIGINTS: Readonly<Record<Sum, (left: bigint, right: bigint) => bigint>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
};

/** `name` is what messages call the result. */
export function calculated(operator: Operator, left: Term, right: Term, name: string): Term {
  if (operator === "&") return masked(left, right, name);
  [left, right] = [left, right].map((term) => numeric(term, operator));
  refuseZeroDivisor(operator, right.constant);
  if (left.type === "time" || right.type === "time") return withTime(operator, left, right, name);
  const isWhole = left.type !== "float" && right.type !== "float";
  return combined(left, right, { name, type: isWhole ? "int" : "float" }, operation(operator, isWhole));
}

export function negative(term: Term, name: string): Term {
  return calculated("*", numeric(term, "-"), constantTerm({ name: "-1", type: "int" }, -1), name);
}

/** The result of an operator on two written numbers. */
export function folded(operator: Operator, left: Comparable, right: Comparable, isWhole: boolean): Comparable {
  refuseZeroDivisor(operator, right);
  if (operator === "&" && !isWhole) throw new Refusal("& needs whole numbers");
  const result = (operator === "&" ? commonBits : operation(operator, isWhole))(left, right);
  if (result === undefined) throw new Refusal("the number is too large");
  return result;
}

/** Whether the result of `&` has any bit set. */
export function hasBits(value: Comparable): boolean {
  return typeof value === "string" ? /[^\0]/.test(value) : value !== 0 && value !== IPV6_ORIGIN;
}

/** The term as a number or a time. `user` is the operator or function that needs it so. */
export function numeric(term: Term, user: string): Term {
  if (term.isMoment) return asTime(term);
  requireType(term, [...NUMBERS, "time"], `${user} needs a number or a time`);
  return term;
}

function refuseZeroDivisor(operator: Operator, divisor: Comparable | undefined): void {
  if (divides(operator) && divisor === 0) throw new Refusal("division by zero");
}

function divides(operator: Operator): boolean {
  return operator === "/" || operator === "%";
}

/** Division by zero has no result, and that of whole numbers drops the fraction. */
function operation(operator: Sum, isWhole: boolean): Combine {
  const onFloats = ON_FLOATS[operator], onBigints = ON_BIGINTS[operator], isDivision = divides(operator);
  return (left, right) => {
    if (isDivision && right === 0) return undefined;
    const result = onFloats(Number(left), Number(right));
    if (!isWhole) return Number.isFinite(result) ? result : undefined;
    const isExact = typeof left === "number" && typeof right === "number" && Number.isSafeInteger(Math.trunc(result));
    return isExact ? Math.trunc(result) : narrowed(onBigints(BigInt(left), BigInt(right)));
  };
}

function withTime(operator: Sum, left: Term, right: Term, name: string): Term {
  if (left.type === right.type && operator !== "*") {
    if (operator === "/") return combined(left, right, { name, type: "float" }, operation(operator, false));
    const isMoment = operator !== "%" && !left.isMoment !== !right.isMoment;
    return combined(left, right, { name, type: "time", isMoment }, operation(operator, true));
  }
  if (left.type === right.type) throw new Refusal("a time cannot be multiplied by a time");
  if (operator !== "*" && operator !== "/") throw mismatch(left, right);
  if (operator === "/" && right.type === "time") {
    const seconds = mapped(right, { name, type: "float" }, (value) => Number(value) / NANOSECONDS_PER_SECOND);
    return calculated(operator, left, seconds, name);
  }
  const scale = operation(operator, left.type !== "float" && right.type !== "float");
  return combined(left, right, { name, type: "time" }, (one, other) => {
    const result = scale(one, other);
    return typeof result === "number" ? narrowed(BigInt(Math.round(result))) : result;
  });
}

function masked(left: Term, right: Term, name: string): Term {
  for (const term of [left, right]) {
    requireType(term, [...WHOLE_NUMBERS, ...ADDRESSES, "bytes"], "& needs a whole number, an address or bytes");
  }
  requireAlike(left, right);
  const { type } = left, size = left.size === right.size ? left.size : undefined;
  const combine = type === "bytes" ? commonBytes : ADDRESSES.includes(type) ? commonAddressBits : commonBits;
  return combined(left, right, { name, type, size }, combine);
}

function commonBits(left: Comparable, right: Comparable): Comparable {
  // JavaScript's & keeps only 32 bits of a number.
  if (typeof left === "number" && typeof right === "number" && right >>> 0 === right) return (left & right) >>> 0;
  return narrowed(BigInt(left) & BigInt(right));
}

function commonAddressBits(left: Comparable, right: Comparable): Comparable | undefined {
  const isSameFamily = typeof left === typeof right;
  return isSameFamily ? commonBits(left, right) : undefined;
}

/** The bitwise and of two strings of bytes, which is as long as the shorter. */
function commonBytes(left: Comparable, right: Comparable): string {
  const one = String(left), other = String(right);
  let bytes = "";
  for (let at = 0; at < one.length && at < other.length; at++) {
    bytes += String.fromCharCode(one.charCodeAt(at) & other.charCodeAt(at));
  }
  return bytes;
}
