import type { Cursor } from "../../../dissect/mod.ts";

/** A variable-length integer: RFC 9000 section 16. It is exact up to 53 bits, far beyond any length or offset. */
export function varint(cursor: Cursor): number {
  const first = cursor.u8();
  let value = first & 0x3f;
  for (let more = (1 << (first >> 6)) - 1; more > 0; more--) value = value * 0x100 + cursor.u8();
  return value;
}

/**
 * Reads a variable-length integer as the value of a field. One too large to be exact, such as a reserved error code, is
 * not recorded.
 */
export function recordVarint(cursor: Cursor, field: (value: number) => unknown): number {
  const value = varint(cursor);
  if (Number.isSafeInteger(value)) field(value);
  return value;
}

/** Reads a variable-length integer, exact in all of its 62 bits. */
export function bigVarint(cursor: Cursor): bigint {
  const first = cursor.u8();
  return cursor.array((1 << (first >> 6)) - 1).reduce(
    (value, byte) => value << 8n | BigInt(byte),
    BigInt(first & 0x3f),
  );
}
