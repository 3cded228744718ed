/**
 * What a MySQL server sends. The shape of an answer depends on what both sides agreed at the log-in, which a capture
 * often lacks, so each choice is told from the length of a packet instead.
 */

import { type Bytes, Cursor, isWanted } from "../../../dissect/mod.ts";
import { withoutQuotation } from "../secrets.ts";
import { Command, FULL_LENGTH, Marker, type MysqlFields, readCount, readInteger } from "./packets.ts";
import type { Answer, MysqlStream, Phase } from "./session.ts";

const MORE_RESULTS = 0x08, CURSOR_EXISTS = 0x40;
/** An OK packet that ends rows begins like an EOF packet, and is longer. */
const EOF_LENGTH = 5, PREPARED_LENGTH = 12;
/** MariaDB reports progress as an error of this number. */
const PROGRESS = 0xffff;
const FIRST_PHASES: Readonly<Record<number, Phase>> = {
  [Command.LOGIN]: "login",
  [Command.PREPARE]: "prepared",
  [Command.STATISTICS]: "text",
  [Command.FETCH]: "rows",
  [Command.FIELD_LIST]: "rows",
  [Command.BINLOG_DUMP]: "rows",
  [Command.BINLOG_DUMP_GTID]: "rows",
};

export function readServer(number: number, payload: Bytes, field: MysqlFields, stream: MysqlStream): void {
  const { state } = stream;
  // A packet out of turn shows that the answer's end was in one that the capture has cut short.
  if (number === 1 && state.nextNumber !== 1 && state.answer !== undefined) {
    state.answer.request?.markPartial().finish();
    state.answer = undefined;
  }
  state.nextNumber = number + 1 & 0xff;
  if (state.answer?.request !== undefined) stream.answer();
  else if (state.answer === undefined && (number === 1 || number === state.answerNumber)) {
    state.answerNumber = 1;
    const request = stream.answer(), command = request?.detail?.command ?? guessCommand(payload);
    state.answer = { request, phase: FIRST_PHASES[command] ?? "result", count: 0 };
  }
  if (state.serverGoesOn || payload.length === 0) return;
  const { answer } = state, marker = payload.u8(0);
  if (marker === Marker.ERROR) return readError(new Cursor(payload, 1), field, stream);
  if (isSeparator(payload)) state.hasSeparators = true;
  if (answer === undefined && number === 0 && marker === Marker.GREETING) readGreeting(new Cursor(payload), field);
  if (answer === undefined || !readPart(answer, payload, field, stream)) return;
  stream.host = answer.request?.detail?.database ?? stream.host;
  answer.request?.succeed().finish();
  state.answer = state.latest = undefined;
}

/** True if the packet ends the answer. */
function readPart(answer: Answer, payload: Bytes, field: MysqlFields, stream: MysqlStream): boolean {
  const { state } = stream, marker = payload.u8(0);
  switch (answer.phase) {
    case "text":
      return true;
    case "login":
      if (marker === Marker.OK && state.compression === "asked") state.compression = "begun";
      if (marker !== Marker.OK) expectMore(answer);
      return marker === Marker.OK;
    case "prepared":
      return readPrepared(answer, new Cursor(payload, 1), field, stream);
    case "definitions":
      if (isSeparator(payload)) return answer.count === 0;
      readDefinition(new Cursor(payload), field);
      return --answer.count === 0 && !state.hasSeparators;
    case "result":
      if (marker === Marker.OK || marker === Marker.EOF) return !(readStatus(payload, field) & MORE_RESULTS);
      if (marker === Marker.FILE) {
        state.isUploading = true;
        expectMore(answer);
      } else readColumnCount(answer, new Cursor(payload), field);
      return false;
    case "columns":
      if (--answer.count === 0) answer.phase = "separator";
      readDefinition(new Cursor(payload), field);
      return false;
    case "separator":
      answer.phase = "rows";
      // The rows of a cursor come when they are fetched.
      if (isSeparator(payload)) return (readStatus(payload, field) & CURSOR_EXISTS) !== 0;
      return readPart(answer, payload, field, stream);
    case "rows":
      if (endsRows(payload)) {
        field.rows(answer.count);
        answer.phase = "result";
        return readPart(answer, payload, field, stream);
      }
      answer.count++;
      return false;
  }
}

/** The server has asked the client for a step of its log-in, or for a file. */
function expectMore({ request }: Answer): void {
  if (request !== undefined) request.isAskedInParts = true;
}

export function endsRows(payload: Bytes): boolean {
  return payload.length > 0 && payload.length < FULL_LENGTH && payload.u8(0) >= Marker.EOF;
}

function isSeparator(payload: Bytes): boolean {
  return payload.length === EOF_LENGTH && payload.u8(0) === Marker.EOF;
}

function guessCommand(payload: Bytes): number {
  const isPrepared = payload.length === PREPARED_LENGTH && payload.u8(0) === Marker.OK && payload.u8(9) === 0;
  return isPrepared ? Command.PREPARE : Command.QUERY;
}

function readGreeting(payload: Cursor, field: MysqlFields): void {
  field.protocol(payload.u8());
  field.version(payload.cString());
  field.threadId(payload.u32le());
}

function readError(payload: Cursor, field: MysqlFields, { state }: MysqlStream): void {
  const code = payload.u16le(), request = state.answer?.request;
  if (code === PROGRESS) return;
  field.errorCode(code);
  if (payload.has(6) && payload.rest.startsWith("#")) field.sqlstate(payload.skip(1).string(5));
  const words = field.errorMessage(payload.string(payload.rest.captured));
  request?.fail(String(code), request.detail?.statement?.hasSecret ? withoutQuotation(words) : words).finish();
  state.answer = state.latest = undefined;
  state.isUploading = false;
}

/** Reads an OK or EOF packet, and gives the server's status. */
function readStatus(packet: Bytes, field: MysqlFields): number {
  const payload = new Cursor(packet, 1);
  if (isSeparator(packet)) {
    field.warnings(payload.u16le());
    return field.serverStatus(payload.u16le());
  }
  const affected = readInteger(payload), id = readInteger(payload);
  if (packet.u8(0) === Marker.OK) field.affectedRows(affected);
  if (id > 0n) field.insertId(id);
  const status = field.serverStatus(payload.u16le());
  field.warnings(payload.u16le());
  return status;
}

function readPrepared(answer: Answer, payload: Cursor, field: MysqlFields, stream: MysqlStream): boolean {
  stream.state.statements.set(field.stmtId(payload.u32le()), answer.request?.detail?.statement, stream);
  answer.count = field.numFields(payload.u16le()) + field.numParams(payload.u16le());
  answer.phase = "definitions";
  return answer.count === 0;
}

/** A byte after the count says whether definitions follow, where the client may have them already. */
function readColumnCount(answer: Answer, payload: Cursor, field: MysqlFields): void {
  const count = field.numFields(readCount(payload));
  answer.count = payload.remaining > 0 && payload.u8() === 0 ? 0 : count;
  answer.phase = answer.count > 0 ? "columns" : "separator";
}

function readDefinition(payload: Cursor, field: MysqlFields): void {
  if (!isWanted(field.columnTable) && !isWanted(field.columnName)) return;
  const [, , table, , name] = Array.from({ length: 5 }, () => payload.string(readCount(payload)));
  field.columnTable(table);
  field.columnName(name);
}
