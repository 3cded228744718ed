/** The values of a key that a user wrote, in the form that packets give them. */

import type { KeyValue } from "../../analysis/key_text.ts";
import type { Field } from "../../fields/field.ts";
import type { FieldValue } from "../../fields/values.ts";
import { addressText, bytesOf } from "../../where/comparable.ts";
import { type Range, rangeOf } from "../../where/literals.ts";

/** A value may be written in any way that `--where` takes: `2001:DB8:0::1`, `"0x50"`, or `"TCP"` for 6. */
export function normalised(value: KeyValue, field: Field): KeyValue {
  if (!Array.isArray(value)) return value === undefined ? undefined : normalisedOne(value as FieldValue, field);
  const values = value.map((one) => normalisedOne(one, field));
  if (values.length <= 1) return values[0];
  return field.members.length > 0 ? values.sort((left, right) => left < right ? -1 : 1) : values;
}

function normalisedOne(value: FieldValue, field: Field): FieldValue {
  const { type } = field;
  if (value instanceof Uint8Array || type === "string" || type === "protocol" || type === "group") return value;
  if (typeof value === "number" && field.isNumeric && type !== "bigint") return value;
  const { low, high } = read(String(value), field);
  if (low !== high) throw new RangeError(`a key needs one value of ${field.name}, not the network ${value}`);
  if (type === "bool") return low === 1;
  if (type === "bigint") return BigInt(low);
  if (field.isNumeric) return type === "time" ? Number(value) : Number(low);
  return type === "bytes" ? bytesOf(low) : addressText(low, type);
}

function read(text: string, field: Field): Range {
  try {
    return rangeOf({ kind: "word", text }, field);
  } catch (cause) {
    throw new RangeError(`in a stream's key, ${(cause as Error).message}`);
  }
}
