/** What a PostgreSQL client sends. */

import { type Cursor, isWanted } from "../../../dissect/mod.ts";
import { readStatement, type Statement } from "../sql/statement.ts";
import { CANCEL, type PostgresFields, readString, readText, REQUEST_CODES } from "./messages.ts";
import { type PostgresRequest, type PostgresStream, Progress } from "./session.ts";

const STAGES = "PBE";
/** No driver sends this many messages for one statement. */
const MAX_UNCONFIRMED = 16;

export function readOpening(message: Cursor, field: PostgresFields, stream: PostgresStream): void {
  const { state } = stream, length = message.u32(), code = message.u32();
  field.type(REQUEST_CODES[code] ?? "Startup message");
  field.length(length);
  if (code === CANCEL) stream.tell({ operation: "CANCEL", target: String(field.pid(message.u32())) });
  else if (code in REQUEST_CODES) state.isNegotiating = true;
  else {
    state.version = `${field.versionMajor(code >> 16)}.${field.versionMinor(code & 0xffff)}`;
    const login = ask(stream, "LOGIN");
    let database: string | undefined;
    for (let name; (name = message.cString()) !== "";) {
      field.parameterName(name);
      const value = field.parameterValue(message.cString());
      if (name === "user") login.target = value;
      else if (name === "database") login.host = stream.host = database = value;
    }
    login.host = stream.host = database || login.target;
  }
}

export function readClient(type: string, body: Cursor, field: PostgresFields, stream: PostgresStream): void {
  const { statements, portals, latest } = stream.state;
  switch (type) {
    case "Q":
      return describe(ask(stream, undefined), readQuery(body, field));
    case "F":
      return void ask(stream, "FUNCTION");
    case "P": {
      const request = join(type, stream), name = request.detail.preparing = field.statement(readString(body));
      const statement = readQuery(body, field);
      statements.set(name, statement, stream);
      return describe(request, statement, "PREPARE");
    }
    case "B": {
      const portal = field.portal(readString(body)), name = field.statement(readString(body));
      // A name that the capture has cut short may be any statement's.
      const statement = body.has(0) ? statements.get(name) : undefined;
      if ((latest?.detail.preparing ?? name) !== name) stream.state.latest = undefined;
      portals.set(portal, statement, stream);
      return describe(join(type, stream), statement, "BIND");
    }
    case "E": {
      const portal = field.portal(readString(body));
      describe(join(type, stream), body.has(0) ? portals.get(portal) : undefined);
      return void field.returns(body.u32());
    }
    case "D":
    case "C": {
      const request = join(type, stream), isPortal = body.string(1) === "P", table = isPortal ? portals : statements;
      const name = (isPortal ? field.portal : field.statement)(body.cString());
      if (request.detail.stage === 0) describe(request, table.get(name), type === "D" ? "DESCRIBE" : "CLOSE");
      return type === "C" ? table.delete(name, stream) : undefined;
    }
    case "S":
      join(type, stream).detail.isSynced = true;
      return;
    case "X":
      return;
  }
  // The rest go on with a log-in or a COPY, or ask for the answers so far.
  if (latest === undefined || latest.detail.isFinished) return;
  stream.extend(latest);
  // The server ignores a Sync that comes before the end of a COPY, so another will follow.
  if ("cf".includes(type) && latest.detail.isExtended) latest.detail.isSynced = false;
}

/** Called when the client's side has lost messages. */
export function loseMessages(stream: PostgresStream): void {
  const { latest, statements, portals } = stream.state;
  stream.state.latest = undefined;
  // Any name may have been given to another statement since.
  statements.clear(stream);
  portals.clear(stream);
  if (latest === undefined || !takes(latest.detail, STAGES.length)) return;
  // The statement may have been run too, and then the answers so far say nothing of the outcome.
  latest.operation = undefined;
  latest.markPartial().finish();
}

function readQuery(body: Cursor, field: PostgresFields): Statement {
  const text = readText(body);
  if (isWanted(field.query)) field.query(text.string(0, text.captured));
  return readStatement(text, "pgsql");
}

function describe(request: PostgresRequest, statement: Statement | undefined, operation = statement?.operation): void {
  request.operation = operation;
  request.target = statement?.target;
  request.detail.hasSecret = statement?.hasSecret ?? true;
  if (statement?.isCut) request.markPartial();
}

function ask(stream: PostgresStream, operation: string | undefined, isExtended = false): PostgresRequest {
  const { state } = stream, detail = new Progress(isExtended);
  detail.isSynced = !isExtended;
  return state.latest = stream.ask({ operation, version: state.version, detail }) as PostgresRequest;
}

/** Counts a message of the extended protocol toward the latest request if it can follow that, or else toward a new one. */
function join(type: string, stream: PostgresStream): PostgresRequest {
  const stage = STAGES.indexOf(type) + 1;
  let request = stream.state.latest;
  if (request !== undefined && takes(request.detail, stage)) stream.extend(request);
  else if (type !== "S") request = ask(stream, undefined, true);
  // With nothing before it, a Sync ends a request whose beginning the capture lacks.
  else request = request === undefined ? ask(stream, undefined, true).markPartial() : ask(stream, "SYNC", true);
  request.detail.stage = stage || request.detail.stage;
  if (type !== "S") request.detail.unconfirmed += type;
  return request;
}

function takes({ isSynced, isFinished, unconfirmed, stage }: Progress, next: number): boolean {
  return !isSynced && !isFinished && unconfirmed.length < MAX_UNCONFIRMED && (next === 0 || next > stage);
}
