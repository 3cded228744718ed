/** What a PostgreSQL server sends. */

import { type Cursor, isWanted } from "../../../dissect/mod.ts";
import { withoutQuotation } from "../secrets.ts";
import { type PostgresFields, readString } from "./messages.ts";
import type { PostgresRequest, PostgresStream } from "./session.ts";

const AUTHENTICATED = 0, SASL = 10, COLUMN_FIXED_LENGTH = 18;
/** Notices, notifications and changes of a parameter, which may come at any time. */
const UNPROMPTED = "NAS";
/** The client's message that each of these confirms. */
// deno-fmt-ignore
const CONFIRMS: Readonly<Record<string, string | undefined>> = {
  1: "P", 2: "B", 3: "C", T: "D", n: "D", C: "E", I: "E", s: "E",
};
// deno-fmt-ignore
const REPORT_FIELDS = {
  S: "severity", C: "code", M: "message", D: "detail", H: "hint", P: "position", W: "where", s: "schemaName",
  t: "tableName", c: "errorColumn", d: "typeName", n: "constraintName", F: "file", L: "line", R: "routine",
} as const;

export function readServer(type: string, body: Cursor, field: PostgresFields, stream: PostgresStream): void {
  if (type === "Z") return readReady(body, field, stream);
  const isAside = UNPROMPTED.includes(type) && !stream.waiting()?.detail?.isAnswered;
  const request = isAside ? undefined : answer(stream);
  if (type === "E") return fail(request, readReport(body, field), stream);
  if (request !== undefined && asksForMore(type, body)) request.isAskedInParts = true;
  if (request?.detail.isExtended && CONFIRMS[type] !== undefined) confirm(request, CONFIRMS[type]);
  readFields(type, body, field);
}

/** Whether the client must answer it, with a step of its log-in or with the data of a COPY. */
function asksForMore(type: string, { rest }: Cursor): boolean {
  return type === "G" || type === "W" || (type === "R" && rest.has(0, 4) && rest.u32(0) !== AUTHENTICATED);
}

function answer(stream: PostgresStream): PostgresRequest | undefined {
  const request = stream.answer() as PostgresRequest | undefined;
  if (request !== undefined) request.detail.isAnswered = true;
  return request;
}

function confirm(request: PostgresRequest, type: string): void {
  const { detail } = request;
  // The capture lacks the message that this confirms.
  if (detail.unconfirmed[0] !== type) return void request.markPartial();
  detail.unconfirmed = detail.unconfirmed.slice(1);
  if (type === "P") detail.preparing = undefined;
  if (detail.unconfirmed === "" && !detail.isSynced) finish(request);
}

function fail(request: PostgresRequest | undefined, report: Map<string, string>, stream: PostgresStream): void {
  if (request === undefined) return;
  const { detail } = request, words = report.get("M");
  request.fail(report.get("C") ?? "ERROR", words && detail.hasSecret ? withoutQuotation(words) : words);
  forgetPrepared(request, stream);
  stream.state.isSkipping = !detail.isSynced;
  // After a fatal error the server hangs up.
  const isFatal = request.operation === "LOGIN" || /^(FATAL|PANIC)$/.test(report.get("V") ?? report.get("S") ?? "");
  if (isFatal || !detail.isSynced) finish(request);
}

/** Ready For Query ends the requests up to the next Sync. All but the last have ended already, unless they were skipped. */
function readReady(body: Cursor, field: PostgresFields, stream: PostgresStream): void {
  const { isSkipping } = stream.state;
  stream.state.isSkipping = false;
  for (let request; (request = answer(stream)) !== undefined;) {
    const { detail } = request;
    forgetPrepared(request, stream);
    // A Sync by itself is worth a record only if the commit fails.
    if (request.operation === "SYNC" && request.status === undefined) request.dismiss();
    else if (isSkipping) request.fail("SKIPPED", "an earlier statement of the pipeline failed");
    else if (request.status === undefined && detail.unconfirmed !== "") request.markPartial();
    finish(request, detail.unconfirmed === "");
    if (detail.isSynced || !isSkipping) break;
  }
  field.status(body.u8());
}

function finish(request: PostgresRequest, isConfirmed = true): void {
  request.detail.isFinished = true;
  if (request.status === undefined && isConfirmed) request.succeed();
  request.finish();
}

/** A statement whose Parse failed or was skipped does not go by that name. */
function forgetPrepared({ detail }: PostgresRequest, stream: PostgresStream): void {
  if (detail.preparing) stream.state.statements.delete(detail.preparing, stream);
}

/** The parts of an error or a notice, by their letters. */
function readReport(body: Cursor, field: PostgresFields): Map<string, string> {
  const report = new Map<string, string>();
  for (let part; (part = readString(body)) !== "";) {
    const letter = part[0], value = part.slice(1);
    if (letter in REPORT_FIELDS) field[REPORT_FIELDS[letter as keyof typeof REPORT_FIELDS]](value);
    // A code that the capture has cut short would pass for another.
    if (body.has(0) || letter === "M") report.set(letter, value);
  }
  return report;
}

function readFields(type: string, body: Cursor, field: PostgresFields): void {
  if (type === "N") readReport(body, field);
  else if (type === "K" || type === "A") {
    field.pid(body.u32());
    if (type === "A") field.condition(body.cString());
  } else if (type === "S") {
    field.parameterName(body.cString());
    field.parameterValue(body.cString());
  } else if (type === "C") {
    const rows = / (\d{1,15})$/.exec(field.tag(body.cString()));
    if (rows !== null) field.rows(Number(rows[1]));
  } else if (type === "R" && field.authtype(body.u32()) === SASL) {
    for (let name; (name = body.cString()) !== "";) field.mechanism(name);
  } else if (type === "T") {
    for (let count = field.fieldCount(body.u16()); count > 0 && isWanted(field.columnName); count--) {
      field.columnName(body.cString());
      body.skip(COLUMN_FIXED_LENGTH);
    }
  }
}
