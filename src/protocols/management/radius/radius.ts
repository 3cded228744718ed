/** Remote authentication dial-in user service: RFC 2865, RFC 2866 and RFC 5176. */

import { type Bytes, type Emitter, hex, hexBytes, protocol, valueNames } from "../../../dissect/mod.ts";
import { ATTRIBUTES } from "./attributes.ts";
import { FIELDS, type RadiusFields } from "./fields.ts";

const HEADER_LENGTH = 20, AUTHENTICATOR_LENGTH = 16, ATTRIBUTE_HEADER_LENGTH = 2;

// deno-fmt-ignore
const CODES = valueNames({
  1: "Access-Request", 2: "Access-Accept", 3: "Access-Reject", 4: "Accounting-Request", 5: "Accounting-Response",
  11: "Access-Challenge", 12: "Status-Server", 13: "Status-Client", 40: "Disconnect-Request", 41: "Disconnect-ACK",
  42: "Disconnect-NAK", 43: "CoA-Request", 44: "CoA-ACK", 45: "CoA-NAK", 255: "Reserved",
}, "Unknown Command");

export const radius = protocol({
  name: "radius",
  title: "Remote authentication dial-in user service",
  fields: FIELDS,
}, (data, out, field) => {
  data.need(0, HEADER_LENGTH);
  const code = field.code(data.u8(0)), id = hex(field.id(data.u8(1)), 2);
  if (field.length(data.u16(2)) < HEADER_LENGTH) return out.truncated();
  const length = Math.min(data.u16(2), data.length);
  if (out.verbosity === 0) return out.print`RADIUS, ${CODES.name(code)} (${code}), id: 0x${id} length: ${length}`;
  out.print`RADIUS, length: ${length}\n\t${CODES.name(code)} (${code}), id: 0x${id}`;
  out.print`, Authenticator: ${hexBytes(field.authenticator(data.array(4, AUTHENTICATOR_LENGTH)))}`;
  for (let rest = data.window(0, length).from(HEADER_LENGTH); rest.length > 0; rest = rest.from(rest.u8(1))) {
    if (rest.length < ATTRIBUTE_HEADER_LENGTH) return out.truncated();
    if (!field.avp(() => dissectAttribute(rest, out, field))) return;
  }
});

/** Gives whether the next attribute can be found. */
function dissectAttribute(data: Bytes, out: Emitter, field: RadiusFields): boolean {
  const type = field.type(data.u8(0)), length = field.attributeLength(data.u8(1));
  const [name, format] = ATTRIBUTES[type] ?? ["Unknown"];
  out.print`\n\t  ${field.name(name)} Attribute (${type}), length: ${length}`;
  if (length < ATTRIBUTE_HEADER_LENGTH || length > data.length) {
    out.invalid(length > data.length ? " (bogus, goes past end of packet)" : " (bogus, must be >= 2)");
    return false;
  }
  out.text(", Value: ");
  const value = data.window(ATTRIBUTE_HEADER_LENGTH, length - ATTRIBUTE_HEADER_LENGTH);
  if (out.recording) field.value(value.array(0, value.length));
  if (value.length > 0) format?.(value, out, field);
  if (out.verbosity > 1) out.hexDump(value, "\n\t    ");
  return true;
}
