/** Cisco's Auto-RP, which announces PIM rendezvous points. */

import {
  type Bytes,
  duration,
  type Emitter,
  type Fields,
  fields,
  hex,
  protocol,
  valueNames,
} from "../../dissect/mod.ts";

const HEADER_LENGTH = 8, RP_LENGTH = 6, PREFIX_LENGTH = 6;
const VERSION_MASK = 0x03, NEGATIVE = 0x01, BIDIRECTIONAL = 0x02;

const TYPES = valueNames({ 0x11: "candidate-advert", 0x12: "mapping" }, (type) => `type-0x${hex(type, 2)}`);
const PIM_VERSIONS = valueNames({ 1: "1", 2: "2", 3: "1+2" }, "?");

const FIELDS = fields({
  version: "uint",
  type: "uint",
  rpCount: "uint",
  holdtime: "uint",
  rp: "group",
  rpAddr: "ipv4",
  pimVer: "uint",
  prefixSign: "uint",
  maskLen: "uint",
  groupPrefix: "ipv4",
});

export const autoRp = protocol(
  { name: "auto_rp", title: "Cisco Auto-RP", label: "cisco_autorp", carries: "nothing", fields: FIELDS },
  (data, out, field) => {
    if (data.length < HEADER_LENGTH) return out.truncated();
    out.text(" auto-rp ").text(TYPES.name(data.u8(0)));
    field.version(data.u8(0) >> 4);
    field.type(data.u8(0) & 0x0f);
    const count = field.rpCount(data.u8(1));
    out.text(" Hold ").text(field.holdtime(data.u16(2)) === 0 ? "FOREVER" : duration(data.u16(2)));
    let rest = data.from(HEADER_LENGTH);
    for (let index = 0; index < count; index++) rest = field.rp(() => printRendezvousPoint(rest, out, field));
  },
);

function printRendezvousPoint(data: Bytes, out: Emitter, field: Fields<typeof FIELDS>): Bytes {
  out.print` RP ${field.rpAddr(data.ipv4(0))}`;
  const flags = data.u8(4);
  out.print` PIMv${PIM_VERSIONS.name(field.pimVer(flags & VERSION_MASK))}`;
  if (flags & ~VERSION_MASK) out.print` [rsvd=0x${hex(flags & ~VERSION_MASK, 2)}]`;
  let rest = data.from(RP_LENGTH);
  for (let index = 0; index < data.u8(5); index++, rest = rest.from(PREFIX_LENGTH)) {
    const prefix = field.groupPrefix(rest.ipv4(2)), sign = rest.u8(0);
    out.print`${index === 0 ? " " : ","}${field.prefixSign(sign & NEGATIVE) ? "!" : ""}${prefix}/${
      field.maskLen(rest.u8(1))
    }`;
    if (sign & BIDIRECTIONAL) out.text(" bidir");
    const reserved = sign & ~(NEGATIVE | BIDIRECTIONAL);
    if (reserved !== 0) out.print`[rsvd=0x${hex(reserved, 2)}]`;
  }
  return rest;
}
