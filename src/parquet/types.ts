/** The types of our columns: how each is declared in a file, and what it stores for a value. */

import type { Address } from "../dissect/addresses.ts";
import { nanosecondsOf } from "../fields/time.ts";
import { NANOSECONDS_PER_SECOND } from "../packet/packet.ts";
import { isInCalendar, IsoTime } from "../text/calendar.ts";
import type { SchemaElement } from "./library.ts";

/** A value as a record or a packet's log has it, or as JSON does, which is how grouped flows keep their keys. */
export type Value = string | number | bigint | boolean | Uint8Array | Address | IsoTime;
export type Stored = string | number | bigint | boolean | Uint8Array;

export interface ColumnType {
  readonly element: Omit<SchemaElement, "name">;
  /** Null if the type cannot hold the value. */
  store(value: Value): Stored | null;
}

const DECIMAL_DIGITS = 20, DECIMAL_BYTES = 9, DECIMAL_LIMIT = 10n ** BigInt(DECIMAL_DIGITS), INT64_LIMIT = 2 ** 63;
const THOUSAND = 1000n, MICROSECONDS_PER_SECOND = 1e6;

export const TEXT: ColumnType = {
  element: { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } },
  store: (value) => typeof value === "string" ? value : value.toString(),
};

export const BYTES: ColumnType = {
  element: { type: "BYTE_ARRAY" },
  // A packet's bytes are only lent.
  store: (value) => value instanceof Uint8Array ? value.slice() : Uint8Array.fromHex(value as string),
};

export const BOOLEAN: ColumnType = { element: { type: "BOOLEAN" }, store: Boolean };

/** Spark has no unsigned integers, so each type is signed and wider than what it holds. */
export const PORT: ColumnType = { element: { type: "INT32" }, store: Number };

export const INTEGER: ColumnType = {
  element: { type: "INT64" },
  store: (value) => Number.isInteger(value) && Math.abs(value as number) < INT64_LIMIT ? BigInt(value as number) : null,
};

/** It holds both signed and unsigned numbers of 64 bits. */
export const WIDE_INTEGER: ColumnType = {
  element: {
    type: "FIXED_LEN_BYTE_ARRAY",
    type_length: DECIMAL_BYTES,
    converted_type: "DECIMAL",
    precision: DECIMAL_DIGITS,
    scale: 0,
    logical_type: { type: "DECIMAL", precision: DECIMAL_DIGITS, scale: 0 },
  },
  store(value) {
    const number = BigInt(value as bigint | string);
    return -DECIMAL_LIMIT < number && number < DECIMAL_LIMIT ? number : null;
  },
};

export const DOUBLE: ColumnType = { element: { type: "DOUBLE" }, store: Number };

/** A bigint is in nanoseconds. */
export const SECONDS: ColumnType = {
  element: { type: "DOUBLE" },
  store: (value) => typeof value === "bigint" ? Number(value) / NANOSECONDS_PER_SECOND : Number(value),
};

/** Microseconds since 1970 in UTC, since Spark refuses a file that has nanoseconds. */
export const TIMESTAMP: ColumnType = {
  element: {
    type: "INT64",
    converted_type: "TIMESTAMP_MICROS",
    logical_type: { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MICROS" },
  },
  store(value) {
    if (value instanceof IsoTime) return isInCalendar(value.seconds) ? microseconds(nanosecondsOf(value)) : null;
    if (typeof value === "string") return microsecondsIn(value);
    if (typeof value === "bigint") return isInCalendar(SECONDS.store(value) as number) ? microseconds(value) : null;
    return isInCalendar(Number(value)) ? BigInt(Math.round(Number(value) * MICROSECONDS_PER_SECOND)) : null;
  },
};

/** It rounds down, as cutting the digits of a time's text does. */
function microseconds(nanoseconds: bigint): bigint {
  return (nanoseconds < 0n ? nanoseconds - THOUSAND + 1n : nanoseconds) / THOUSAND;
}

/** The text is that of an {@link IsoTime}. */
function microsecondsIn(text: string): bigint | null {
  const [, whole, fraction = ""] = /^(.+T[\d:]+)(?:\.(\d{1,6})\d*)?Z$/.exec(text) ?? [];
  const milliseconds = Date.parse(`${whole}Z`);
  return Number.isNaN(milliseconds) ? null : BigInt(milliseconds) * THOUSAND + BigInt(fraction.padEnd(6, "0"));
}
