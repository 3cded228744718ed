/** The control connection of the point-to-point tunnelling protocol: RFC 2637 section 2. Its data goes in GRE. */

import {
  bitNames,
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  hex,
  protocol,
  type ValueNames,
  valueNames,
} from "../../dissect/mod.ts";
import { printPaddedText } from "../common/partial_text.ts";

const HEADER_LENGTH = 12, MAGIC_COOKIE = 0x1a2b3c4d, NAME_LENGTH = 64, STATISTICS_LENGTH = 128;

const FIELDS = fields({
  length: "uint",
  type: "uint",
  magicCookie: "uint",
  controlMessageType: "uint",
  protocolVersion: "uint",
  result: "uint",
  error: "uint",
  reason: "uint",
  cause: "uint",
  framingCapabilities: "uint",
  bearerCapabilities: "uint",
  maximumChannels: "uint",
  firmwareRevision: "uint",
  hostName: "string",
  vendorName: "string",
  identifier: "uint",
  callId: "uint",
  peerCallId: "uint",
  callSerialNumber: "uint",
  minimumBps: "uint",
  maximumBps: "uint",
  bearerType: "uint",
  framingType: "uint",
  packetReceiveWindowSize: "uint",
  packetProcessingDelay: "uint",
  phoneNumberLength: "uint",
  phoneNumber: "string",
  subaddress: "string",
  connectSpeed: "uint",
  physicalChannelId: "uint",
  dialedNumberLength: "uint",
  dialingNumberLength: "uint",
  dialedNumber: "string",
  dialingNumber: "string",
  callStatistics: "string",
  crcErrors: "uint",
  framingErrors: "uint",
  hardwareOverruns: "uint",
  bufferOverruns: "uint",
  timeoutErrors: "uint",
  alignmentErrors: "uint",
  sendAccm: "uint",
  receiveAccm: "uint",
});
type PptpFields = Fields<typeof FIELDS>;
type KeyOfType<Type> = {
  [Key in keyof typeof FIELDS]: typeof FIELDS[Key] extends Type ? Key : never;
}[keyof PptpFields];

/** One field of a message. It prints itself and returns its size. */
type Item = (message: Bytes, at: number, out: Emitter, field: PptpFields) => number;
type Format = (value: number, verbose: boolean) => string;

const unsigned = (data: Bytes, size: number): number =>
  size === 1 ? data.u8(0) : size === 2 ? data.u16(0) : data.u32(0);

function number(name: string, key: KeyOfType<"uint">, size: number, format: Format = String): Item {
  return (message, at, out, field) => {
    out.print` ${name}(${format(field[key](unsigned(message.from(at), size)), out.verbosity > 0)})`;
    return size;
  };
}

/** The text's own length may stand `countBefore` bytes before it. */
function text(name: string, key: KeyOfType<"string">, { size = NAME_LENGTH, countBefore = 0 } = {}): Item {
  return (message, at, out, field) => {
    const length = countBefore > 0 ? Math.min(size, message.u16(at - countBefore)) : size;
    printPaddedText(message.slice(at, length), out.text(` ${name}(`), field[key]);
    out.text(")");
    return size;
  };
}

function reserved(size: number): Item {
  return (message, at, out) => {
    const value = unsigned(message.from(at), size);
    if (value !== 0) out.problem` [ERROR: reserved=${value} must be zero]`;
    return size;
  };
}

const explained = (names: ValueNames): Format => (value, verbose) =>
  verbose ? `${value}:${names.name(value, "?")}` : `${value}`;
const fromOne = (...names: string[]): ValueNames => valueNames(["?", ...names], "?");
const result = (...names: string[]): Item => number("RESULT_CODE", "result", 1, explained(fromOne(...names)));
const mask: Format = (value) => `0x${hex(value, 8)}`;

const FRAMINGS = bitNames([[1, "A"], [2, "S"]], { none: "", separator: "" });
const BEARERS = bitNames([[2, "D"], [1, "A"]], { none: "", separator: "" });
const FRAMING_TYPES = fromOne("A", "S", "E"), BEARER_TYPES = fromOne("A", "D", "Any");
const ERRORS = valueNames([
  "None",
  "Not-Connected",
  "Bad-Format",
  "Bad-Value",
  "No-Resource",
  "Bad-Call-ID",
  "PAC-Error",
]);

