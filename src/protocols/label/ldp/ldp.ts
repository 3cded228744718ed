/** The label distribution protocol: RFC 5036. */

import { type Bytes, type Emitter, hex, protocol, valueNames } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import { FIELDS, type LdpFields } from "./fields.ts";
import { printParameters } from "./parameters.ts";

const VERSION = 1, HEADER_LENGTH = 10, MESSAGE_HEADER_LENGTH = 8;
/** Lengths leave out the field before them, and themselves. */
const UNCOUNTED = 4;
const CONTINUE_IF_UNKNOWN = 0x8000;

// deno-fmt-ignore
const MESSAGES = valueNames({
  0x01: "Notification", 0x100: "Hello", 0x200: "Initialization", 0x201: "Keepalive", 0x300: "Address",
  0x301: "Address Withdraw", 0x400: "Label Mapping", 0x401: "Label Request", 0x402: "Label Withdraw",
  0x403: "Label Release", 0x404: "Label Abort Request",
});
/** Label request, release and abort are named, but tcpdump dumps their parameters. */
const DUMPED_MESSAGES: readonly number[] = [0x401, 0x403, 0x404];

export const ldp = protocol(
  { name: "ldp", title: "Label distribution protocol", carries: "nothing", fields: FIELDS },
  (data, out, field) => {
    for (let rest = data; rest.length > HEADER_LENGTH + MESSAGE_HEADER_LENGTH || (out.recording && rest.length > 0);) {
      if (!printPdu(rest, out, field)) return;
      const size = UNCOUNTED + rest.u16(2);
      if (size > rest.length) return out.invalid(` [remaining length ${rest.length} < ${size}] (invalid)`);
      rest = rest.from(size);
    }
  },
);

/** Whether to go on to the next. */
function printPdu(data: Bytes, out: Emitter, field: LdpFields): boolean {
  data.need(0, HEADER_LENGTH);
  const version = field.version(data.u16(0)), length = field.pduLength(data.u16(2));
  if (out.verbosity > 0) out.text("\n\t");
  if (version !== VERSION) return refuse(out, `LDP version ${version} packet not supported`);
  if (length < HEADER_LENGTH - UNCOUNTED) {
    return refuse(out, `LDP, pdu-length: ${length} (too short, < ${HEADER_LENGTH - UNCOUNTED})`);
  }
  out.print`LDP, Label-Space-ID: ${field.lsr(data.ipv4(4))}:${field.labelSpace(data.u16(8))}, pdu-length: ${length}`;
  if (out.verbosity === 0) return false;
  for (
    let rest = data.window(0, UNCOUNTED + length).from(HEADER_LENGTH);
    rest.length !== 0;
    rest = rest.from(UNCOUNTED + rest.u16(2))
  ) {
    if (!field.message(() => printMessage(rest, out, field))) return false;
  }
  return true;
}

function printMessage(data: Bytes, out: Emitter, field: LdpFields): boolean {
  data.need(0, MESSAGE_HEADER_LENGTH);
  const type = field.messageType(data.u16(0) & ~CONTINUE_IF_UNKNOWN), length = field.messageLength(data.u16(2));
  out.print`\n\t  ${MESSAGES.name(type)} Message (0x${hex(type, 4)}), length: ${length}`;
  if (length < MESSAGE_HEADER_LENGTH - UNCOUNTED) {
    return refuse(out, ` (too short, < ${MESSAGE_HEADER_LENGTH - UNCOUNTED})`);
  }
  out.print`, Message ID: 0x${hex(field.messageId(data.u32(4)), 8)}`;
  out.print`, Flags: [${data.u16(0) & CONTINUE_IF_UNKNOWN ? "continue processing" : "ignore"} if unknown]`;
  const body = data.window(0, UNCOUNTED + length).from(MESSAGE_HEADER_LENGTH);
  data.need(0, length);
  const isDecoded = MESSAGES.has(type) && (out.recording || !DUMPED_MESSAGES.includes(type));
  if (isDecoded) printParameters(body, out, field);
  // The fuller dump of -vv runs on into the next message.
  if (out.verbosity > 1) out.hexDump(body.window(0, length), "\n\t  ");
  else if (!isDecoded) out.hexDump(body, "\n\t  ");
  return true;
}
