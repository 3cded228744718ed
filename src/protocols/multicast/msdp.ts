/** The multicast source discovery protocol: RFC 3618. */

import { type Bytes, type Emitter, type Fields, fields, protocol } from "../../dissect/mod.ts";
import { tlvs } from "../common/tlv.ts";
import { ipv4 } from "../network/ipv4.ts";

const SOURCE_ACTIVE = 1, REQUEST = 2, RESPONSE = 3, KEEPALIVE = 4, NOTIFICATION = 5, HIGHEST_TYPE = 7;
const HEADER_LENGTH = 3, ENTRIES_OFFSET = 8, ENTRY_LENGTH = 12, USUAL_MAX_LENGTH = 1400, MAX_LENGTH = 1500;

const FIELDS = fields({
  message: "group",
  type: "uint",
  length: "uint",
  count: ["uint", "sa.entry_count"],
  rp: ["ipv4", "sa.rp_addr"],
  group: ["ipv4", "sa.group_addr"],
  source: ["ipv4", "sa.src_addr"],
  requested: ["ipv4", "sa_req.group_addr"],
});
type MsdpFields = Fields<typeof FIELDS>;

export const msdp = protocol(
  { name: "msdp", title: "Multicast source discovery protocol", carries: "quotes", fields: FIELDS },
  (data, out, field) => {
    out.text(": msdp");
    // A segment may begin within a message, which then makes no sense as a header.
    const firstType = data.u8(0), firstLength = data.u16(1);
    if (firstType === 0 || firstType > HIGHEST_TYPE || firstLength < HEADER_LENGTH || firstLength > MAX_LENGTH) {
      return out.truncated();
    }
    for (const { length, rest, undersized, overruns } of tlvs(data, { typeSize: 1, lengthSize: 2, inclusive: true })) {
      if (length > USUAL_MAX_LENGTH || out.verbosity > 0) out.print` [len ${length}]`;
      if (undersized || overruns) return out.truncated();
      field.message(() => printMessage(rest.window(0, field.length(length)), out, field));
    }
  },
);

function printMessage(data: Bytes, out: Emitter, field: MsdpFields): void {
  const type = field.type(data.u8(0));
  switch (type) {
    case SOURCE_ACTIVE:
    case RESPONSE:
      return printSources(data, out.text(type === RESPONSE ? " SA-Response" : " SA"), field);
    case REQUEST:
      return out.text(" SA-Request").print` for ${field.requested(data.ipv4(4))}`;
    case KEEPALIVE:
      out.text(" Keepalive");
      return data.length === HEADER_LENGTH ? undefined : out.print`[len=${data.length}] `;
    case NOTIFICATION:
      return out.print` Notification`;
    default:
      out.print` [type=${type} len=${data.length}]`;
  }
}

function printSources(data: Bytes, out: Emitter, field: MsdpFields): void {
  const count = field.count(data.u8(3)), end = ENTRIES_OFFSET + count * ENTRY_LENGTH;
  out.print` ${count} entries`;
  if (out.recording) {
    field.rp(data.ipv4(4));
    for (let at = ENTRIES_OFFSET; at < Math.min(end, data.length); at += ENTRY_LENGTH) {
      field.group(data.ipv4(at + 4));
      field.source(data.ipv4(at + 8));
    }
  }
  if (end >= data.length) return;
  out.text(" [w/data]");
  if (out.verbosity > 1) out.text(" ").dissect(ipv4, data.from(end));
}
