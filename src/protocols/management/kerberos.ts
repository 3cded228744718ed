/** Kerberos: version 4 as MIT's Project Athena sent it, and version 5, RFC 4120. */

import { type Bytes, type Emitter, type Fields, fields, protocol, valueNames } from "../../dissect/mod.ts";
import { type Element, elements, signedOf, TagClass } from "../common/ber.ts";
import { printPaddedText } from "../common/partial_text.ts";

const VERSION_4 = 4, VERSION_5 = 5;
/** The first bytes of AS-REQ and AS-REP, the only messages of version 5 that tcpdump recognises. */
const VERSION_5_TAGS = [0x6a, 0x6b];
const LITTLE_ENDIAN = 0x01;
const Type = { KDC_REQUEST: 2, KDC_REPLY: 4, APPL_REQUEST: 6, ERR_REPLY: 10 } as const;
const MINUTES_PER_LIFETIME_UNIT = 5;
const RECORD_MARK_LENGTH = 4;

const numbered = (value: number): string => `#${value}`;
// deno-fmt-ignore
const TYPES = valueNames({
  [Type.KDC_REQUEST]: "KDC_REQUEST", [Type.KDC_REPLY]: "KDC_REPLY", [Type.APPL_REQUEST]: "APPL_REQUEST",
  8: "APPL_REQUEST_MUTUAL", [Type.ERR_REPLY]: "ERR_REPLY", 12: "PRIVATE", 14: "SAFE", 16: "APPL_ERR", 126: "DIE",
}, numbered);
// deno-fmt-ignore
const ERRORS = valueNames([
  "OK", "NAME_EXP", "SERVICE_EXP", "AUTH_EXP", "PKT_VER", "NAME_MAST_KEY_VER", "SERV_MAST_KEY_VER", "BYTE_ORDER",
  "PRINCIPAL_UNKNOWN", "PRINCIPAL_NOT_UNIQUE", "NULL_KEY",
], numbered);

const FIELDS = fields({
  pvno: "uint",
  msgType: "uint",
  client: ["string", "CNameString"],
  service: ["string", "SNameString"],
  instance: "string",
  realm: "string",
  crealm: "string",
  errorCode: "int",
  errorText: ["string", "e_text"],
  lifetime: "uint",
  kvno: "uint",
  cipherLength: "uint",
  ticketLength: "uint",
  requestLength: "uint",
});
type KerberosFields = Fields<typeof FIELDS>;

type Member = "client" | "service" | "realm" | "crealm" | "errorCode" | "errorText" | Members;
/** The members of a sequence that become fields, by context tag. */
interface Members {
  readonly [tag: number]: Member;
}
const REQUEST: Members = { 4: { 1: "client", 2: "realm", 3: "service" } };
const TICKET: Members = { 1: "realm", 2: "service" };
const REPLY: Members = { 3: "crealm", 4: "client", 5: TICKET };
const ERROR: Members = { 6: "errorCode", 7: "crealm", 8: "client", 9: "realm", 10: "service", 11: "errorText" };
/** By application tag, which is also the message type: RFC 4120 section 5.10. */
const MESSAGES: Readonly<Record<number, Members>> = { 10: REQUEST, 11: REPLY, 12: REQUEST, 13: REPLY, 30: ERROR };

const DESCRIPTION = { name: "kerberos", title: "Kerberos", label: "krb", carries: "nothing", fields: FIELDS } as const;

export const kerberos = protocol(DESCRIPTION, (data, out, field) => {
  const first = data.u8(0);
  if (first > 0 && first <= VERSION_4) out.print` v${field.pvno(first)}`;
  else if (VERSION_5_TAGS.includes(first)) out.text(" v5");
  if (first === VERSION_4) dissectVersion4(data, out, field);
  else if (out.recording) recordVersion5(data, field);
});

/** tcpdump prints nothing of Kerberos over TCP. A message that lies within one segment has fields. */
export const kerberosOverTcp = protocol({
  ...DESCRIPTION,
  accepts: (data, out) =>
    out.recording && data.has(0, RECORD_MARK_LENGTH) && data.u32(0) === data.length - RECORD_MARK_LENGTH,
}, (data, _out, field) => recordVersion5(data.from(RECORD_MARK_LENGTH), field));

function dissectVersion4(data: Bytes, out: Emitter, field: KerberosFields): void {
  const type = field.msgType(data.u8(1) & ~LITTLE_ENDIAN), isLittleEndian = (data.u8(1) & LITTLE_ENDIAN) !== 0;
  const short = (from: Bytes, offset: number): number => isLittleEndian ? from.u16le(offset) : from.u16(offset);
  out.print` ${isLittleEndian ? "le" : "be"} ${TYPES.name(type)}: `;
  const body = data.from(2);
  switch (type) {
    case Type.KDC_REQUEST: {
      const rest = printPrincipal(body, out, field);
      out.print` ${field.lifetime(rest.u8(4)) * MINUTES_PER_LIFETIME_UNIT}min `;
      const instance = printString(rest.from(5), out, field.service);
      return void printString(instance, out.text("."), field.instance);
    }
    case Type.KDC_REPLY:
      return out.print` (${field.cipherLength(short(printPrincipal(body, out, field), 10))})`;
    case Type.APPL_REQUEST: {
      out.print`v${field.kvno(body.u8(0))} `;
      const rest = printString(body.from(1), out, field.realm);
      out.print` (${field.ticketLength(rest.u8(0))})`;
      return out.print` (${field.requestLength(rest.u8(1))})`;
    }
    case Type.ERR_REPLY: {
      const rest = printPrincipal(body, out, field);
      out.print` ${ERRORS.name(field.errorCode(short(rest, 4)))} `;
      return void printString(rest.from(8), out, field.errorText);
    }
    default:
      out.text("(unknown)");
  }
}

/** Prints `name.instance@realm`, and gives what follows. */
function printPrincipal(data: Bytes, out: Emitter, field: KerberosFields): Bytes {
  const instance = printString(data, out, field.client);
  const realm = printString(instance, out.text("."), field.instance);
  return printString(realm, out.text("@"), field.realm);
}

/** Prints a string that ends in a NUL, and gives what follows. */
function printString(data: Bytes, out: Emitter, record: (text: string) => string): Bytes {
  printPaddedText(data, out, record);
  return data.from(data.cString(0).length + 1);
}

function recordVersion5(data: Bytes, field: KerberosFields): void {
  const [message] = elements(data);
  if (message?.tagClass !== TagClass.APPLICATION || MESSAGES[message.number] === undefined) return;
  field.pvno(VERSION_5);
  field.msgType(message.number);
  recordMember(message, MESSAGES[message.number], field);
}

function recordMember(tagged: Element, member: Member, field: KerberosFields): void {
  let [value] = elements(tagged.content);
  // A ticket has a tag of its own around its sequence.
  if (value?.tagClass === TagClass.APPLICATION) [value] = elements(value.content);
  if (value === undefined || value.content.length === 0) return;
  const { content } = value;
  if (typeof member === "object") {
    for (const inner of elements(content)) if (inner.number in member) recordMember(inner, member[inner.number], field);
  } else if (member === "errorCode") field.errorCode(signedOf(content));
  else if (member === "client" || member === "service") recordPrincipalName(content, field[member]);
  else field[member](content.string(0, content.length));
}

function recordPrincipalName(name: Bytes, record: (part: string) => string): void {
  const [, tagged] = elements(name), [parts] = tagged === undefined ? [] : elements(tagged.content);
  if (parts !== undefined) {
    for (const { content } of elements(parts.content)) record(content.string(0, content.length));
  }
}
