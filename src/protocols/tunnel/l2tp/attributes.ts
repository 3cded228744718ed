/** The attribute-value pairs of L2TP control messages: RFC 2661 section 4, and RFC 3145. */

import {
  bitNames,
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  hex,
  hexBytes,
  valueNames,
} from "../../../dissect/mod.ts";

const HEADER_LENGTH = 6, MANDATORY = 0x8000, HIDDEN = 0x4000, LENGTH_MASK = 0x03ff;
const TIE_BREAKER_LENGTH = 8, RESPONSE_LENGTH = 16;

export const ATTRIBUTE_FIELDS = fields({
  avp: "group",
  mandatory: ["bool", "avp.mandatory"],
  hidden: ["bool", "avp.hidden"],
  vendor: ["uint", "avp.vendor_id"],
  attributeType: ["uint", "avp.type"],
  messageType: ["uint", "avp.message_type"],
  resultCode: "uint",
  errorCode: ["uint", "avp.error_code"],
  hostName: ["string", "avp.host_name"],
  vendorName: ["string", "avp.vendor_name"],
  assignedTunnel: ["uint", "avp.assigned_tunnel_id"],
  assignedSession: ["uint", "avp.assigned_session_id"],
  calledNumber: ["string", "avp.called_number"],
  callingNumber: ["string", "avp.calling_number"],
  // The values of all other attributes, by their form.
  number: ["uint", "avp.number"],
  text: ["string", "avp.text"],
  data: ["bytes", "avp.data"],
});
type AttributeFields = Fields<typeof ATTRIBUTE_FIELDS>;
type Printer = (value: Bytes, out: Emitter, field: AttributeFields) => void;

// deno-fmt-ignore
const MESSAGE_TYPES = valueNames({
  1: "SCCRQ", 2: "SCCRP", 3: "SCCCN", 4: "StopCCN", 6: "HELLO", 7: "OCRQ", 8: "OCRP", 9: "OCCN", 10: "ICRQ", 11: "ICRP",
  12: "ICCN", 14: "CDN", 15: "WEN", 16: "SLI",
}, (type) => `MSGTYPE-#${type}`);
const AUTHENTICATION_TYPES = valueNames(
  ["Reserved", "Textual", "CHAP", "PAP", "No Auth", "MS-CHAPv1"],
  (type) => `AuthType-#${type}`,
);
const DIRECTIONS = valueNames(["global error", "at peer", "at local"], (direction) => `Direction-#${direction}`);
const FRAMINGS = bitNames([[2, "A"], [1, "S"]], { none: "", separator: "" });
const BEARERS = bitNames([[2, "A"], [1, "D"]], { none: "", separator: "" });
const CALL_ERRORS = ["CRCErr", "FrameErr", "HardOver", "BufOver", "Timeout", "AlignErr"];

const TOO_SHORT = "AVP too short";

function atLeast(size: number, print: Printer): Printer {
  return (value, out, field) => value.length < size ? out.invalid(TOO_SHORT) : print(value, out, field);
}

type NumberKey = "number" | "messageType" | "assignedTunnel" | "assignedSession";
type TextKey = "text" | "hostName" | "vendorName" | "calledNumber" | "callingNumber";

const short = (format: (value: number) => string = String, key: NumberKey = "number"): Printer =>
  atLeast(2, (value, out, field) => out.print`${format(field[key](value.u16(0)))}`);
const long = (format: (value: number) => string = String): Printer =>
  atLeast(4, (value, out, field) => out.print`${format(field.number(value.u32(0)))}`);
const text = (key: TextKey = "text"): Printer => (value, out, field) =>
  out.print`${field[key](value.string(0, value.length))}`;
const octets: Printer = (value, out, field) => out.print`${hexBytes(field.data(value.array(0, value.length)))}`;
const fixedOctets = (size: number): Printer =>
  atLeast(size, (value, out, field) => octets(value.slice(0, size), out, field));
const framing = long((bits) => FRAMINGS.list(bits)), bearer = long((bits) => BEARERS.list(bits));

