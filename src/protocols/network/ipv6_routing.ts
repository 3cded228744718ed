/** The IPv6 routing header: RFC 8200 section 4.4, for mobility (RFC 6275) and segment routing (RFC 8754). */

import { type Bytes, type Datagram, type Emitter, type Fields, fields, hex, protocol } from "../../dissect/mod.ts";

const HEADER_UNIT = 8, ADDRESS_LENGTH = 16;
const SOURCE_ROUTE = 0, MOBILITY = 2, SEGMENT_ROUTING = 4;

const FIELDS = fields({
  nxt: "uint",
  len: "uint",
  type: "uint",
  segleft: "uint",
  reserved: "uint",
  address: ["ipv6", "src.addr"],
  lastEntry: ["uint", "srh.last_entry"],
  flags: ["uint", "srh.flags"],
  tag: ["uint", "srh.tag"],
  segment: ["ipv6", "srh.addr"],
});

/** Returns its length, or nothing if the packet ends here. */
export const routingHeader = protocol({
  name: "ipv6.routing",
  title: "IPv6 routing header",
  label: "rt6",
  fields: FIELDS,
}, (data, out, field, datagram: Datagram): number | undefined => {
  field.nxt(data.u8(0));
  out.text("RT6");
  const units = field.len(data.u8(1)), length = (units + 1) * HEADER_UNIT;
  out.print` (len=${units}`;
  const type = field.type(data.u8(2));
  out.print`, type=${type}${type === SOURCE_ROUTE ? " [Deprecated]" : ""}`;
  out.print`, segleft=${field.segleft(data.u8(3))}`;
  if (type === SEGMENT_ROUTING) printSegmentRouting(data, out, field);
  else if (type !== SOURCE_ROUTE && type !== MOBILITY) return void out.invalid(" (unknown type) (invalid)");
  else if (field.reserved(data.u32(4)) !== 0 || out.verbosity > 0) out.print`, rsv=0x${hex(data.u32(4))}`;
  if (units % 2 !== 0) return void out.invalid(` (invalid length ${units}) (invalid)`);

  const record = type === SEGMENT_ROUTING ? field.segment : field.address;
  for (let index = 0; index < units / 2; index++) {
    const address = record(data.ipv6(HEADER_UNIT + index * ADDRESS_LENGTH));
    out.print`, [${index}]${address}`;
    // Segments are listed last first.
    if (type !== SEGMENT_ROUTING || index === 0) datagram.finalDestination = address;
  }
  out.text(") ").payload(data.from(length));
  return length;
});

function printSegmentRouting(data: Bytes, out: Emitter, field: Fields<typeof FIELDS>): void {
  out.print`, last-entry=${field.lastEntry(data.u8(4))}`;
  const flags = field.flags(data.u8(5));
  if (flags !== 0 || out.verbosity > 0) out.print`, flags=0x${hex(flags)}`;
  out.print`, tag=${hex(field.tag(data.u16(6)))}`;
}
