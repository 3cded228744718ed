/** The DNS messages that make up most of any network's: one plain question, and only addresses for answers. */

import type { Bytes, Memory } from "../../dissect/bytes.ts";
import { writeDottedQuad, writeUint16 } from "../../dissect/digits.ts";
import { ByteLiterals, type Emitter, literals } from "../../dissect/mod.ts";
import { DnsFlag, queryMarks, RESPONSE_CODE_TEXT, responseMarks, TYPE_NAMES } from "../application/dns/names.ts";
import { readName } from "../common/domain_name.ts";
import { ipv6At } from "./plain_packet.ts";
import { UNUSUAL } from "./usual_options.ts";

// The engine folds a module's own constants into the code, and not those that it imports.
const FLAGS = 2, QUESTIONS = 4, ANSWERS = 6, AUTHORITIES = 8, ADDITIONALS = 10, HEADER_LENGTH = 12;
const { RESPONSE, RECURSION_DESIRED, AUTHENTIC, CHECKING_DISABLED, OPCODE, RESPONSE_CODE } = DnsFlag;
const USUAL_IN_QUERY = RECURSION_DESIRED | AUTHENTIC | CHECKING_DISABLED;
const MAX_LABEL_LENGTH = 63, MAX_NAME_LENGTH = 255, POINTER = 0xc0, INTERNET_CLASS = 1, QUESTION_FIXED_LENGTH = 4;
/** In an answer whose name is a pointer. */
const TYPE = 2, DATA_LENGTH = 10, DATA = 12;
/** Each is a type and the Internet class. */
const A_RECORD = 0x00010001, AAAA_RECORD = 0x001c0001, A_LENGTH = 4, AAAA_LENGTH = 16;
/** In an OPT record, whose name is the root. */
const EXTENDED_CODE = 5;
const SPACE = 0x20, TILDE = 0x7e, DOT = 0x2e, SLASH = 0x2f, COMMA = 0x2c, CLOSE = 0x29;

const { OPEN, A, AAAA, ONE_ADDITIONAL } = literals({ OPEN: " (", A: " A ", AAAA: " AAAA ", ONE_ADDITIONAL: " [1au]" });
const QUESTION_TEXT = new ByteLiterals((type) => ` ${TYPE_NAMES.name(type)}? `);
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

/** As the dissector does without `-v`, for unicast over UDP. False, with nothing printed, for any other message. */
export function printUsualDns(message: Bytes, out: Emitter): boolean {
  const questionEnd = endOfUsualQuestion(message), { memory, start, length } = message;
  if (questionEnd === UNUSUAL) return false;
  // No answer's text is twice as long as the answer.
  out.reserve(2 * length);
  const flags = memory.u16(start + FLAGS), { view } = out;
  let at = writeUint16(view, out.end, memory.u16(start));
  at = flags & RESPONSE
    ? writeResponse(view, at, memory, start, questionEnd, start + length)
    : writeQuery(view, at, memory, start, questionEnd);
  if (at === UNUSUAL) return false;
  at = writeUint16(view, OPEN.writeTo(view, at), length);
  view.setInt8(at, CLOSE);
  out.end = at + 1;
  return true;
}

function writeQuery(view: DataView, at: number, packet: Memory, start: number, questionEnd: number): number {
  const flags = packet.u16(start + FLAGS), additionals = packet.u16(start + ADDITIONALS);
  const root = questionEnd - QUESTION_FIXED_LENGTH - 1, type = packet.u16(root + 1);
  if (flags & ~USUAL_IN_QUERY || packet.getInt32(start + ANSWERS) !== 0 || additionals > 1) return UNUSUAL;
  if (type > 0xff || packet.u16(root + 3) !== INTERNET_CLASS) return UNUSUAL;
  at = queryMarks(flags).writeTo(view, at);
  if (additionals === 1) at = ONE_ADDITIONAL.writeTo(view, at);
  at = QUESTION_TEXT.of(type).writeTo(view, at);
  for (let from = start + HEADER_LENGTH; from < root; view.setInt8(at++, DOT)) {
    for (const labelEnd = from + packet.u8(from++); from <= labelEnd; from++) {
      const byte = packet.getInt8(from);
      if (byte < SPACE || byte > TILDE) return UNUSUAL;
      view.setInt8(at++, byte);
    }
  }
  return at;
}

function writeResponse(view: DataView, at: number, packet: Memory, start: number, next: number, end: number): number {
  const flags = packet.u16(start + FLAGS), answers = packet.u16(start + ANSWERS);
  const authorities = packet.u16(start + AUTHORITIES), additionals = packet.u16(start + ADDITIONALS);
  if (flags & OPCODE) return UNUSUAL;
  at = responseMarks(flags).writeTo(view, CODE_TEXT.of(flags & RESPONSE_CODE).writeTo(view, at));
  view.setInt8(at, SPACE);
  at = writeUint16(view, at + 1, answers);
  view.setInt8(at, SLASH);
  at = writeUint16(view, at + 1, authorities);
  view.setInt8(at, SLASH);
  at = writeUint16(view, at + 1, additionals);
  for (let index = 0; index < answers; index++) {
    if (next + DATA > end || packet.u8(next) < POINTER) return UNUSUAL;
    const kind = packet.getInt32(next + TYPE), size = packet.u16(next + DATA_LENGTH), data = next + DATA;
    if ((next = data + size) > end) return UNUSUAL;
    if (index > 0) view.setInt8(at++, COMMA);
    if (kind === A_RECORD && size === A_LENGTH) at = writeDottedQuad(view, A.writeTo(view, at), packet.getInt32(data));
    else if (kind === AAAA_RECORD && size === AAAA_LENGTH) {
      at = ipv6At(packet, data).writeTo(view, AAAA.writeTo(view, at));
    } else return UNUSUAL;
  }
  if (additionals === 0) return at;
  // An OPT record may hold more of the response code.
  const isNext = additionals === 1 && authorities === 0 && next + EXTENDED_CODE < end && packet.u8(next) === 0;
  return isNext && packet.u8(next + EXTENDED_CODE) === 0 ? at : UNUSUAL;
}
