/** The link management protocol: RFC 4204. */

import { bitNames, type Bytes, type Emitter, protocol, valueNames } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import { FIELDS, type LmpFields } from "./fields.ts";
import { CLASSES } from "./objects.ts";

const VERSION = 1, HEADER_LENGTH = 8, OBJECT_HEADER_LENGTH = 4;
const NEGOTIABLE = 0x80;

// deno-fmt-ignore
const MESSAGES = valueNames({
  1: "Config", 2: "Config ACK", 3: "Config NACK", 4: "Hello", 5: "Begin Verify", 6: "Begin Verify ACK",
  7: "Begin Verify NACK", 8: "End Verify", 9: "End Verify ACK", 10: "Test", 11: "Test Status Success",
  12: "Test Status Failure", 13: "Test Status ACK", 14: "Link Summary", 15: "Link Summary ACK",
  16: "Link Summary NACK", 17: "Channel Status", 18: "Channel Status ACK", 19: "Channel Status Request",
  20: "Channel Status Response", 50: "Service Config", 51: "Service Config ACK", 52: "Service Config NACK",
});
const FLAGS = bitNames([[0x01, "Control Channel Down"], [0x02, "LMP restart"]]);

export const lmp = protocol(
  { name: "lmp", title: "Link management protocol", carries: "nothing", fields: FIELDS },
  (data, out, field) => {
    data.need(0, HEADER_LENGTH);
    const version = field.version(data.u8(0) >> 4),
      type = field.msg(data.u8(3)),
      length = field.headerLength(data.u16(4));
    if (version !== VERSION) return out.print`LMP version ${version} packet not supported`;
    if (out.verbosity === 0) {
      return out.print`LMPv1 ${MESSAGES.name(type, `unknown (${type})`)} Message, length: ${data.length}`;
    }
    out.print`\n\tLMPv1, msg-type: ${MESSAGES.name(type, `unknown, type: ${type}`)}`;
    out.print`, Flags: [${FLAGS.list(field.headerFlags(data.u8(2)))}], length: ${length}`;
    if (length < HEADER_LENGTH) return out.invalid(" (too short)");
    if (length > data.length) out.invalid(" (too long)");
    for (
      let rest = data.window(0, Math.min(length, data.length)).from(HEADER_LENGTH);
      rest.length > 0;
      rest = rest.from(rest.u16(2))
    ) {
      if (!field.object(() => printObject(rest, out, field))) return;
      if (rest.u16(2) > rest.length) {
        out.invalid(
          ` [remaining objects length ${rest.length} < ${rest.u16(2)}] (invalid)`,
        );
      }
    }
  },
);

function printObject(data: Bytes, out: Emitter, field: LmpFields): boolean {
  const length = field.objectLength(data.u16(2)),
    number = field.objectClass(data.u8(1)),
    type = field.ctype(data.u8(0) & ~NEGOTIABLE);
  const [name, forms] = CLASSES[number] ?? ["Unknown", {}], form = forms[type];
  out.print`\n\t  ${name} Object (${number}), Class-Type: ${
    form === undefined ? "Unknown" : form.name ?? type
  } (${type})`;
  out.print` Flags: [${field.negotiable((data.u8(0) & NEGOTIABLE) !== 0) ? "" : "non-"}negotiable], length: ${length}`;
  if (length < OBJECT_HEADER_LENGTH) return refuse(out, " (too short)");
  if (length % 4 !== 0) return refuse(out, " (not a multiple of 4)");
  data.need(0, length);
  const value = data.window(0, length).from(OBJECT_HEADER_LENGTH);
  let dumps = form === undefined;
  if (form && (form.open ? value.length < form.length : value.length !== form.length)) {
    out.invalid(" (not correct for object)");
  } else if (form) dumps = form.print(value, out, field) === true;
  if (dumps || out.verbosity > 1) out.hexDump(value, "\n\t    ");
  return true;
}
