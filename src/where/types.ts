/** What is known of a term's values before any packet is read. */

import type { ValueNames } from "../dissect/value_names.ts";
import type { Field } from "../fields/field.ts";
import { Refusal } from "../filter/error.ts";

export type ValueType = Field["type"];

/** What the type check needs of a field or a term. A `Field` has this shape already. */
export interface Typed {
  /** What messages call it. */
  readonly name: string;
  readonly type: ValueType;
  /** Whether its values are points in time. */
  readonly isMoment?: boolean;
  readonly valueNames?: ValueNames;
  /** How many bytes each value has, for a slice of fixed length. */
  readonly size?: number;
}

export const WHOLE_NUMBERS: readonly ValueType[] = ["uint", "int", "bigint"];
export const NUMBERS: readonly ValueType[] = [...WHOLE_NUMBERS, "float"];
const IP_ADDRESSES: readonly ValueType[] = ["ipv4", "ipv6", "ip"];
export const ADDRESSES: readonly ValueType[] = [...IP_ADDRESSES, "mac"];
export const BYTE_STRINGS: readonly ValueType[] = ["string", "bytes", "protocol"];

/** Refuses a term of any other type. `need` begins the message: "len needs text". */
export function requireType(term: Typed, types: readonly ValueType[], need: string): void {
  if (!types.includes(term.type)) throw new Refusal(`${need}, and ${term.name} is of type ${typeName(term)}`);
}

/** Refuses two terms whose values cannot be compared as they are. */
export function requireAlike(left: Typed, right: Typed): void {
  const isFamily = (family: readonly ValueType[]) => family.includes(left.type) && family.includes(right.type);
  if (left.type !== right.type && ![NUMBERS, IP_ADDRESSES, BYTE_STRINGS].some(isFamily)) throw mismatch(left, right);
}

export function mismatch(left: Typed, right: Typed): Refusal {
  return new Refusal(`${left.name} is of type ${typeName(left)}, and ${right.name} of type ${typeName(right)}`);
}

function typeName({ isMoment, type }: Typed): string {
  return isMoment ? "date" : type;
}
