/** What a MySQL client sends. */

import { type Bytes, Cursor, isWanted } from "../../../dissect/mod.ts";
import { readStatement, type Statement } from "../sql/statement.ts";
import {
  Capability,
  Command,
  COMMAND_NAMES,
  hasAttributes,
  isLogin,
  LOGIN_FIXED_LENGTH,
  type MysqlFields,
  readCount,
} from "./packets.ts";
import type { Asked, MysqlStream } from "./session.ts";

/** In MariaDB this number stands for the statement that was prepared last, so that its answer need not be waited for. */
const LAST_PREPARED = 0xffffffff;
/** The sizes of binary values by their type. Any other begins with its length. */
const VALUE_SIZES: Readonly<Record<number, number>> = { 1: 1, 2: 2, 3: 4, 4: 4, 5: 8, 6: 0, 8: 8, 9: 4, 13: 2 };
const USE = /^\s*use\b\s*`?([^`;]*[^`;\s])/i;

export function readClient(number: number, payload: Bytes, field: MysqlFields, stream: MysqlStream): void {
  const { state } = stream, isMore = state.clientGoesOn || state.isUploading;
  if (!isMore && number === 0 && payload.length > 0) return readCommand(new Cursor(payload), field, stream);
  if (state.answer === undefined) state.answerNumber = number + 1 & 0xff;
  else state.nextNumber = number + 1 & 0xff;
  if (!isMore && state.answer === undefined && isLogin(payload)) return readLogin(new Cursor(payload), field, stream);
  if (state.latest !== undefined) stream.extend(state.latest);
  if (payload.length === 0 && !state.clientGoesOn) state.isUploading = false;
}

function readLogin(payload: Cursor, field: MysqlFields, stream: MysqlStream): void {
  if (payload.remaining === LOGIN_FIXED_LENGTH) return stream.handOver();
  const { state } = stream, capabilities = payload.u32le();
  state.hasSeparators = !(capabilities & Capability.DEPRECATE_EOF);
  if (capabilities & (Capability.COMPRESS | Capability.ZSTD)) state.compression = "asked";
  const login = state.latest = stream.ask({ operation: "LOGIN", detail: { command: Command.LOGIN } });
  login.target = field.user(payload.skip(LOGIN_FIXED_LENGTH - payload.at).cString());
  if (capabilities & Capability.LONG_AUTH_DATA) payload.skip(readCount(payload));
  else if (capabilities & Capability.SECURE_CONNECTION) payload.skip(payload.u8());
  else payload.cString();
  if (capabilities & Capability.WITH_DATABASE) login.host = stream.host = field.schema(payload.cString()) || undefined;
  if (capabilities & Capability.PLUGIN && payload.remaining > 0) field.clientAuthPlugin(payload.cString());
}

function readCommand(payload: Cursor, field: MysqlFields, stream: MysqlStream): void {
  const { state } = stream, { statements } = state, command = field.command(payload.u8());
  const ask = (operation: string | undefined, target?: string, more?: Omit<Asked, "command">) => {
    state.latest = stream.ask({ operation, target, detail: { command, ...more } });
    if (more?.statement?.isCut) state.latest.markPartial();
  };
  const name = COMMAND_NAMES.get(command);
  state.latest = undefined;
  switch (command) {
    case Command.QUERY: {
      const statement = readQuery(skipAttributes(payload), field), { operation, target } = statement;
      return ask(operation, target, { statement, database: operation === "USE" ? USE.exec(target)?.[1] : undefined });
    }
    case Command.PREPARE: {
      const statement = readQuery(payload.rest, field);
      statements.set(LAST_PREPARED, statement, stream);
      return ask(name, statement.target, { statement });
    }
    case Command.EXECUTE:
    case Command.BULK_EXECUTE:
    case Command.FETCH:
    case Command.RESET: {
      const statement = statements.get(field.stmtId(payload.u32le()));
      const isRun = command === Command.EXECUTE || command === Command.BULK_EXECUTE;
      return ask(isRun ? statement?.operation : name, statement?.target, { statement });
    }
    case Command.USE: {
      const database = field.schema(payload.string(payload.remaining));
      return ask(name, database, { database });
    }
    case Command.LOGIN: {
      const user = field.user(payload.cString());
      stream.host = field.schema(payload.skip(payload.u8()).cString()) || undefined;
      statements.clear(stream);
      return ask(name, user);
    }
    case Command.RESET_CONNECTION:
      statements.clear(stream);
      return ask(name);
    // The next three have no answer.
    case Command.CLOSE:
      return statements.delete(field.stmtId(payload.u32le()), stream);
    case Command.SEND_LONG_DATA:
      return void field.stmtId(payload.u32le());
    case Command.QUIT:
      return;
    default:
      return ask(name);
  }
}

/** Called when the client's side has lost packets, which may have prepared a statement or changed the database. */
export function loseCommands(stream: MysqlStream): void {
  const { state } = stream;
  state.statements.delete(LAST_PREPARED, stream);
  state.clientGoesOn = state.isUploading = false;
  state.latest = stream.host = undefined;
}

function readQuery(rest: Bytes, field: MysqlFields): Statement {
  if (isWanted(field.query)) field.query(rest.string(0, rest.captured));
  return readStatement(rest, "mysql");
}

function skipAttributes(payload: Cursor): Bytes {
  if (!payload.has(2) || !hasAttributes(payload.rest)) return payload.rest;
  const count = payload.u8();
  if (count === 0) return payload.skip(1).rest;
  const nulls = payload.skip(1).slice(count + 7 >> 3), types: number[] = [];
  payload.skip(1);
  for (let index = 0; index < count; index++) {
    const type = payload.u16le() & 0xff;
    payload.skip(readCount(payload));
    if (!(nulls.u8(index >> 3) & 1 << (index & 7))) types.push(type);
  }
  for (const type of types) payload.skip(VALUE_SIZES[type] ?? readCount(payload));
  return payload.rest;
}
