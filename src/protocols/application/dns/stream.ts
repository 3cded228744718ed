/** DNS with its connection: whole messages over TCP (RFC 7766 section 8), and each response with its query. */

import { type Bytes, isWanted } from "../../../dissect/mod.ts";
import { type Stream, streamProtocol, type Verdict } from "../../../streams/mod.ts";
import { NO_NAME, readName, skipName } from "../../common/domain_name.ts";
import {
  DESCRIPTION,
  dissectMessage,
  DNS_PORT,
  type DnsFields,
  extendedCode,
  HEADER_LENGTH,
  PREFIX_LENGTH,
} from "./dns.ts";
import { DnsFlag, OPCODES, RESPONSE_CODES, TYPE_NAMES } from "./names.ts";

const QUESTIONS = 4, ANSWERS = 6, AUTHORITIES = 8, ADDITIONALS = 10, QUESTION_FIXED_LENGTH = 4;
const MAX_LABEL_LENGTH = 63, MAX_NAME_LENGTH = 255, INTERNET_CLASS = 1, SPACE = 0x20, TILDE = 0x7e;
/** Multicast DNS and LLMNR ask a whole link, where silence is no failure. */
const MULTICAST_PORTS = [5353, 5355];

interface Question {
  readonly operation: string | undefined;
  readonly target?: string;
}

export const dnsStream = streamProtocol({
  ...DESCRIPTION,
  ports: [DNS_PORT],
  requests: ["dns"],
  datagrams: true,
  probe(data, { isClient, isExpected, isDatagram, isStart }) {
    const message = isDatagram ? data : data.window(PREFIX_LENGTH, data.u16(0));
    if (message.length < HEADER_LENGTH || isResponse(message) === isClient) return false;
    return isExpected && (isStart || isDatagram) ? message.u16(QUESTIONS) <= 1 : hasOrdinaryQuestion(message);
  },
  frame: (data) => data.u16(0) >= HEADER_LENGTH && PREFIX_LENGTH + data.u16(0),
  message(data, out, field, stream) {
    const message = stream.isDatagram ? data : data.from(PREFIX_LENGTH);
    if (!stream.isDatagram) field.length(message.length);
    const isMulticast = stream.isDatagram && usesMulticastPort(stream);
    const pairs = stream.isReporting || isWanted(field.time) || isWanted(field.responseTo);
    try {
      dissectMessage(message, out, field, isMulticast);
    } finally {
      // The header is enough, so a message that is cut or damaged further on is still paired.
      if (pairs && !isMulticast && message.has(0, HEADER_LENGTH)) pair(message, field, stream);
    }
  },
});

function isResponse(message: Bytes): boolean {
  return (message.u16(2) & DnsFlag.RESPONSE) !== 0;
}

function usesMulticastPort({ sourcePort, destinationPort }: Stream): boolean {
  return sourcePort !== DNS_PORT && destinationPort !== DNS_PORT &&
    (MULTICAST_PORTS.includes(sourcePort) || MULTICAST_PORTS.includes(destinationPort));
}

/** Whether it is a standard query or response about one printable name on the Internet. */
function hasOrdinaryQuestion(message: Bytes): Verdict {
  if (message.u16(2) & (DnsFlag.OPCODE | DnsFlag.RESERVED) || message.u16(QUESTIONS) !== 1) return false;
  if (
    !isResponse(message) && (message.u16(ANSWERS) > 0 || message.u16(AUTHORITIES) > 1 || message.u16(ADDITIONALS) > 2)
  ) {
    return false;
  }
  let at = HEADER_LENGTH;
  for (let size; (size = message.u8(at++)) !== 0;) {
    if (size > MAX_LABEL_LENGTH || at + size > HEADER_LENGTH + MAX_NAME_LENGTH) return false;
    for (; size > 0; size--, at++) if (message.u8(at) < SPACE || message.u8(at) > TILDE) return false;
  }
  return at + QUESTION_FIXED_LENGTH <= message.length && message.u16(at) > 0 && message.u16(at + 2) === INTERNET_CLASS;
}

/** An answer has its query's id and, if both have a question, the same one: RFC 5452 section 9.1. */
function pair(message: Bytes, field: DnsFields, stream: Stream<undefined, undefined>): void {
  const id = message.u16(0), question = questionOf(message);
  // A query that is sent again is one request, whose wait counts from the first time.
  if (!isResponse(message)) return void (isSame(stream.asked(id), question) || stream.ask(question, id));
  const waiting = stream.waiting(id), lacksQuestion = question.target === undefined || waiting?.target === undefined;
  const request = lacksQuestion || isSame(waiting, question) ? stream.answer(id) : undefined;
  if (request === undefined) return;
  field.responseTo(request.frame);
  if (isWanted(field.time)) field.time(stream.since(request));
  const code = extendedCode(message) << 4 | message.u16(2) & DnsFlag.RESPONSE_CODE,
    status = RESPONSE_CODES.name(code);
  (code === 0 ? request.succeed(status) : request.fail(status)).finish();
}

function isSame(earlier: Question | undefined, { operation, target }: Question): boolean {
  return earlier !== undefined && earlier.operation === operation &&
    (earlier.target === target || earlier.target?.toLowerCase() === target?.toLowerCase());
}

function questionOf(message: Bytes): Question {
  const opcode = (message.u16(2) & DnsFlag.OPCODE) >> 11,
    end = message.u16(QUESTIONS) > 0 ? skipName(message, HEADER_LENGTH) : NO_NAME;
  const unusual = opcode === 0 ? undefined : OPCODES.get(opcode);
  if (end === NO_NAME || !message.has(end, 2)) return { operation: unusual };
  const type = message.u16(end), operation = unusual ?? TYPE_NAMES.get(type)?.toUpperCase() ?? `TYPE${type}`;
  return { operation, target: readName(message, HEADER_LENGTH) };
}
