/** The virtual router redundancy protocol: RFC 3768 (version 2) and RFC 5798 (version 3). */

import {
  type Bytes,
  checksum,
  type Datagram,
  type Emitter,
  type Fields,
  fields,
  hex,
  protocol,
  transportChecksum,
  valueNames,
} from "../../dissect/mod.ts";
import { printPaddedText } from "../common/partial_text.ts";
import { IPV4_LENGTH, IPV6_LENGTH } from "../common/prefix.ts";
import { carp } from "./carp.ts";

const VRRP_PROTOCOL = 112;
const ADVERTISEMENT = 1, REQUIRED_TTL = 255;
const HEADER_LENGTH = 8, PASSWORD_LENGTH = 8;
const SIMPLE_PASSWORD = 1, INTERVAL_MASK = 0x0fff;

const TYPES = valueNames({ [ADVERTISEMENT]: "Advertisement" }, (type) => `unknown type (${type})`);
const AUTHENTICATIONS = valueNames({ 0: "none", [SIMPLE_PASSWORD]: "simple", 2: "ah" }, (type) => `#${type}`);

const FIELDS = fields({
  version: "uint",
  type: ["uint", TYPES],
  virtRtrId: "uint",
  prio: "uint",
  addrCount: "uint",
  authType: ["uint", AUTHENTICATIONS],
  adverInt: "uint",
  shortAdverInt: "uint",
  checksum: "uint",
  ipAddr: "ipv4",
  ipv6Addr: "ipv6",
  authString: "string",
});
type VrrpFields = Fields<typeof FIELDS>;

export const vrrp = protocol(
  { name: "vrrp", title: "Virtual router redundancy protocol", fields: FIELDS },
  (data, out, field, datagram: Datagram) => {
    // CARP took the same protocol number, and nothing in a packet tells the two apart.
    if (out.options.packetType === "carp") return out.dissect(carp, data, datagram);
    out.text("VRRP");
    const version = field.version(data.u8(0) >> 4), type = field.type(data.u8(0) & 0x0f);
    out.print`v${version}, ${TYPES.name(type)}`;
    if (datagram.ttl !== REQUIRED_TTL) out.print`, (ttl ${datagram.ttl})`;
    if ((version !== 2 && version !== 3) || type !== ADVERTISEMENT) return;
    out.print`, vrid ${field.virtRtrId(data.u8(1))}, prio ${field.prio(data.u8(2))}`;
    if (version === 2) {
      out.print`, authtype ${AUTHENTICATIONS.name(field.authType(data.u8(4)))}`;
      out.print`, intvl ${field.adverInt(data.u8(5))}s, length ${data.length}`;
    } else out.print`, intvl ${field.shortAdverInt(data.u16(4) & INTERVAL_MASK)}cs, length ${data.length}`;
    if (out.verbosity === 0) return;

    const count = field.addrCount(data.u8(3));
    if (data.isComplete) {
      const stored = field.checksum(data.u16(6));
      const result = version === 2 ? checksum(data) : transportChecksum(data, datagram, VRRP_PROTOCOL);
      if (result !== 0) out.problem`, (bad vrrp cksum ${hex(stored)})`;
    }
    const end = printAddresses(data, out, field, count, datagram.version);
    if (version !== 2 || data.u8(4) !== SIMPLE_PASSWORD) return;
    out.text(' auth "');
    printPaddedText(data.slice(end, PASSWORD_LENGTH), out, field.authString);
    out.text('"');
  },
);

/** Returns where they end. */
function printAddresses(data: Bytes, out: Emitter, field: VrrpFields, count: number, family: 4 | 6): number {
  out.text(count > 1 ? `, addrs(${count}):` : ", addrs:");
  let at = HEADER_LENGTH;
  for (let index = 0; index < count; index++, at += family === 4 ? IPV4_LENGTH : IPV6_LENGTH) {
    out.print`${index === 0 ? " " : ","}${family === 4 ? field.ipAddr(data.ipv4(at)) : field.ipv6Addr(data.ipv6(at))}`;
  }
  return at;
}
