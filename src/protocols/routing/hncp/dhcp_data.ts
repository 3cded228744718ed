/** The DHCP options that HNCP passes on from an external connection: RFC 7788 section 10.2. */

import type { Bytes, Emitter, Indent } from "../../../dissect/mod.ts";
import { dissectName } from "../../common/domain_name.ts";
import { IPV4_LENGTH, IPV6_LENGTH } from "../../common/prefix.ts";
import type { HncpFields } from "./fields.ts";

type Options = Readonly<Record<number, readonly [name: string, holds: "addresses" | "names"] | undefined>>;

const OPTIONS: Readonly<Record<4 | 6, Options>> = {
  4: { 6: ["DNS-server", "addresses"], 42: ["NTP-server", "addresses"], 119: ["DNS-search", "names"] },
  6: { 23: ["DNS-server", "addresses"], 24: ["DNS-search-list", "names"], 31: ["SNTP-servers", "addresses"] },
};

/** Returns whether the options are well formed. */
export function printDhcpData(
  data: Bytes,
  out: Emitter,
  field: HncpFields,
  { version, indent }: { version: 4 | 6; indent: Indent },
): boolean {
  const headerLength = version === 4 ? 2 : 4, addressLength = version === 4 ? IPV4_LENGTH : IPV6_LENGTH;
  for (let rest = data; rest.length > 0;) {
    if (rest.length < headerLength) return false;
    const [type, length] = version === 4 ? [rest.u8(0), rest.u8(1)] : [rest.u16(0), rest.u16(2)];
    const [name, holds] = OPTIONS[version][field.optionType(type)] ?? ["Unknown"], value = rest.from(headerLength);
    out.print`${indent}${name} (${headerLength + length})`;
    if (length > value.length || (holds === "addresses" && length % addressLength !== 0)) return false;
    for (let at = 0; holds !== undefined && at < length;) {
      out.text(" ");
      if (holds === "names") at = dissectName(value, out, at, field.domain);
      else {
        out.host(field.server(version === 4 ? value.ipv4(at) : value.ipv6(at)));
        at += addressLength;
      }
    }
    rest = value.from(length);
  }
  return true;
}
