/** LDP's forwarding equivalence classes: RFC 5036 section 3.4.1, and RFC 8077 for pseudowires. */

import { bitNames, type Bytes, type Emitter, hex, TRUNCATED, valueNames } from "../../../dissect/mod.ts";
import { AddressFamily } from "../../common/address_family.ts";
import { IPV4_BITS, ipv4Prefix, IPV6_BITS, ipv6Prefix, prefixSize } from "../../common/prefix.ts";
import { PSEUDOWIRE_TYPES } from "../pseudowire.ts";
import { holds, type LdpFields } from "./fields.ts";

const PREFIX = 0x02, PSEUDOWIRE = 0x80;
const MTU = 0x01, DESCRIPTION = 0x03, VCCV = 0x0c;
const CONTROL_WORD = 0x8000, PSEUDOWIRE_HEADER_LENGTH = 7, ID_LENGTH = 4, PARAMETER_HEADER_LENGTH = 2;

const TYPES = valueNames({ 0x01: "Wildcard", [PREFIX]: "Prefix", 0x03: "Host address", [PSEUDOWIRE]: "Martini VC" });
const PARAMETERS = valueNames({ [MTU]: "MTU", [DESCRIPTION]: "Description", [VCCV]: "VCCV" });
const CHANNELS = bitNames([[0x01, "PWE3 control word"], [0x02, "MPLS Router Alert Label"], [
  0x04,
  "MPLS inner label TTL = 1",
]]);
const VERIFICATIONS = bitNames([[0x01, "ICMP Ping"], [0x02, "LSP Ping"], [0x04, "BFD"]]);

export function printFec(value: Bytes, out: Emitter, field: LdpFields): void {
  const type = field.fecType(value.u8(0)), element = value.from(1);
  out.print`\n\t      ${TYPES.name(type)} FEC (0x${hex(type, 2)})`;
  if (type === PREFIX && holds(element, out, 2)) printPrefix(element, out, field);
  else if (type === PSEUDOWIRE && holds(element, out, PSEUDOWIRE_HEADER_LENGTH)) printPseudowire(element, out, field);
}

function printPrefix(element: Bytes, out: Emitter, field: LdpFields): void {
  const family = element.u16(0), isIpv4 = family === AddressFamily.IPV4;
  if (!isIpv4 && family !== AddressFamily.IPV6) return out.print`: Address family ${family} prefix`;
  const bits = field.prefixLength(element.u8(2)), heading = `: IPv${isIpv4 ? 4 : 6} prefix`;
  if (element.length < 3) throw TRUNCATED;
  if (bits > (isIpv4 ? IPV4_BITS : IPV6_BITS)) return out.invalid(`${heading} (invalid length)`);
  const prefix = (isIpv4 ? ipv4Prefix : ipv6Prefix)(element, 3, bits);
  if (element.length < 3 + prefixSize(bits)) throw TRUNCATED;
  out.print`${heading} ${field.prefix(prefix)}/${bits}`;
}

function printPseudowire(element: Bytes, out: Emitter, field: LdpFields): void {
  const length = element.u8(2), head = element.u16(0);
  if (length > 0 && !holds(element, out, PSEUDOWIRE_HEADER_LENGTH + ID_LENGTH)) return;
  element.need(0, PSEUDOWIRE_HEADER_LENGTH);
  out.print`: ${PSEUDOWIRE_TYPES.name(field.pseudowireType(head & ~CONTROL_WORD))}`;
  out.print`, ${field.controlWord((head & CONTROL_WORD) !== 0) ? "" : "no "}control word, group-ID ${
    field.groupId(element.u32(3))
  }`;
  if (length > 0) out.print`, VC-ID ${field.pseudowireId(element.u32(PSEUDOWIRE_HEADER_LENGTH))}`;
  out.print`, VC-info-length: ${length}`;
  if (length === 0) return;
  if (length < ID_LENGTH) return out.invalid(` (invalid, < ${ID_LENGTH}`);
  const parameters = element.from(PSEUDOWIRE_HEADER_LENGTH + ID_LENGTH);
  if (!holds(parameters, out, length - ID_LENGTH)) return;
  for (
    let rest = parameters.window(0, length - ID_LENGTH);
    rest.length > PARAMETER_HEADER_LENGTH;
    rest = rest.from(rest.u8(1))
  ) {
    const type = rest.u8(0), size = rest.u8(1);
    if (size < PARAMETER_HEADER_LENGTH || size > rest.length) return;
    out.print`\n\t\tInterface Parameter: ${PARAMETERS.name(field.parameter(type))} (0x${hex(type, 2)}), len ${size}`;
    printInterfaceParameter(type, rest.window(0, size).from(PARAMETER_HEADER_LENGTH), out, field);
  }
}

function printInterfaceParameter(type: number, value: Bytes, out: Emitter, field: LdpFields): void {
  if (type === MTU) out.print`: ${field.interfaceMtu(value.u16(0))}`;
  else if (type === DESCRIPTION) out.print`: ${field.description(value.string(0, value.length))}`;
  else if (type === VCCV) {
    out.print`\n\t\t  Control Channels (0x${hex(field.channels(value.u8(0)), 2)}) = [${CHANNELS.list(value.u8(0))}]`;
    out.print`\n\t\t  CV Types (0x${hex(field.verifications(value.u8(1)), 2)}) = [${VERIFICATIONS.list(value.u8(1))}]`;
  } else out.hexDump(value, "\n\t\t  ");
}
