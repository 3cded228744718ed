/** LDAP on TCP: RFC 4511. Credentials and the values of attributes are never read, since they may be passwords. */

import { Bytes, type Emitter, type Fields, fields, isWanted, TRUNCATED } from "../../../dissect/mod.ts";
import { firstWindow, MAX_TEXT_LENGTH, type Stream, streamProtocol } from "../../../streams/mod.ts";
import { type Element, elements, unsignedOf } from "../../common/ber.ts";
import { type Envelope, probe, readEnvelope } from "./envelope.ts";
import { ERRORS, Op, REQUESTS, RESPONSES, SUCCESSES } from "./names.ts";

// deno-fmt-ignore
const FIELDS = fields({
  id: ["uint", "messageID"], op: ["uint", "protocolOp"], controlType: ["string", "controlType"],
  version: "uint", name: "string", authentication: "uint", mechanism: "string", saslBufferLength: "uint",
  base: ["string", "baseObject"], scope: "uint", derefAliases: ["uint", "derefAliases"],
  sizeLimit: ["uint", "sizeLimit"], timeLimit: ["uint", "timeLimit"], selected: ["string", "AttributeDescription"],
  attribute: ["string", "attributeDesc"], value: ["string", "assertionValue"], present: "string", type: "string",
  initial: "string", any: "string", final: "string",
  object: "string", entry: "string", deleted: ["string", "delRequest"], newrdn: "string",
  abandoned: ["uint", "abandonRequest"], requestName: ["string", "requestName"],
  objectName: ["string", "objectName"], url: ["string", "LDAPURL"], result: ["uint", "resultCode"],
  matched: ["string", "matchedDN"], error: ["string", "errorMessage"], responseTo: "uint", time: "time",
});
type LdapFields = Fields<typeof FIELDS>;

interface State {
  version?: string;
  /** Whether a SASL bind has been seen, after which messages may come wrapped: RFC 4422 section 3.7. */
  mayBeWrapped?: boolean;
}
type LdapStream = Stream<State, undefined>;

const START_TLS = "1.3.6.1.4.1.1466.20037", SASL = 3, SASL_PREFIX_LENGTH = 4;
const Filter = { NOT: 2, SUBSTRINGS: 4, PRESENT: 7, EXTENSIBLE: 9 } as const;
const SECRET_ATTRIBUTE = /passw|pwd|secret|^2\.5\.4\.35/i;
/** These hold entries, of which only the name is read. */
const BULKY: readonly number[] = [Op.ENTRY, Op.ADD, Op.MODIFY];

export const ldap = streamProtocol<typeof FIELDS, State>({
  name: "ldap",
  title: "Lightweight Directory Access Protocol",
  fields: FIELDS,
  ports: [389, 636, 3268, 3269],
  requests: ["ldap"],
  leadsTo: ["tls"],
  probe,
  open: () => ({}),
  frame(data, { state }) {
    if (state.mayBeWrapped && data.u8(0) === 0) return SASL_PREFIX_LENGTH;
    const envelope = readEnvelope(data);
    return envelope && (BULKY.includes(envelope.op) ? firstWindow(envelope.length) : envelope.length);
  },
  message(data, out, field, stream) {
    if (data.u8(0) === 0) return stream.body(field.saslBufferLength(data.u32(0)));
    const envelope = readEnvelope(data);
    if (!envelope) return out.invalid();
    const { length, start, end } = envelope, whole = new Bytes(data.memory, data.start, data.captured, length);
    const content = whole.slice(start, end - start);
    stream.body(length - data.length);
    field.id(envelope.id);
    if (field.op(envelope.op) in REQUESTS) readRequest(envelope, content, out, field, stream);
    else readResponse(envelope, content, field, stream);
    if (end === length || !whole.isComplete || !isWanted(field.controlType)) return;
    for (const control of elements(firstOf(whole.from(end)))) field.controlType(textOf(firstOf(control.content)));
  },
});

