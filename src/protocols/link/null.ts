/** BSD loopback encapsulation: LINKTYPE_NULL and LINKTYPE_LOOP. */

import { type Emitter, NO_FRAME, protocol, valueNames } from "../../dissect/mod.ts";
import { dissectEtherType } from "./ether_type.ts";

const HEADER_LENGTH = 4;

export const BsdFamily = {
  IPV4: 2,
  NS: 6,
  ISO: 7,
  APPLETALK: 16,
  IPX: 23,
  IPV6_NETBSD: 24,
  IPV6_FREEBSD: 28,
  IPV6_DARWIN: 30,
} as const;

export const BSD_FAMILY_NAMES = valueNames({
  [BsdFamily.IPV4]: "IPv4",
  [BsdFamily.NS]: "NS",
  [BsdFamily.ISO]: "ISO",
  [BsdFamily.APPLETALK]: "Appletalk",
  [BsdFamily.IPX]: "IPX",
  [BsdFamily.IPV6_NETBSD]: "IPv6",
  [BsdFamily.IPV6_FREEBSD]: "IPv6",
  [BsdFamily.IPV6_DARWIN]: "IPv6",
});

export const nullLoopback = protocol({
  name: "null",
  title: "BSD loopback",
  fields: { family: "uint" },
}, (data, out, field): number => {
  // The byte order is the capturing host's. Families are small, which tells the two apart.
  const family = field.family(data.u16le(2) === 0 ? data.u32le(0) : data.u32(0));
  const payload = out.payload(data.from(HEADER_LENGTH));
  const carried = out.tables.addressFamily.get(family);
  if (out.options.linkHeaders || carried === undefined) printHeader(out, family, data.length);
  if (carried !== undefined) out.dissect(carried, payload, NO_FRAME);
  // Some systems put an EtherType there, which tcpdump does not follow.
  else if (out.recording) dissectEtherType(payload, out, data.u16(2), NO_FRAME);
  else out.undecoded(payload);
  return HEADER_LENGTH;
});

function printHeader(out: Emitter, family: number, length: number): void {
  if (out.options.quiet) out.print`${BSD_FAMILY_NAMES.name(family, `Unknown AF ${family}`)}, length ${length}: `;
  else out.print`AF ${BSD_FAMILY_NAMES.name(family)} (${family}), length ${length}: `;
}
