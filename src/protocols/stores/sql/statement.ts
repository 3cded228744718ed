/** What a request record says of an SQL statement. */

import type { Bytes } from "../../../dissect/mod.ts";
import { MAX_TEXT_LENGTH, type Verdict } from "../../../streams/mod.ts";

export interface Statement {
  readonly operation: string | undefined;
  readonly target: string;
  /** Whether a password was taken out of it. */
  readonly hasSecret: boolean;
  /** Whether the capture lacks a part of it that a record would show. */
  readonly isCut: boolean;
}

/** In MySQL, double quotes enclose a string. In PostgreSQL they enclose a name, and dollar signs may enclose a string. */
const STRING_STARTS = { mysql: /['"]|\b0x/g, pgsql: /'|\$(?!\d)\w{0,63}\$/g };
type Dialect = keyof typeof STRING_STARTS;

/** Space, a bracket, a comment, or the opening of a comment that MySQL runs. */
const LEAD_IN = /[\s(;]+|\/\*M?!\d*|\/\*[^]*?\*\/|(?:--|#).*/y, KEYWORD = /[a-z]{1,32}/iy;
const PASSWORD = /(?<![a-z])(?:password|passwd|identified)\b/i;
/** A query may name a column of passwords and have none in it. */
const PASSWORD_IN_QUERY = /(?<![a-z])(?:(?:password|passwd)["`]?\s*(?:[=(']|E'|\$\D)|identified\s+(?:by|via|with)\b)/i;
/** What comes before a password that has no quotes of its own, in a connection string or a URI. */
const BARE_PASSWORD = /(?:password|pwd)\s*=\s*(?=[^\s'"$?])|:\/\/[^\s:@/']{0,128}:(?=[^\s@/']{1,256}(?:@|$))/i;
/** A password in a URI is known by what follows it, so more is read than a record keeps. */
const READ_LENGTH = MAX_TEXT_LENGTH + 512;

const PROBED_LENGTH = 32;
const COMMON_KEYWORDS =
  `select insert update delete replace merge with begin start commit rollback savepoint release set
  show use call create alter drop truncate copy explain prepare execute deallocate discard declare fetch listen`;
const COMMON_START = new RegExp(String.raw`^[\s(]*(?:/\*|-- |(?:${COMMON_KEYWORDS.replace(/\s+/g, "|")})\b)`, "i");

/** Whether the bytes begin as most statements do. */
export function beginsStatement(text: Bytes): Verdict {
  const length = Math.min(text.length, PROBED_LENGTH), start = text.string(0, Math.min(length, text.captured));
  return COMMON_START.test(start) || (start.length < length && /^[\s(]*[a-z/-]*$/i.test(start) && undefined);
}

export function readStatement(text: Bytes, dialect: Dialect): Statement {
  const sql = text.string(0, Math.min(text.captured, READ_LENGTH)),
    isCut = !text.isComplete && sql.length < READ_LENGTH;
  // A keyword that reaches the cut may be a part of one.
  const operation = isCut ? keywordOf(sql.replace(/[a-z]{1,32}$/i, "")) : keywordOf(sql) ?? "QUERY";
  // Where a string ends depends on the server's settings, so all that follows the start of a password is left out.
  const end = Math.min(quotedPasswordAt(sql, operation, dialect), barePasswordAt(sql)), hasSecret = end < Infinity;
  return { operation, target: hasSecret ? `${sql.slice(0, end)}***` : sql, hasSecret, isCut };
}

function keywordOf(sql: string): string | undefined {
  let at = LEAD_IN.lastIndex = 0;
  while (LEAD_IN.test(sql)) at = LEAD_IN.lastIndex;
  KEYWORD.lastIndex = at;
  return KEYWORD.exec(sql)?.[0].toUpperCase();
}

function quotedPasswordAt(sql: string, operation: string | undefined, dialect: Dialect): number {
  const isOneQuery = operation === "SELECT" && !/;\s*\S/.test(sql);
  const mention = sql.search(isOneQuery ? PASSWORD_IN_QUERY : PASSWORD), start = STRING_STARTS[dialect];
  if (mention < 0) return Infinity;
  start.lastIndex = mention;
  return start.exec(sql)?.index ?? Infinity;
}

function barePasswordAt(sql: string): number {
  const found = BARE_PASSWORD.exec(sql);
  return found === null ? Infinity : found.index + found[0].length;
}
