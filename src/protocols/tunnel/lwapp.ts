/** The lightweight access point protocol: RFC 5412. */

import {
  bitNames,
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  hex,
  protocol,
  type Segment,
  valueNames,
} from "../../dissect/mod.ts";
import { recordWirelessFrame } from "./carried.ts";

const LWAPP_CONTROL_PORT = 12223;
const HEADER_LENGTH = 6, IDENTITY_LENGTH = 6, MESSAGE_HEADER_LENGTH = 8;
const CONTROL = 0x04, FRAGMENT = 0x02, FLAGS_MASK = 0x07;

const FLAGS = bitNames([[0x01, "Last Fragment Bit"], [FRAGMENT, "Fragment Bit"], [CONTROL, "Control Bit"]]);
const MESSAGES = valueNames({
  1: "Discovery req",
  2: "Discovery resp",
  3: "Join req",
  4: "Join resp",
  5: "Join ack",
  6: "Join confirm",
  10: "Configure req",
  11: "Configure resp",
  12: "Update req",
  13: "Update resp",
  14: "WTP event req",
  15: "WTP event resp",
  16: "Change state event req",
  17: "Change state event resp",
  22: "Echo req",
  23: "Echo resp",
  24: "Image data req",
  25: "Image data resp",
  26: "Channel status req",
  27: "Channel status resp",
  30: "Key update req",
  31: "Key update resp",
  32: "Primary discovery req",
  33: "Primary discovery resp",
  34: "Data transfer req",
  35: "Data transfer resp",
  36: "Clear config ind",
  37: "Wlan config req",
  38: "Wlan config resp",
  39: "Mobile config req",
  40: "Mobile config resp",
});

const FIELDS = fields({
  apid: "mac",
  version: "uint",
  slotId: "uint",
  flags: "uint",
  fragmentId: "uint",
  length: "uint",
  message: ["group", "control"],
  messageType: ["uint", "control.type", MESSAGES],
  sequence: ["uint", "control.seqno"],
  messageLength: ["uint", "control.length"],
  session: ["uint", "control.session_id"],
});
type LwappFields = Fields<typeof FIELDS>;

export const lwapp = protocol({
  name: "lwapp",
  title: "Lightweight access point protocol",
  fields: FIELDS,
}, (data, out, field, { sourcePort, destinationPort }: Segment) => {
  const onControlPort = sourcePort === LWAPP_CONTROL_PORT || destinationPort === LWAPP_CONTROL_PORT;
  out.label = onControlPort ? "lwapp_control" : "lwapp_data";
  // An access point puts its own address before what it sends to the control port.
  const hasIdentity = onControlPort && sourcePort !== LWAPP_CONTROL_PORT;
  const header = data.from(hasIdentity ? IDENTITY_LENGTH : 0);
  header.need(0, HEADER_LENGTH);
  const first = header.u8(0), version = field.version(first >> 6), flags = field.flags(first & FLAGS_MASK);
  if (version !== 0) return out.print`LWAPP version ${version} packet not supported`;
  out.print`LWAPPv0, ${flags & CONTROL ? "Control" : "Data"} frame`;
  if (out.verbosity === 0) return out.print`, Flags [${FLAGS.list(flags)}], length ${data.length}`;

  const body = out.payload(header.window(HEADER_LENGTH, field.length(header.u16(2))));

  const gap = onControlPort ? "" : " ";
  out.print`, Radio-id ${gap}${field.slotId(first >> 3 & 0x7)}, Flags [${FLAGS.list(flags)}]`;
  if (!onControlPort && body.length < HEADER_LENGTH) {
    return out.invalid(`, length ${body.length} < transport header length`);
  }
  out.print`, Frag-id ${gap}${field.fragmentId(header.u8(1))}, length ${body.length}`;
  if (hasIdentity) out.print`\n\tAP identity: ${field.apid(data.mac(0))}`;
  if (!onControlPort) {
    if ((flags & (CONTROL | FRAGMENT)) === 0) recordWirelessFrame(body, out);
    return out.hexDump(body.window(0, body.length - HEADER_LENGTH), "\n\t");
  }
  for (let rest: Bytes | undefined = body; rest !== undefined && rest.length > 0;) {
    const message: Bytes = rest;
    rest = field.message(() => printMessage(message, out, field));
  }
});

/** Returns what follows the first message, if that can be told. */
function printMessage(data: Bytes, out: Emitter, field: LwappFields): Bytes | undefined {
  data.need(0, MESSAGE_HEADER_LENGTH);
  if (data.length < MESSAGE_HEADER_LENGTH) return void out.invalid("\n\t  Msg goes past end of PDU");
  const type = field.messageType(data.u8(0)), length = field.messageLength(data.u16(2));
  if (data.length < MESSAGE_HEADER_LENGTH + length) return void out.invalid("\n\t  Msg goes past end of PDU");
  out.print`\n\t  Msg type: ${MESSAGES.name(type)} (${type}), Seqnum: ${field.sequence(data.u8(1))}`;
  out.print`, Msg len: ${length}, Session: 0x${hex(field.session(data.u32(4)), 8)}`;
  data.need(0, length);
  return data.from(MESSAGE_HEADER_LENGTH + length);
}