function readRequest({ id, op }: Envelope, content: Bytes, out: Emitter, field: LdapFields, stream: LdapStream): void {
  const { state } = stream, isAnsweredInParts = op === Op.SEARCH;
  const description = { operation: REQUESTS[op], version: state.version, isAnsweredInParts };
  const request = op === Op.UNBIND || op === Op.ABANDON ? stream.tell(description) : stream.ask(description, id);
  const parts = elements(content), text = () => textOf(next(parts).content);
  const number = () => unsignedOf(next(parts).content);
  switch (op) {
    case Op.BIND: {
      request.version = state.version = String(field.version(number()));
      request.target = field.name(text()) || undefined;
      const authentication = next(parts);
      state.mayBeWrapped ||= authentication.number !== 0;
      if (field.authentication(authentication.number >>> 0) === SASL) {
        field.mechanism(textOf(firstOf(authentication.content)));
      }
      break;
    }
    case Op.SEARCH:
      request.target = field.base(text());
      for (const record of [field.scope, field.derefAliases, field.sizeLimit, field.timeLimit]) record(number());
      // This one says whether values are wanted too.
      next(parts);
      readFilter(next(parts), out, field);
      for (const attribute of elements(next(parts).content)) field.selected(textOf(attribute.content));
      break;
    case Op.MODIFY:
      request.target = field.object(text());
      break;
    case Op.ADD:
    case Op.MODIFY_DN:
    case Op.COMPARE:
      request.target = field.entry(text());
      if (op === Op.MODIFY_DN) field.newrdn(text());
      if (op === Op.COMPARE) readAssertion(next(parts).content, field);
      break;
    case Op.DELETE:
      request.target = field.deleted(textOf(content));
      break;
    case Op.ABANDON:
      field.abandoned(unsignedOf(content));
      break;
    case Op.EXTENDED:
      request.target = field.requestName(text());
  }
}

/** Section 4.5.1.7. */
function readFilter({ number, content }: Element, out: Emitter, field: LdapFields): void {
  if (number <= Filter.NOT) {
    for (const inner of elements(content)) out.nest(() => readFilter(inner, out, field));
  } else if (number === Filter.PRESENT) field.present(textOf(content));
  else if (number === Filter.SUBSTRINGS) {
    const parts = elements(content);
    if (SECRET_ATTRIBUTE.test(field.type(textOf(next(parts).content)))) return;
    for (const part of elements(next(parts).content)) {
      [field.initial, field.any, field.final][part.number]?.(textOf(part.content));
    }
  } else if (number < Filter.EXTENSIBLE) readAssertion(content, field);
}

/** Some programs check a password by comparing it, or by searching for it. */
function readAssertion(content: Bytes, field: LdapFields): void {
  const parts = elements(content), attribute = field.attribute(textOf(next(parts).content));
  if (!SECRET_ATTRIBUTE.test(attribute)) field.value(textOf(next(parts).content));
}

function readResponse({ id, op }: Envelope, content: Bytes, field: LdapFields, stream: LdapStream): void {
  const isAnswer = op === Op.INTERMEDIATE || stream.waiting(id)?.operation === RESPONSES[op];
  const request = isAnswer ? stream.answer(id) : undefined, parts = elements(content);
  if (request !== undefined) {
    field.responseTo(request.frame);
    if (isWanted(field.time)) field.time(stream.since(request));
  }
  if (op === Op.ENTRY) {
    if (isWanted(field.objectName)) field.objectName(textOf(next(parts).content));
  } else if (op === Op.REFERENCE) {
    for (const url of parts) field.url(textOf(url.content));
  } else if (op !== Op.INTERMEDIATE) {
    request?.finish();
    const code = field.result(unsignedOf(next(parts).content)), status = ERRORS[code] ?? String(code);
    if (code in SUCCESSES) request?.succeed(SUCCESSES[code]);
    else request?.fail(status);
    if (code === 0 && request?.operation === "extended" && request.target === START_TLS) stream.handOver();
    field.matched(textOf(next(parts).content));
    // Active Directory ends its words with a NUL.
    const error = field.error(textOf(next(parts).content).replace(/\0$/, ""));
    if (error !== "" && !(code in SUCCESSES)) request?.fail(status, error);
  }
}

function next(parts: Iterator<Element, void>): Element {
  const { done, value } = parts.next();
  if (done) throw TRUNCATED;
  return value;
}

function firstOf(content: Bytes): Bytes {
  return next(elements(content)).content;
}

function textOf(content: Bytes): string {
  return content.string(0, Math.min(content.length, MAX_TEXT_LENGTH));
}