const VERSION = number("PROTO_VER", "protocolVersion", 2, (version) => `${version >> 8}.${version & 0xff}`);
const ERROR = number("ERR_CODE", "error", 1, explained(ERRORS));
const OUTCOME = [result("OK", "General Error"), ERROR, reserved(2)];
const ID = number("ID", "identifier", 4), CAUSE = number("CAUSE_CODE", "cause", 2);
const CALL = number("CALL_ID", "callId", 2), PEER = number("PEER_CALL_ID", "peerCallId", 2);
const SERIAL = number("CALL_SER_NUM", "callSerialNumber", 2), SPEED = number("CONN_SPEED", "connectSpeed", 4);
const BEARER = number("BEARER_TYPE", "bearerType", 4, (type) => BEARER_TYPES.name(type));
const FRAMING = number("FRAME_TYPE", "framingType", 4, (type) => FRAMING_TYPES.name(type));
const CHANNEL = number("PHY_CHAN_ID", "physicalChannelId", 4), SUBADDRESS = text("SUB_ADDR", "subaddress");
const FLOW = [number("RECV_WIN", "packetReceiveWindowSize", 2), number("PROC_DELAY", "packetProcessingDelay", 2)];
const CAPABILITIES = [
  number("FRAME_CAP", "framingCapabilities", 4, (bits) => FRAMINGS.list(bits)),
  number("BEARER_CAP", "bearerCapabilities", 4, (bits) => BEARERS.list(bits)),
  number("MAX_CHAN", "maximumChannels", 2),
  number("FIRM_REV", "firmwareRevision", 2),
  text("HOSTNAME", "hostName"),
  text("VENDOR", "vendorName"),
];

/** By control message type. */
// deno-fmt-ignore
const MESSAGES: readonly (readonly [name: string, ...items: Item[]])[] = [
  ["NOT_DEFINED"],
  ["SCCRQ", VERSION, reserved(2), ...CAPABILITIES],
  ["SCCRP", VERSION,
    result("Successful channel establishment", "General error", "Command channel already exists",
      "Requester is not authorized to establish a command channel",
      "The protocol version of the requester is not supported"),
    ERROR, ...CAPABILITIES],
  ["StopCCRQ", number("REASON", "reason", 1, explained(fromOne("None", "Stop-Protocol", "Stop-Local-Shutdown"))),
    reserved(1), reserved(2)],
  ["StopCCRP", ...OUTCOME],
  ["ECHORQ", ID],
  ["ECHORP", ID, ...OUTCOME],
  ["OCRQ", CALL, SERIAL, number("MIN_BPS", "minimumBps", 4), number("MAX_BPS", "maximumBps", 4), BEARER, FRAMING,
    ...FLOW, number("PHONE_NO_LEN", "phoneNumberLength", 2), reserved(2),
    text("PHONE_NO", "phoneNumber", { countBefore: 4 }), SUBADDRESS],
  ["OCRP", CALL, PEER,
    result("Connected", "General Error", "No Carrier", "Busy", "No Dial Tone", "Time-out", "Do Not Accept"),
    ERROR, CAUSE, SPEED, ...FLOW, CHANNEL],
  ["ICRQ", CALL, SERIAL, BEARER, CHANNEL,
    number("DIALED_NO_LEN", "dialedNumberLength", 2), number("DIALING_NO_LEN", "dialingNumberLength", 2),
    text("DIALED_NO", "dialedNumber", { countBefore: 4 }),
    text("DIALING_NO", "dialingNumber", { countBefore: 2 + NAME_LENGTH }), SUBADDRESS],
  ["ICRP", CALL, PEER, result("Connect", "General Error", "Do Not Accept"), ERROR, ...FLOW, reserved(2)],
  ["ICCN", PEER, reserved(2), SPEED, ...FLOW, FRAMING],
  ["CCRQ", CALL, reserved(2)],
  ["CDN", CALL, result("Lost Carrier", "General Error", "Admin Shutdown", "Request"), ERROR, CAUSE, reserved(2),
    text("CALL_STATS", "callStatistics", { size: STATISTICS_LENGTH })],
  ["WEN", PEER, reserved(2), number("CRC_ERR", "crcErrors", 4), number("FRAMING_ERR", "framingErrors", 4),
    number("HARDWARE_OVERRUN", "hardwareOverruns", 4), number("BUFFER_OVERRUN", "bufferOverruns", 4),
    number("TIMEOUT_ERR", "timeoutErrors", 4), number("ALIGN_ERR", "alignmentErrors", 4)],
  ["SLI", PEER, reserved(2), number("SEND_ACCM", "sendAccm", 4, mask), number("RECV_ACCM", "receiveAccm", 4, mask)],
];
const TYPES = valueNames({ 1: "CTRL-MSG", 2: "MGMT-MSG" }, "UNKNOWN-MSG-TYPE");

export const pptp = protocol({
  name: "pptp",
  title: "Point-to-point tunnelling protocol",
  fields: FIELDS,
}, (data, out, field) => {
  const verbose = out.verbosity > 0;
  out.text(": pptp");
  if (verbose) out.print` Length=${field.length(data.u16(0))}`;
  if (verbose) out.print` ${TYPES.name(field.type(data.u16(2)))}`;
  const cookie = field.magicCookie(data.u32(4));
  if (cookie !== MAGIC_COOKIE) out.problem` UNEXPECTED Magic-Cookie!!(${hex(cookie, 8)})`;
  if (verbose || cookie !== MAGIC_COOKIE) out.print` Magic-Cookie=${hex(cookie, 8)}`;
  const type = field.controlMessageType(data.u16(8)), [name, ...items] = MESSAGES[type] ?? [];
  out.text(name === undefined ? ` UNKNOWN_CTRL_MSGTYPE(${type})` : ` CTRL_MSGTYPE=${name}`);
  let at = HEADER_LENGTH - 2;
  for (const item of [reserved(2), ...items]) at += item(data, at, out, field);
});
