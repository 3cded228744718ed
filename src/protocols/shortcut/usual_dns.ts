/** The DNS messages that make up most of any network's: one plain question, and only addresses for answers. */

import type { Bytes, Memory } from "../../dissect/bytes.ts";
import { writeDottedQuad, writeUint16 } from "../../dissect/digits.ts";
import { ByteLiterals, type Emitter, literals } from "../../dissect/mod.ts";
import { DnsFlag, queryMarks, RESPONSE_CODE_TEXT, responseMarks, TYPE_NAMES } from "../application/dns/names.ts";
import { readName } from "../common/domain_name.ts";
import { UNUSUAL } from "./usual_options.ts";

// The engine folds a module's own constants into the code, and not those that it imports.
const FLAGS = 2, QUESTIONS = 4, ANSWERS = 6, AUTHORITIES = 8, ADDITIONALS = 10, HEADER_LENGTH = 12;
const { RESPONSE, RECURSION_DESIRED, AUTHENTIC, CHECKING_DISABLED, OPCODE, RESPONSE_CODE } = DnsFlag;
const USUAL_IN_QUERY = RECURSION_DESIRED | AUTHENTIC | CHECKING_DISABLED;
const MAX_LABEL_LENGTH = 63, MAX_NAME_LENGTH = 255, INTERNET_CLASS = 1, QUESTION_FIXED_LENGTH = 4;
/** An answer begins with a pointer to the name in the question. */
const NAME_IN_QUESTION = 0xc00c, TYPE = 2, DATA_LENGTH = 10, DATA = 12;
/** Each is a type and the Internet class. */
const A_RECORD = 0x00010001, AAAA_RECORD = 0x001c0001, A_LENGTH = 4, AAAA_LENGTH = 16;
/** In an OPT record, whose name is the root. */
const EXTENDED_CODE = 5;
/** An answer of 16 bytes may repeat the longest name. */
const MOST_TEXT_A_BYTE = 18;
const SPACE = 0x20, TILDE = 0x7e, DOT = 0x2e, SLASH = 0x2f, COMMA = 0x2c, CLOSE = 0x29;

const { OPEN, QUESTION, A, AAAA, ONE_ADDITIONAL } = literals({
  QUESTION: " q:",
  OPEN: " (",
  A: " A ",
  AAAA: " AAAA ",
  ONE_ADDITIONAL: " [1au]",
});
const TYPE_TEXT = new ByteLiterals((type) => ` ${TYPE_NAMES.name(type)}? `);
const CODE_TEXT = new ByteLiterals((code) => RESPONSE_CODE_TEXT.name(code));

/** Whether a message has just one question, whose name is of plain labels. */
export function hasUsualQuestion(message: Bytes): boolean {
  return endOfUsualQuestion(message) !== UNUSUAL;
}

/** The name in such a question. */
export function usualName(message: Bytes): string {
  return readName(message, HEADER_LENGTH);
}

/** Where in its memory such a question ends, or `UNUSUAL`. */
function endOfUsualQuestion({ memory, start, captured, length }: Bytes): number {
  if (captured < length || length <= HEADER_LENGTH || memory.u16(start + QUESTIONS) !== 1) return UNUSUAL;
  const limit = start + Math.min(length - QUESTION_FIXED_LENGTH, HEADER_LENGTH + MAX_NAME_LENGTH);
  for (let at = start + HEADER_LENGTH; at < limit;) {
    const size = memory.u8(at);
    if (size > MAX_LABEL_LENGTH) break;
    if (size === 0) return at === start + HEADER_LENGTH ? UNUSUAL : at + 1 + QUESTION_FIXED_LENGTH;
    at += 1 + size;
  }
  return UNUSUAL;
}

/** As the dissector does for unicast over UDP. False, with nothing printed, for any other message, or with `-vvv`. */
export function printUsualDns(message: Bytes, out: Emitter): boolean {
  const questionEnd = endOfUsualQuestion(message), { memory, start, length } = message, { verbosity } = out;
  // With -vv, the two last sections are printed too.
  if (questionEnd === UNUSUAL || verbosity > 2 || (verbosity > 1 && memory.getInt32(start + AUTHORITIES) !== 0)) {
    return false;
  }
  out.reserve(MOST_TEXT_A_BYTE * length);
  const { view } = out;
  let at = writeUint16(view, out.end, memory.u16(start));
  at = memory.u16(start + FLAGS) & RESPONSE
    ? writeResponse(view, at, message, questionEnd, verbosity)
    : writeQuery(view, at, message, questionEnd);
  if (at === UNUSUAL) return false;
  at = writeUint16(view, OPEN.writeTo(view, at), length);
  view.setInt8(at, CLOSE);
  out.end = at + 1;
  return true;
}

