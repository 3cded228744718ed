/** SNMP's protocol data units: RFC 1157 section 4.1 and RFC 3416. */

import { type Emitter, type Fields, fields, valueNames } from "../../../dissect/mod.ts";
import { arcsOf, signedOf, unsigned64Of, unsignedOf } from "../../common/ber.ts";
import { IPV4_LENGTH } from "../../common/prefix.ts";
import { loadedName } from "./object_names.ts";
import { EXCEPTIONS, printValue, type Value, ValueReader } from "./values.ts";

export const Version = { V1: 0, V2C: 1, V3: 3 } as const;
const Pdu = { GET: 0, GET_NEXT: 1, RESPONSE: 2, TRAP: 4, GET_BULK: 5 } as const;
const ENTERPRISE_SPECIFIC = 6;

// deno-fmt-ignore
const ERRORS = valueNames([
  "noError", "tooBig", "noSuchName", "badValue", "readOnly", "genErr", "noAccess", "wrongType", "wrongLength",
  "wrongEncoding", "wrongValue", "noCreation", "inconsistentValue", "resourceUnavailable", "commitFailed", "undoFailed",
  "authorizationError", "notWritable", "inconsistentName",
], (value) => `err=${value >>> 0}`);
const GENERIC_TRAPS = valueNames(
  ["coldStart", "warmStart", "linkDown", "linkUp", "authenticationFailure", "egpNeighborLoss", "enterpriseSpecific"],
  (value) => `gt=${value}`,
);

export const PDU_FIELDS = fields({
  type: ["uint", "data"],
  requestId: "int",
  errorStatus: "int",
  errorIndex: "int",
  nonRepeaters: "int",
  maxRepetitions: "int",
  enterprise: "string",
  agentAddr: "ipv4",
  genericTrap: "int",
  specificTrap: "int",
  timeStamp: "uint",
  binding: ["group", "variable_binding"],
  name: "string",
  object: "string",
  integer: ["int", "value.int"],
  octets: ["bytes", "value.octets"],
  text: ["string", "value.string"],
  identifier: ["string", "value.oid"],
  address: ["ipv4", "value.ipv4"],
  counter: ["bigint", "value.counter"],
  gauge: ["uint", "value.g32"],
  ticks: ["uint", "value.timeticks"],
  opaque: ["bytes", "value.opaque"],
  exception: ["string", "value.exception"],
});
type PduFields = Fields<typeof PDU_FIELDS>;

export function dissectPdu(message: ValueReader, out: Emitter, field: PduFields, version: number): void {
  const pdu = message.next();
  if (pdu === undefined) return;
  if (pdu.kind !== "pdu") return out.invalid("[no PDU]");
  message.finish("PDU");
  if (out.verbosity > 0) out.text("{ ");
  printValue(pdu, out);
  out.text(" ");
  const type = field.type(pdu.number), body = new ValueReader(pdu.content, out);
  if (version === Version.V1 && type >= Pdu.GET_BULK) return out.invalid("[v2 PDU in v1 message]");
  if (version === Version.V2C && type === Pdu.TRAP) return out.invalid("[v1 PDU in v2 message]");
  const hasBindings = type === Pdu.TRAP ? dissectTrapHeader(body, out, field) : dissectHeader(body, out, field, type);
  if (hasBindings) dissectBindings(body, out, field, type);
  if (out.verbosity > 0) out.text(" } ");
}

function dissectHeader(body: ValueReader, out: Emitter, field: PduFields, type: number): boolean {
  const id = body.integer("reqId");
  if (id === undefined) return false;
  if (out.verbosity > 0) out.print`R=${field.requestId(id)} `;

  const status = body.integer("errorStatus");
  if (status === undefined) return false;
  if (type === Pdu.GET_BULK) out.print` N=${field.nonRepeaters(status)}`;
  else if (field.errorStatus(status) !== 0) {
    if (type === Pdu.RESPONSE) out.print` ${ERRORS.name(status)}`;
    else out.invalid(`[errorStatus(${ERRORS.name(status)})!=0]`);
  }

  const index = body.integer("errorIndex");
  if (index === undefined) return false;
  if (type === Pdu.GET_BULK) out.print` M=${field.maxRepetitions(index)}`;
  else if (field.errorIndex(index) === 0) {
    if (type === Pdu.RESPONSE && status !== 0) out.text("[errorIndex==0]");
  } else if (type !== Pdu.RESPONSE) out.invalid(`[errorIndex(${index})!=0]`);
  else if (status === 0) out.invalid(`[errorIndex(${index}) w/o errorStatus]`);
  else out.print`@${index}`;
  return true;
}

