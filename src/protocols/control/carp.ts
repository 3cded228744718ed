/** OpenBSD's common address redundancy protocol: carp(4). */

import { checksum, type Datagram, hex, protocol } from "../../dissect/mod.ts";

const VERSION = 2, ADVERTISEMENT = 1, REQUIRED_TTL = 255;

export const carp = protocol({
  name: "carp",
  title: "Common address redundancy protocol",
  carries: "nothing",
  fields: {
    version: "uint",
    type: "uint",
    vhid: "uint",
    advskew: "uint",
    authlen: "uint",
    advbase: "uint",
    checksum: "uint",
    counter: "bigint",
  },
}, (data, out, field, { ttl }: Datagram) => {
  const version = field.version(data.u8(0) >> 4), type = field.type(data.u8(0) & 0x0f);
  out.print`CARPv${version}-${type === ADVERTISEMENT ? "advertise" : "unknown"} ${data.length}: `;
  if (ttl !== REQUIRED_TTL) out.print`[ttl=${ttl}!] `;
  if (version !== VERSION || type !== ADVERTISEMENT) return;
  const base = field.advbase(data.u8(5));
  out.print`vhid=${field.vhid(data.u8(1))} advbase=${base} advskew=${field.advskew(data.u8(2))} `;
  out.print`authlen=${field.authlen(data.u8(3))} `;
  if (out.verbosity > 0 && data.isComplete) {
    const stored = field.checksum(data.u16(6));
    if (checksum(data) !== 0) out.problem` (bad carp cksum ${hex(stored)}!)`;
  }
  out.print`counter=${field.counter(data.u64(8))}`;
});
