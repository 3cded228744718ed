/** BSON 1.1, read as it passes. */

import { isWanted, TRUNCATED } from "../../../dissect/mod.ts";
import type { Reading, WindowCursor } from "../../../streams/mod.ts";
import type { MongoFields } from "./fields.ts";

// deno-fmt-ignore
const Type = {
  DOUBLE: 1, STRING: 2, DOCUMENT: 3, ARRAY: 4, BINARY: 5, BOOLEAN: 8, PATTERN: 11, POINTER: 12, CODE: 13,
  SYMBOL: 14, SCOPED_CODE: 15, INT32: 16, INT64: 18,
} as const;
/** The lengths of the other types. */
const LENGTHS: Readonly<Record<number, number>> = { 6: 0, 7: 12, 9: 8, 10: 0, 17: 8, 19: 16, 127: 0, 255: 0 };
const PREFIX_LENGTH = 4, POINTER_LENGTH = 12, MAX_NAME_LENGTH = 2048, MAX_DEPTH = 32;
const SECRET = /^(?:pwd|payload|password)$/i;

export interface Visitor {
  /** Whether a document at this path, such as `writeErrors.0`, holds something of interest. */
  enters(path: string): boolean;
  /** Called for each element there and at the top. Only numbers, truth values and strings have a value. */
  visit(path: string, value: string | number | undefined): void;
  /** Whether strings are kept from the fields. */
  readonly isSecret: boolean;
}

/** Nested documents are skipped unless the visitor or the run's fields want them. `path` is undefined in the latter. */
export function* readDocument(
  message: WindowCursor,
  field: MongoFields,
  visitor: Visitor,
  path: string | undefined,
  depth: number = 0,
): Reading {
  yield;
  const end = message.position + message.i32le();
  while (message.position < end - 1) {
    yield MAX_NAME_LENGTH;
    const type = field.type(message.u8()), name = field.name(message.cString());
    const inner = path === undefined ? undefined : path + name;
    let value: string | number | undefined;
    yield type === Type.PATTERN ? MAX_NAME_LENGTH : undefined;
    if (type === Type.DOCUMENT || type === Type.ARRAY) {
      const isEntered = inner !== undefined && visitor.enters(inner);
      if (depth === MAX_DEPTH) message.warn("BSON documents passed over for being nested more than 32 deep");
      if (depth === MAX_DEPTH || !(isEntered || wantsElements(field))) message.skip(message.i32le() - PREFIX_LENGTH);
      else yield* readDocument(message, field, visitor, isEntered ? `${inner}.` : undefined, depth + 1);
    } else if (type === Type.STRING) {
      const length = message.i32le() - 1;
      value = yield* message.text(length);
      if (value.length < length && isWanted(field.string)) message.warn("BSON strings cut for being over 8 KiB");
      message.skip(1);
      if (!visitor.isSecret && !SECRET.test(name)) field.string(value);
    } else value = readFixed(type, message, field);
    if (inner !== undefined) visitor.visit(inner, value);
  }
  message.skipTo(end);
}

export function wantsElements({ name, type, string, int, int64, double, bool }: MongoFields): boolean {
  return [name, type, string, int, int64, double, bool].some(isWanted);
}

function readFixed(type: number, message: WindowCursor, field: MongoFields): number | undefined {
  switch (type) {
    case Type.DOUBLE:
      return field.double(new DataView(new Uint8Array(message.array(8)).buffer).getFloat64(0, true));
    case Type.BOOLEAN:
      return Number(field.bool(message.u8() !== 0));
    case Type.INT32:
      return field.int(message.i32le());
    case Type.INT64:
      return Number(field.int64(message.i64le()));
    case Type.BINARY:
      return void message.skip(message.u32le() + 1);
    case Type.CODE:
    case Type.SYMBOL:
    case Type.POINTER:
      return void message.skip(message.u32le() + (type === Type.POINTER ? POINTER_LENGTH : 0));
    case Type.SCOPED_CODE:
      return void message.skip(message.i32le() - PREFIX_LENGTH);
    case Type.PATTERN:
      message.cString();
      return void message.cString();
  }
  if (!(type in LENGTHS)) throw TRUNCATED;
  message.skip(LENGTHS[type]);
}