const ATTRIBUTES: Readonly<Record<number, readonly [name: string, print: Printer]>> = {
  0: ["MSGTYPE", short((type) => MESSAGE_TYPES.name(type), "messageType")],
  1: ["RESULT_CODE", atLeast(2, printResult)],
  2: ["PROTO_VER", short((version) => `${version >> 8}.${version & 0xff}`)],
  3: ["FRAMING_CAP", framing],
  4: ["BEARER_CAP", bearer],
  5: ["TIE_BREAKER", fixedOctets(TIE_BREAKER_LENGTH)],
  6: ["FIRM_VER", short()],
  7: ["HOST_NAME", text("hostName")],
  8: ["VENDOR_NAME", text("vendorName")],
  9: ["ASSND_TUN_ID", short(String, "assignedTunnel")],
  10: ["RECV_WIN_SIZE", short()],
  11: ["CHALLENGE", octets],
  12: ["Q931_CC", atLeast(3, printQ931Cause)],
  13: ["CHALLENGE_RESP", fixedOctets(RESPONSE_LENGTH)],
  14: ["ASSND_SESS_ID", short(String, "assignedSession")],
  15: ["CALL_SER_NUM", long()],
  16: ["MINIMUM_BPS", long()],
  17: ["MAXIMUM_BPS", long()],
  18: ["BEARER_TYPE", bearer],
  19: ["FRAMING_TYPE", framing],
  20: ["PACKET_PROC_DELAY", (_value, out) => out.print`obsolete`],
  21: ["CALLED_NUMBER", text("calledNumber")],
  22: ["CALLING_NUMBER", text("callingNumber")],
  23: ["SUB_ADDRESS", text()],
  24: ["TX_CONN_SPEED", long()],
  25: ["PHY_CHANNEL_ID", long()],
  26: ["INI_RECV_LCP", octets],
  27: ["LAST_SENT_LCP", octets],
  28: ["LAST_RECV_LCP", octets],
  29: ["PROXY_AUTH_TYPE", short((type) => AUTHENTICATION_TYPES.name(type))],
  30: ["PROXY_AUTH_NAME", text()],
  31: ["PROXY_AUTH_CHAL", octets],
  32: ["PROXY_AUTH_ID", short((id) => String(id & 0xff))],
  33: ["PROXY_AUTH_RESP", octets],
  34: ["CALL_ERRORS", atLeast(2, printCallErrors)],
  35: ["ACCM", atLeast(2, printCharacterMaps)],
  36: ["RANDOM_VECTOR", octets],
  37: ["PRIVATE_GRP_ID", text()],
  38: ["RX_CONN_SPEED", long()],
  39: ["SEQ_REQUIRED", () => {}],
  46: ["PPP_DISCON_CC", atLeast(5, printDisconnectCause)],
};

export function dissectAttributes(data: Bytes, out: Emitter, field: AttributeFields): void {
  for (let rest = data; rest.length > 0;) {
    out.text(" ");
    const length = rest.u16(0) & LENGTH_MASK;
    if (length < HEADER_LENGTH || length > rest.length || !rest.has(0, length)) return out.truncated();
    field.avp(() => printAttribute(rest.slice(0, length), out, field));
    rest = rest.from(length);
  }
}

function printAttribute(attribute: Bytes, out: Emitter, field: AttributeFields): void {
  const flags = attribute.u16(0), vendor = field.vendor(attribute.u16(2)), type = field.attributeType(attribute.u16(4));
  const value = attribute.from(HEADER_LENGTH), isHidden = field.hidden((flags & HIDDEN) !== 0);
  if (field.mandatory((flags & MANDATORY) !== 0)) out.text("*");
  const [name, print] = vendor === 0
    ? ATTRIBUTES[type] ?? [`AVP-#${type}`]
    : [`VENDOR${hex(vendor, 4)}:ATTR${hex(type, 4)}`, octets];
  out.print`${isHidden ? "?" : ""}${name}(`;
  if (isHidden && vendor === 0) out.text("???");
  else print?.(value, out, field);
  out.text(")");
}

function printResult(value: Bytes, out: Emitter, field: AttributeFields): void {
  out.print`${field.resultCode(value.u16(0))}`;
  if (value.length === 3) return out.invalid(` ${TOO_SHORT}`);
  if (value.length > 2) out.print`/${field.errorCode(value.u16(2))}`;
  printMessage(value.from(4), out, field);
}

function printQ931Cause(value: Bytes, out: Emitter, field: AttributeFields): void {
  out.print`${field.number(value.u16(0))}, ${hex(field.number(value.u8(2)), 2)}`;
  printMessage(value.from(3), out, field);
}

function printDisconnectCause(value: Bytes, out: Emitter, field: AttributeFields): void {
  out.print`${hex(field.number(value.u16(0)), 4)}, ${hex(field.number(value.u16(2)), 4)} `;
  out.print`${DIRECTIONS.name(field.number(value.u8(4)))}`;
  printMessage(value.from(5), out, field);
}

function printMessage(message: Bytes, out: Emitter, field: AttributeFields): void {
  if (message.length > 0) out.print` ${field.text(message.string(0, message.length))}`;
}

function printCallErrors(value: Bytes, out: Emitter, field: AttributeFields): void {
  printWords(value, out, CALL_ERRORS, (count) => String(field.number(count)));
}

function printCharacterMaps(value: Bytes, out: Emitter, field: AttributeFields): void {
  printWords(value, out, ["send", "recv"], (map) => String(hex(field.number(map), 8)));
}

/** Named 32-bit words, after two reserved bytes. */
function printWords(value: Bytes, out: Emitter, names: readonly string[], format: (word: number) => string): void {
  for (const [index, name] of names.entries()) {
    const at = 2 + 4 * index;
    if (at + 4 > value.length) return out.invalid(TOO_SHORT);
    out.print`${name}=${format(value.u32(at))} `;
  }
}
