/** Cisco's HDLC framing and its serial line address resolution protocol: RFC 1547 section 4.3.1. */

import { type Bytes, hex, NO_FRAME, protocol, valueNames } from "../../dissect/mod.ts";
import { dissectEtherType, ETHER_TYPE_NAMES, EtherType } from "../link/ether_type.ts";
import { dissectOsi } from "../link/payloads.ts";

const HEADER_LENGTH = 4;
const SLARP_TYPE = 0x8035, OSI_TYPE = 0xfefe;
const CARRIED_TYPES: readonly number[] = [EtherType.IPV4, EtherType.IPV6, EtherType.MPLS, EtherType.MPLS_MULTICAST];
const FIRST_OSI_NLPID = 0x81, LAST_OSI_NLPID = 0x83;

const ADDRESSES = valueNames({ 0x0f: "unicast", 0x8f: "bcast" }, (address) => `0x${hex(address, 2)}`);

export function isCiscoAddress(address: number): boolean {
  return ADDRESSES.has(address);
}

export const ciscoHdlc = protocol({
  name: "chdlc",
  title: "Cisco HDLC",
  fields: { address: "uint", protocol: "uint" },
}, (data, out, field): number => {
  const type = field.protocol(data.u16(2)), address = field.address(data.u8(0)), { linkHeaders } = out.options;
  if (linkHeaders) {
    out.print`${ADDRESSES.name(address)}, ethertype ${ETHER_TYPE_NAMES.name(type)} (0x${hex(type, 4)})`;
    out.print`, length ${data.length}: `;
  }
  const payload = out.payload(data.from(HEADER_LENGTH));
  if (CARRIED_TYPES.includes(type)) dissectEtherType(payload, out, type, NO_FRAME);
  else if (type === SLARP_TYPE) out.dissect(slarp, payload);
  else if (type === OSI_TYPE) dissectOsi(withoutPad(payload), out);
  else if (!linkHeaders) out.print`unknown CHDLC protocol (0x${hex(type, 4)})`;
  return HEADER_LENGTH;
});

/** Some routers put a byte before OSI packets. */
function withoutPad(data: Bytes): Bytes {
  return data.u8(1) >= FIRST_OSI_NLPID && data.u8(1) <= LAST_OSI_NLPID ? data.from(1) : data;
}

const SLARP_MIN_LENGTH = 14, SLARP_MAX_LENGTH = 18, CODE_LENGTH = 4;
const REQUEST = 0, REPLY = 1, KEEPALIVE = 2;

export const slarp = protocol({
  name: "slarp",
  title: "Cisco serial line address resolution",
  label: "chdlc_slarp",
  fields: {
    ptype: "uint",
    address: "ipv4",
    netmask: "ipv4",
    mysequence: "uint",
    yoursequence: "uint",
    reliability: "uint",
    uptime: "uint",
  },
}, (data, out, field) => {
  out.print`SLARP (length: ${data.length}), `;
  data.slice(0, data.length).need(0, SLARP_MIN_LENGTH);
  const code = field.ptype(data.u32(0));
  if (code === REQUEST) out.text("request");
  else if (code === REPLY) out.print`reply ${field.address(data.ipv4(4))}/${field.netmask(data.ipv4(8))}`;
  else if (code === KEEPALIVE) {
    out.print`keepalive: mineseen=0x${hex(field.mysequence(data.u32(4)), 8)}`;
    out.print`, yourseen=0x${hex(field.yoursequence(data.u32(8)), 8)}`;
    out.print`, reliability=0x${hex(field.reliability(data.u16(12)), 4)}`;
    if (data.length >= SLARP_MAX_LENGTH) out.print`, link uptime=${uptimeText(field.uptime(data.u32(14)))}`;
  } else out.print`0x${hex(code, 2)} unknown`;

  if (code > KEEPALIVE && out.verbosity <= 1) out.hexDump(data.from(CODE_LENGTH), "\n\t");
  if (data.length > SLARP_MAX_LENGTH && out.verbosity > 0) {
    out.print`, (trailing junk: ${data.length - SLARP_MAX_LENGTH} bytes)`;
  }
  // After an uptime, tcpdump dumps only what follows it.
  const skipped = code === KEEPALIVE && data.length >= SLARP_MAX_LENGTH ? SLARP_MAX_LENGTH : CODE_LENGTH;
  if (out.verbosity > 1) out.hexDump(data.from(skipped), "\n\t");
});

function uptimeText(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000), minutes = Math.floor(seconds / 60), hours = Math.floor(minutes / 60);
  return `${Math.floor(hours / 24)}d${hours % 24}h${minutes % 60}m${seconds % 60}s`;
}
