/** The simple network management protocol: RFC 1157 (v1), RFC 1901 (v2c), RFC 3412 and RFC 3414 (v3). */

import { bitNames, type Emitter, type Fields, fields, protocol, upperHex, valueNames } from "../../../dissect/mod.ts";
import { dissectPdu, PDU_FIELDS, Version } from "./pdu.ts";
import { inBraces, octetsText, stringText, ValueReader } from "./values.ts";

const USUAL_COMMUNITY = "public";
const USER_BASED_SECURITY = 3;
const AUTHENTICATED = 0x01, PRIVATE = 0x02, REPORTABLE = 0x04;

const VERSIONS = valueNames({ [Version.V1]: "SNMPv1", [Version.V2C]: "SNMPv2c", [Version.V3]: "SNMPv3" });
const FLAGS = bitNames([[AUTHENTICATED, "a"], [PRIVATE, "p"], [REPORTABLE, "r"]], { none: "", separator: "" });

const FIELDS = fields({
  version: "int",
  community: "string",
  messageId: ["int", "msgID"],
  maxSize: ["int", "msgMaxSize"],
  flags: ["uint", "msgFlags"],
  securityModel: ["int", "msgSecurityModel"],
  engine: ["bytes", "msgAuthoritativeEngineID"],
  boots: ["int", "msgAuthoritativeEngineBoots"],
  time: ["int", "msgAuthoritativeEngineTime"],
  user: ["string", "msgUserName"],
  authentication: ["bytes", "msgAuthenticationParameters"],
  privacy: ["bytes", "msgPrivacyParameters"],
  encrypted: ["bytes", "encryptedPDU"],
  contextEngine: ["bytes", "contextEngineID"],
  contextName: ["string", "contextName"],
  ...PDU_FIELDS,
});
type SnmpFields = Fields<typeof FIELDS>;

export const snmp = protocol({
  name: "snmp",
  title: "Simple network management protocol",
  carries: "nothing",
  fields: FIELDS,
}, (data, out, field) => {
  out.text(" ");
  const datagram = new ValueReader(data, out), message = datagram.sequence("!init SEQ");
  if (message === undefined) return;
  datagram.finish("iSEQ");
  const version = message.integer("version");
  if (version === undefined) return;
  if (!VERSIONS.has(field.version(version))) return out.print`SNMP [version = ${version}]`;
  inBraces(out, `${VERSIONS.name(version)} `, () => {
    if (version === Version.V3) return dissectVersion3(message, out, field);
    const community = message.text("comm");
    if (community === undefined) return;
    if (field.community(community) !== USUAL_COMMUNITY) out.print`C=${stringText(community)} `;
    dissectPdu(message, out, field, version);
  });
});

function dissectVersion3(message: ValueReader, out: Emitter, field: SnmpFields): void {
  const header = message.sequence("!message");
  if (header === undefined) return;
  if (out.verbosity > 0) out.text("{ ");
  const flags = dissectGlobalData(header, out, field);
  if (flags === undefined) return;
  const model = header.integer("msgSecurityModel");
  if (model === undefined) return;
  header.finish("message SEQ");
  if (out.verbosity > 0) out.text("} ");
  if (field.securityModel(model) !== USER_BASED_SECURITY) return out.print`[security model ${model}]`;

  if (out.verbosity > 0) out.text("{ USM ");
  const parameters = message.expect("string", "msgSecurityParameters!=STR");
  if (parameters === undefined) return;
  dissectUserSecurity(new ValueReader(parameters.content, out), out, field);
  if (out.verbosity > 0) out.text("} ");

  if (out.recording && flags & PRIVATE) {
    const encrypted = message.octets("encryptedPDU");
    if (encrypted !== undefined) field.encrypted(encrypted);
  } else inBraces(out, "ScopedPDU ", () => dissectScopedPdu(message, out, field));
}

/** Gives the message's flags, if all is well as far as those. */
function dissectGlobalData(header: ValueReader, out: Emitter, field: SnmpFields): number | undefined {
  const id = header.integer("msgID");
  if (id === undefined) return;
  field.messageId(id);
  const maxSize = header.integer("msgMaxSize");
  if (maxSize === undefined) return;
  field.maxSize(maxSize);
  const octets = header.octets("msgFlags");
  if (octets === undefined) return;
  if (octets.length !== 1) return void out.invalid(`[msgFlags size ${octets.length}]`);
  const flags = field.flags(octets[0]);
  if (flags & ~FLAGS.mask || (flags & (AUTHENTICATED | PRIVATE)) === PRIVATE) {
    return void out.invalid(`[msgFlags=0x${upperHex(flags, 2)}]`);
  }
  out.print`F=${FLAGS.list(flags)} `;
  return flags;
}

function dissectUserSecurity(wrapper: ValueReader, out: Emitter, field: SnmpFields): void {
  const parameters = wrapper.sequence("!usm"), engine = parameters?.octets("msgAuthoritativeEngineID");
  if (parameters === undefined || engine === undefined) return;
  field.engine(engine);
  const boots = parameters.integer("msgAuthoritativeEngineBoots");
  if (boots === undefined) return;
  if (out.verbosity > 0) out.print`B=${field.boots(boots)} `;
  const time = parameters.integer("msgAuthoritativeEngineTime");
  if (time === undefined) return;
  if (out.verbosity > 0) out.print`T=${field.time(time)} `;
  const user = parameters.text("msgUserName");
  if (user === undefined) return;
  out.print`U=${stringText(field.user(user))} `;
  const authentication = parameters.octets("msgAuthenticationParameters");
  if (authentication === undefined) return;
  field.authentication(authentication);
  const privacy = parameters.octets("msgPrivacyParameters");
  if (privacy === undefined) return;
  field.privacy(privacy);
  parameters.finish("usm SEQ");
}

function dissectScopedPdu(message: ValueReader, out: Emitter, field: SnmpFields): void {
  const scope = message.sequence("!scoped PDU"), engine = scope?.octets("contextEngineID");
  if (scope === undefined || engine === undefined) return;
  out.print`E=${octetsText(field.contextEngine(engine))} `;
  const name = scope.text("contextName");
  if (name === undefined) return;
  out.print`C=${stringText(field.contextName(name))} `;
  dissectPdu(scope, out, field, Version.V3);
}