// Each of these returns where its text ends, or `UNUSUAL`.

function writeQuery(view: DataView, at: number, { memory, start }: Bytes, questionEnd: number): number {
  const flags = memory.u16(start + FLAGS), additionals = memory.u16(start + ADDITIONALS);
  if (flags & ~USUAL_IN_QUERY || memory.getInt32(start + ANSWERS) !== 0 || additionals > 1) return UNUSUAL;
  at = queryMarks(flags).writeTo(view, at);
  if (additionals === 1) at = ONE_ADDITIONAL.writeTo(view, at);
  return writeQuestion(view, at, memory, start, questionEnd);
}

function writeResponse(view: DataView, at: number, message: Bytes, questionEnd: number, verbosity: number): number {
  const { memory, start } = message, flags = memory.u16(start + FLAGS);
  at = responseMarks(flags).writeTo(view, CODE_TEXT.of(flags & RESPONSE_CODE).writeTo(view, at));
  if (verbosity > 1) at = writeQuestion(view, QUESTION.writeTo(view, at), memory, start, questionEnd);
  if (flags & OPCODE || at === UNUSUAL) return UNUSUAL;
  for (let count = ANSWERS; count <= ADDITIONALS; count += 2) {
    view.setInt8(at, count === ANSWERS ? SPACE : SLASH);
    at = writeUint16(view, at + 1, memory.u16(start + count));
  }
  return writeAnswers(view, at, message, questionEnd, verbosity > 0);
}

function writeAnswers(view: DataView, at: number, message: Bytes, next: number, withNames: boolean): number {
  const { memory, start } = message, end = start + message.length;
  for (let index = 0, count = memory.u16(start + ANSWERS); index < count; index++) {
    if (next + DATA > end || memory.u16(next) !== NAME_IN_QUESTION) return UNUSUAL;
    const kind = memory.getInt32(next + TYPE), size = memory.u16(next + DATA_LENGTH), data = next + DATA;
    if ((next = data + size) > end) return UNUSUAL;
    if (index > 0) view.setInt8(at++, COMMA);
    view.setInt8(at, SPACE);
    if (withNames && (at = writeName(view, at + 1, memory, start + HEADER_LENGTH)) === UNUSUAL) return UNUSUAL;
    if (kind === A_RECORD && size === A_LENGTH) at = writeDottedQuad(view, A.writeTo(view, at), memory.getInt32(data));
    else if (kind !== AAAA_RECORD || size !== AAAA_LENGTH) return UNUSUAL;
    else at = memory.ipv6(data).writeTo(view, AAAA.writeTo(view, at));
  }
  return mayExtendCode(message, next) ? UNUSUAL : at;
}

function writeQuestion(view: DataView, at: number, packet: Memory, start: number, questionEnd: number): number {
  const type = packet.u16(questionEnd - QUESTION_FIXED_LENGTH);
  if (type > 0xff || packet.u16(questionEnd - 2) !== INTERNET_CLASS) return UNUSUAL;
  return writeName(view, TYPE_TEXT.of(type).writeTo(view, at), packet, start + HEADER_LENGTH);
}

function writeName(view: DataView, at: number, packet: Memory, from: number): number {
  for (let size; (size = packet.u8(from++)) !== 0; view.setInt8(at++, DOT)) {
    for (; size > 0; size--) {
      const byte = packet.getInt8(from++);
      if (byte < SPACE || byte > TILDE) return UNUSUAL;
      view.setInt8(at++, byte);
    }
  }
  return at;
}

/** Whether the records after the answers could include an OPT record that holds more of the response code. */
function mayExtendCode({ memory, start, length }: Bytes, answersEnd: number): boolean {
  if (memory.u16(start + ADDITIONALS) === 0) return false;
  const isOneAdditional = memory.getInt32(start + AUTHORITIES) === 1 && answersEnd + EXTENDED_CODE < start + length;
  return !isOneAdditional || memory.u8(answersEnd) !== 0 || memory.u8(answersEnd + EXTENDED_CODE) !== 0;
}
