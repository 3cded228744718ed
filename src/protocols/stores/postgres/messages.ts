/** The messages of PostgreSQL's protocol, version 3, and how to tell one from other bytes. */

import { type Bytes, type Cursor, type Fields, fields } from "../../../dissect/mod.ts";
import type { Probing, Verdict } from "../../../streams/mod.ts";
import { beginsStatement } from "../sql/statement.ts";

export const FIELDS = fields({
  frontend: "bool",
  type: "string",
  length: "uint",
  versionMajor: "uint",
  versionMinor: "uint",
  parameterName: "string",
  parameterValue: "string",
  authtype: "uint",
  mechanism: ["string", "auth.sasl.mech"],
  pid: "uint",
  query: "string",
  statement: "string",
  portal: "string",
  returns: "uint",
  fieldCount: ["uint", "field.count"],
  columnName: ["string", "col.name"],
  tag: "string",
  rows: "uint",
  status: "uint",
  condition: "string",
  severity: "string",
  code: "string",
  message: "string",
  detail: "string",
  hint: "string",
  position: "string",
  where: "string",
  schemaName: "string",
  tableName: "string",
  errorColumn: ["string", "column_name"],
  typeName: "string",
  constraintName: "string",
  file: "string",
  line: "string",
  routine: "string",
});
export type PostgresFields = Fields<typeof FIELDS>;

/** A type and a length, which counts itself. The messages that open a connection have no type. */
export const HEADER_LENGTH = 5;

type Names = Readonly<Record<string | number, string | undefined>>;
// deno-fmt-ignore
export const CLIENT_TYPES: Names = {
  p: "Password message", Q: "Simple query", P: "Parse", B: "Bind", E: "Execute", D: "Describe", C: "Close", H: "Flush",
  S: "Sync", F: "Function call", d: "Copy data", c: "Copy completion", f: "Copy failure", X: "Termination",
};
// deno-fmt-ignore
export const SERVER_TYPES: Names = {
  R: "Authentication request", K: "Backend key data", S: "Parameter status", 1: "Parse completion",
  2: "Bind completion", 3: "Close completion", C: "Command completion", t: "Parameter description",
  T: "Row description", D: "Data row", I: "Empty query", n: "No data", E: "Error", N: "Notice", s: "Portal suspended",
  Z: "Ready for query", A: "Notification", V: "Function call response", G: "CopyIn response", H: "CopyOut response",
  W: "CopyBoth response", d: "Copy data", c: "Copy completion", v: "Negotiate protocol version",
};

/** What an opening message may have in place of a version. */
export const CANCEL = 80877102;
export const REQUEST_CODES: Names = {
  [CANCEL]: "Cancel request",
  80877103: "SSL request",
  80877104: "GSS encrypt request",
};
/** The single bytes that answer a request for encryption. */
export const ENCRYPTION_ANSWERS = "SGN";

const MAJOR_VERSION = 3, MIN_OPENING_LENGTH = 8, MAX_OPENING_LENGTH = 10_000, MAX_COLUMNS = 1664, LAST_AUTH_TYPE = 12;

export function typeOf(data: Bytes, at: number = 0): string {
  return String.fromCharCode(data.u8(at));
}

/** The bytes of a string that ends at a NUL. They are incomplete if the capture ends first. */
export function readText(message: Cursor): Bytes {
  const { rest } = message,
    end = rest.capturedBytes().indexOf(0),
    text = message.slice(end < 0 ? rest.captured + 1 : end);
  message.skip(1);
  return text;
}

/** As much of such a string as was captured. */
export function readString(message: Cursor): string {
  const text = readText(message);
  return text.string(0, text.captured);
}

export function isOpening(data: Bytes): boolean {
  if (data.u8(1) !== 0 || data.u32(0) < MIN_OPENING_LENGTH || data.u32(0) > MAX_OPENING_LENGTH) return false;
  if (data.u32(4) in REQUEST_CODES) return true;
  return data.u16(4) === MAJOR_VERSION && data.u32(0) > MIN_OPENING_LENGTH && /[a-z_]/i.test(typeOf(data, 8));
}

export function probe(data: Bytes, { isClient, isStart, isExpected }: Probing): Verdict {
  const type = typeOf(data), types = isClient ? CLIENT_TYPES : SERVER_TYPES;
  if (type === "\0") return isClient && isOpening(data);
  if (types[type] === undefined) return false;
  if (!isClient && isStart && isExpected && ENCRYPTION_ANSWERS.includes(type)) return true;
  if (data.u8(1) !== 0 || data.u32(1) < 4) return false;
  const end = 1 + data.u32(1), body = data.slice(HEADER_LENGTH, end - HEADER_LENGTH);
  if (!((isClient ? fitsClient : fitsServer)(type, body) ?? isExpected)) return false;
  if (!isExpected && type === "Q") return beginsStatement(body);
  if (!isClient && (type === "Z" || type === "R")) return true;
  // The next message's header vouches for this one.
  if (isExpected && !data.has(end, 2)) return true;
  return types[typeOf(data, end)] !== undefined && data.u8(end + 1) === 0 && (isExpected || data.u32(end + 1) >= 4);
}

/** Whether a body suits its type. Gives undefined for a type that has too little shape to tell. */
function fitsClient(type: string, body: Bytes): Verdict {
  if ("SHXc".includes(type)) return body.length === 0 && undefined;
  if ("DC".includes(type)) return body.length > 1 && "SP".includes(typeOf(body));
  if ("QPB".includes(type)) return body.length > 0 && /[\0\s -~]/.test(typeOf(body));
}

function fitsServer(type: string, body: Bytes): Verdict {
  if ("123nsIc".includes(type)) return body.length === 0;
  if (type === "Z") return body.length === 1 && "ITE".includes(typeOf(body));
  if (type === "R") return body.length >= 4 && body.length < 256 && body.u32(0) <= LAST_AUTH_TYPE;
  if ("TD".includes(type)) return body.length >= 2 && body.length < 1 << 16 && body.u16(0) <= MAX_COLUMNS;
  if ("CEN".includes(type)) return body.length > 2 && /[A-Z][A-Z\x80-\xff]/.test(body.string(0, 2));
}