function dissectTrapHeader(body: ValueReader, out: Emitter, field: PduFields): boolean {
  out.text(" ");
  const enterprise = body.expect("object", "enterprise!=OID");
  if (enterprise === undefined) return false;
  field.enterprise(arcsOf(enterprise.content).join("."));
  printValue(enterprise, out);

  out.text(" ");
  const agent = body.expect("address", "agent-addr!=INETADDR");
  if (agent === undefined) return false;
  if (agent.content.length === IPV4_LENGTH) field.agentAddr(agent.content.ipv4(0));
  printValue(agent, out);

  const generic = body.integer("generic-trap");
  if (generic === undefined) return false;
  out.print` ${GENERIC_TRAPS.name(field.genericTrap(generic))}`;
  const specific = body.integer("specific-trap");
  if (specific === undefined) return false;
  field.specificTrap(specific);
  if (generic === ENTERPRISE_SPECIFIC) out.print` s=${specific}`;
  else if (specific !== 0) out.invalid(`[specific-trap(${specific})!=0]`);

  out.text(" ");
  const time = body.expect("ticks", "time-stamp!=TIMETICKS");
  if (time !== undefined) out.uint(field.timeStamp(unsignedOf(time.content)));
  return time !== undefined;
}

function dissectBindings(body: ValueReader, out: Emitter, field: PduFields, type: number): void {
  const list = body.sequence("!SEQ of varbind");
  if (list === undefined) return;
  body.finish("SEQ of varbind");
  const asks = type === Pdu.GET || type === Pdu.GET_NEXT || type === Pdu.GET_BULK;
  while (list.rest.length > 0) {
    out.text(" ");
    const binding = list.sequence("!varbind");
    if (binding === undefined || !field.binding(() => dissectBinding(binding, out, field, asks))) return;
  }
}

function dissectBinding(binding: ValueReader, out: Emitter, field: PduFields, asks: boolean): boolean {
  const name = binding.expect("object", "objName!=OID");
  if (name === undefined) return false;
  if (out.recording) recordName(arcsOf(name.content), out, field);
  printValue(name, out);
  if (!asks) out.text("=");
  const value = binding.next();
  if (value === undefined) return false;
  if (asks && value.kind !== "null") out.invalid("[objVal!=NULL]");
  if (out.recording) recordValue(value, field);
  printValue(value, out);
  return true;
}

function recordName(arcs: readonly number[], out: Emitter, field: PduFields): void {
  field.name(arcs.join("."));
  const loaded = loadedName(arcs, out);
  if (loaded !== undefined) field.object(loaded);
}

function recordValue({ kind, number, content }: Value, field: PduFields): unknown {
  switch (kind) {
    case "integer":
      return field.integer(signedOf(content));
    case "string":
      field.text(content.string(0, content.length));
      return field.octets(content.array(0, content.length));
    case "object":
      return field.identifier(arcsOf(content).join("."));
    case "address":
      return content.length === IPV4_LENGTH && field.address(content.ipv4(0));
    case "counter":
    case "counter64":
      return field.counter(unsigned64Of(content));
    case "gauge":
      return field.gauge(unsignedOf(content));
    case "ticks":
      return field.ticks(unsignedOf(content));
    case "opaque":
      return field.opaque(content.array(0, content.length));
    case "exception":
      return number < EXCEPTIONS.length && field.exception(EXCEPTIONS[number]);
  }
}
