/** PPP over Ethernet: RFC 2516. */

import {
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  hex,
  protocol,
  upperHexBytes,
  valueNames,
} from "../../../dissect/mod.ts";
import { ppp } from "./ppp.ts";

const HEADER_LENGTH = 6, TAG_HEADER_LENGTH = 4;
const SESSION_DATA = 0, INITIATION = 0x09, END_OF_LIST = 0;
/** It must leave room for a relay's tag: section 5.1. */
const MAX_INITIATION_LENGTH = 1484;
/** tcpdump shows no more of a tag than this. */
const MAX_SHOWN = 79;

const SPACE = 0x20, TILDE = 0x7e;

const CODES = valueNames(
  { [SESSION_DATA]: "", 0x07: "PADO", [INITIATION]: "PADI", 0x19: "PADR", 0x65: "PADS", 0xa7: "PADT" },
  (code) => `PAD-${hex(code)}`,
);
const TAGS = valueNames({
  [END_OF_LIST]: "EOL",
  0x0101: "Service-Name",
  0x0102: "AC-Name",
  0x0103: "Host-Uniq",
  0x0104: "AC-Cookie",
  0x0105: "Vendor-Specific",
  0x0110: "Relay-Session-ID",
  0x0120: "PPP-Max-Payload",
  0x0201: "Service-Name-Error",
  0x0202: "AC-System-Error",
  0x0203: "Generic-Error",
}, (type) => `TAG-0x${hex(type)}`);

const FIELDS = fields({
  version: "uint",
  type: "uint",
  code: "uint",
  sessionId: "uint",
  payloadLength: "uint",
  tag: "group",
  tagType: ["uint", "tag.type"],
  tagValue: ["bytes", "tag.value"],
});

type Field = Fields<typeof FIELDS>;

/** Returns the length of its header and PPP's. */
export const pppoe = protocol(
  { name: "pppoe", title: "PPP over Ethernet", fields: FIELDS },
  (data, out, field): number => {
    if (data.length < HEADER_LENGTH) {
      out.invalid(` (length ${data.length} < ${HEADER_LENGTH}) (invalid)`);
      return data.length;
    }
    data.need(0, HEADER_LENGTH);
    const version = field.version(data.u8(0) >> 4), type = field.type(data.u8(0) & 0xf), code = field.code(data.u8(1));
    const session = field.sessionId(data.u16(2)), length = field.payloadLength(data.u16(4));
    if (version !== 1) out.print` [ver ${version}]`;
    if (type !== 1) out.print` [type ${type}]`;
    out.print`PPPoE ${CODES.name(code)}`;
    if (code === INITIATION && HEADER_LENGTH + length > MAX_INITIATION_LENGTH) out.problem` [len ${length}!]`;
    const available = data.length - HEADER_LENGTH;
    if (length > available) out.invalid(` [len ${length} > ${available}!]`);
    if (session !== 0) out.print` [ses 0x${hex(session)}]`;

    const payload = data.window(HEADER_LENGTH, Math.min(length, available));
    if (code === SESSION_DATA) return HEADER_LENGTH + out.text(" ").dissect(ppp, payload);
    for (let rest = payload, more = true; more && rest.length > 0;) {
      const tag = rest.u16(0), value = rest.slice(TAG_HEADER_LENGTH, rest.u16(2));
      field.tag(() => printTag(value, out, field, tag));
      more = tag !== END_OF_LIST;
      rest = rest.from(TAG_HEADER_LENGTH + value.length);
    }
    return 0;
  },
);

function printTag(value: Bytes, out: Emitter, field: Field, type: number): void {
  const name = TAGS.name(field.tagType(type));
  if (value.length === 0) return out.print` [${name}]`;
  const shown = Math.min(value.length, MAX_SHOWN);
  let printable = 0;
  for (let at = 0; at < shown; at++) if (value.u8(at) >= SPACE && value.u8(at) <= TILDE) printable++;
  field.tagValue(value.capturedBytes());
  if (2 * printable > shown) out.print` [${name} "${value.string(0, shown).replace(/[^ -~]/g, ".")}"]`;
  else out.print` [${name} 0x${upperHexBytes(value.array(0, value.length))}]`;
}
