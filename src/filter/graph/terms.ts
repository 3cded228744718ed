/**
 * What a filter means, apart from both syntax and registers: values computed from a packet, and conditions on them.
 * A value has no effect except that it may fail, by reading past the captured bytes or dividing by zero, and failure
 * rejects the packet. The constructors fold constants, but never drop anything that might fail.
 */

import { type ArithmeticOperator, calculate, divides, MAX_WORD, shifts, WORD_BITS } from "../bpf/arithmetic.ts";
import type { AncillaryField } from "../bpf/instruction.ts";
import { Refusal } from "../error.ts";
import type { Relation } from "../syntax/tree.ts";

type Size = 1 | 2 | 4;

/** A place in the packet: a fixed offset, past a computed one where headers vary in length. */
export interface Place {
  readonly base?: Value;
  readonly offset: number;
}

export interface Load extends Place {
  readonly kind: "load";
  readonly size: Size;
}

interface Binary {
  readonly kind: "binary";
  readonly operator: ArithmeticOperator;
  readonly left: Value;
  readonly right: Value;
}

/** The protocol number at which a walk along the IP headers at `offset` stops: `wanted`, or the last of them. */
export interface HeaderChain {
  readonly kind: "header chain";
  readonly version: 4 | 6;
  readonly offset: number;
  readonly wanted: number;
}

export type Value =
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "length" }
  | { readonly kind: "ancillary"; readonly field: AncillaryField }
  | { readonly kind: "choice"; readonly condition: Condition; readonly yes: Value; readonly no: Value }
  | { readonly kind: "kept"; readonly value: Value }
  | Load
  | Binary
  | HeaderChain;

export interface Test {
  readonly kind: "test";
  readonly relation: "=" | ">" | ">=";
  readonly left: Value;
  readonly right: Value;
}

export type Condition =
  | boolean
  | Test
  | { readonly kind: "not"; readonly operand: Condition }
  | { readonly kind: "and" | "or"; readonly left: Condition; readonly right: Condition };

type Operand = Value | number;

export const START: Place = { offset: 0 };
export const LENGTH: Value = { kind: "length" };

export function toValue(operand: Operand): Value {
  return typeof operand === "number" ? { kind: "constant", value: operand >>> 0 } : operand;
}

export function constantOf(value: Value): number | undefined {
  return value.kind === "constant" ? value.value : undefined;
}

export function ancillary(field: AncillaryField): Value {
  return { kind: "ancillary", field };
}

/** A value that is worth a word of scratch memory, because it is dear and used often. */
export function kept(value: Value): Value {
  return value.kind === "constant" ? value : { kind: "kept", value };
}

export function past({ base, offset }: Place, distance: number): Place {
  return { base, offset: offset + distance };
}

/** `size` bytes in network order, `distance` bytes past a place. */
export function load(size: Size, { base, offset }: Place, distance = 0): Value {
  return { kind: "load", size, base, offset: offset + distance >>> 0 };
}

/** The values that a value is computed from, apart from those in a choice's condition. */
export function partsOf(value: Value): Value[] {
  switch (value.kind) {
    case "binary":
      return [value.left, value.right];
    case "choice":
      return [value.yes, value.no];
    case "kept":
      return [value.value];
    case "load":
      return value.base ? [value.base] : [];
    default:
      return [];
  }
}

/** The greatest number that a value can be, as far as its form shows. */
export function maximumOf(value: Value): number {
  if (value.kind === "load") return 2 ** (8 * value.size) - 1;
  if (value.kind === "binary" && value.operator === "&") return constantOf(value.right) ?? MAX_WORD;
  return constantOf(value) ?? MAX_WORD;
}

function isIdentity(operator: ArithmeticOperator, left: Value, right: number): boolean {
  if (operator === "&") return right === MAX_WORD || (left.kind === "load" && (maximumOf(left) & ~right) === 0);
  return operator === "*" || operator === "/" ? right === 1 : right === 0;
}

export function binary(operator: ArithmeticOperator, leftOperand: Operand, rightOperand: Operand): Value {
  const left = toValue(leftOperand);
  const right = toValue(rightOperand);
  if (right.kind !== "constant") {
    const commutes = left.kind === "constant" && "+*&|^".includes(operator);
    return commutes ? binary(operator, right, left) : { kind: "binary", operator, left, right };
  }
  if (divides(operator) && right.value === 0) throw new Refusal(`${operator === "/" ? "division" : "modulus"} by zero`);
  if (shifts(operator) && right.value >= WORD_BITS) throw new Refusal("shift by more than 31 bits");
  if (left.kind === "constant") return toValue(calculate(operator, left.value, right.value));
  return isIdentity(operator, left, right.value) ? left : { kind: "binary", operator, left, right };
}

export function choice(condition: Condition, yes: Operand, no: Operand): Value {
  if (typeof condition === "boolean") return toValue(condition ? yes : no);
  return { kind: "choice", condition, yes: toValue(yes), no: toValue(no) };
}

export function not(operand: Condition): Condition {
  if (typeof operand === "boolean") return !operand;
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

function join(kind: "and" | "or", conditions: readonly Condition[]): Condition {
  const neutral = kind === "and";
  return conditions.reduce((left, right) => {
    if (typeof left === "boolean") return left === neutral ? right : left;
    return right === neutral ? left : { kind, left, right };
  }, neutral);
}

/** Tries the conditions in order, up to the first that fails. */
export const and = (...conditions: Condition[]): Condition => join("and", conditions);
/** Tries the conditions in order, up to the first that holds. */
export const or = (...conditions: Condition[]): Condition => join("or", conditions);

export function anyOf<Item>(items: readonly Item[], condition: (item: Item) => Condition): Condition {
  return join("or", items.map((item) => condition(item)));
}

const MIRRORED = { "=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;
const OPPOSITE = { "!=": "=", "<": ">=", "<=": ">" } as const;

export function compare(leftOperand: Operand, relation: Relation, rightOperand: Operand): Condition {
  const left = toValue(leftOperand);
  const right = toValue(rightOperand);
  if (relation === "!=" || relation === "<" || relation === "<=") return not(compare(left, OPPOSITE[relation], right));
  if (left.kind !== "constant") return { kind: "test", relation, left, right };
  if (right.kind !== "constant") return compare(right, MIRRORED[relation], left);
  return left.value === right.value ? relation !== ">" : left.value > right.value && relation !== "=";
}

/** Whether a value is any of the candidates. */
export function equals(value: Value, ...candidates: number[]): Condition {
  return anyOf(candidates, (candidate) => compare(value, "=", candidate));
}

export function maskedEquals(value: Value, mask: number, ...candidates: number[]): Condition {
  return equals(binary("&", value, mask), ...candidates);
}

export function anyBitSet(value: Value, mask: number): Condition {
  return not(maskedEquals(value, mask, 0));
}
