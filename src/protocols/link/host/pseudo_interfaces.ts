/** Interfaces inside a kernel: BSD's IPsec interface (LINKTYPE_ENC) and Solaris' IP layer (LINKTYPE_IPNET). */

import { bitNames, hex, protocol } from "../../../dissect/mod.ts";
import { BsdFamily } from "../null.ts";
import { dissectAfterHeader, dissectFamily } from "../payloads.ts";
import { describeIpFamily, etherTypeOfFamily } from "./families.ts";

const ENC_LENGTH = 12;
const AUTHENTIC = 0x0800, CONFIDENTIAL = 0x0400;
const PROTECTIONS = bitNames([[AUTHENTIC, "authentic,"], [CONFIDENTIAL, "confidential,"]], { none: "", separator: "" });

export const enc = protocol({
  name: "enc",
  title: "BSD IPsec encapsulation interface",
  fields: { af: "uint", spi: "uint", flags: "uint" },
}, (data, out, field): number => {
  // The family and the flags are in the capturing host's byte order. Families are small, which tells the two apart.
  const isLittleEndian = data.u16(2) === 0;
  const flags = field.flags(isLittleEndian ? data.u32le(8) : data.u32(8));
  const family = field.af(isLittleEndian ? data.u32le(0) : data.u32(0));
  const protections = flags === 0 ? "unprotected," : PROTECTIONS.list(flags);
  // tcpdump closes the list only if it knows every flag.
  out.print`(${flags & ~(AUTHENTIC | CONFIDENTIAL) ? protections : `${protections.slice(0, -1)}): `}`;
  out.print`SPI 0x${hex(field.spi(data.u32(4)), 8)}: `;
  if (etherTypeOfFamily(family, BsdFamily.IPV6_NETBSD, BsdFamily.IPV6_FREEBSD, BsdFamily.IPV6_DARWIN) !== undefined) {
    dissectFamily(data.from(ENC_LENGTH), out, family);
  }
  return ENC_LENGTH;
});

const IPNET_LENGTH = 24, SOLARIS_IPV6 = 26;

export const ipnet = protocol({
  name: "ipnet",
  title: "Solaris IPNET",
  fields: { family: "uint", htype: "uint", ifindex: "uint", zsrc: "uint", zdst: "uint" },
}, (data, out, field): number => {
  data.need(0, IPNET_LENGTH);
  const family = field.family(data.u8(1)), type = etherTypeOfFamily(family, SOLARIS_IPV6);
  field.htype(data.u16(2));
  field.ifindex(data.u32(8));
  const sourceZone = field.zsrc(data.u32(16)), destinationZone = field.zdst(data.u32(20));
  dissectAfterHeader(data.from(IPNET_LENGTH), out, type, () => {
    const kind = describeIpFamily(out, family, type, `Unknown Ethertype (0x${hex(family, 4)})`);
    out.print`${sourceZone} > ${destinationZone}, ${kind}, length ${data.length}: `;
  });
  return IPNET_LENGTH;
});
