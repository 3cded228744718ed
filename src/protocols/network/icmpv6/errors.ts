/** ICMPv6 error messages: RFC 4443 section 3. */

import { type Bytes, type Emitter, type Fields, fields, TRUNCATED, valueNames } from "../../../dissect/mod.ts";
import { IpProtocol } from "../ip_protocol.ts";

export const UNREACHABLE = 1, TOO_BIG = 2, TIME_EXCEEDED = 3, PARAMETER_PROBLEM = 4;
export const QUOTE_OFFSET = 8, IPV6_HEADER_LENGTH = 40;
const SOURCE_OFFSET = 8, DESTINATION_OFFSET = 24;
const BEYOND_SCOPE = 2, PORT_UNREACHABLE = 4;
const IN_TRANSIT = 0, REASSEMBLY = 1;
const AUTHENTICATION_HEADER = 51, FRAGMENT_OFFSET_MASK = 0xfff8;

const UNREACHABLE_NAMES = valueNames({
  0: "unreachable route",
  1: " unreachable prohibited",
  [BEYOND_SCOPE]: "beyond scope",
  3: "unreachable address",
  [PORT_UNREACHABLE]: "unreachable port",
}, (code) => `unknown unreach code (${code})`);
const PROBLEM_NAMES = valueNames({ 0: "erroneous", 1: "next header", 2: "option", 3: "incomplete header chain" });

export const ERROR_FIELDS = fields({ mtu: "uint", pointer: "uint" });

/** Returns whether the message was understood. */
export function dissectError(data: Bytes, out: Emitter, field: Fields<typeof ERROR_FIELDS>): boolean {
  const type = data.u8(0), code = data.u8(1), quote = data.from(QUOTE_OFFSET);
  if (type === UNREACHABLE) return printUnreachable(quote, out, code);
  if (type === TOO_BIG) out.print`, mtu ${field.mtu(data.u32(4))}`;
  else if (type === TIME_EXCEEDED) {
    if (code === IN_TRANSIT) out.print` for ${quote.ipv6(DESTINATION_OFFSET)}`;
    else out.text(code === REASSEMBLY ? " (reassembly)" : `, unknown code (${code})`);
  } else {
    quote.need(0, IPV6_HEADER_LENGTH);
    if (PROBLEM_NAMES.has(code)) out.print`, ${PROBLEM_NAMES.name(code)} - octet ${field.pointer(data.u32(4))}`;
    else out.print`, code-#${code}`;
  }
  return true;
}

function printUnreachable(quote: Bytes, out: Emitter, code: number): boolean {
  out.print`, ${UNREACHABLE_NAMES.name(code)}`;
  if (!UNREACHABLE_NAMES.has(code)) return false;
  const destination = quote.ipv6(DESTINATION_OFFSET);
  if (code === PORT_UNREACHABLE) {
    const { transport, port } = destinationPort(quote);
    out.print`, ${destination} ${transport} port `;
    out.port(transport, port);
  } else out.print` ${destination}`;
  if (code === BEYOND_SCOPE) out.print`, source address ${quote.ipv6(SOURCE_OFFSET)}`;
  return true;
}

function destinationPort(quote: Bytes): { transport: "tcp" | "udp"; port: number } {
  for (let next = quote.u8(6), header = quote.from(IPV6_HEADER_LENGTH), length = 0;; header = header.from(length)) {
    if (next === IpProtocol.TCP || next === IpProtocol.UDP) {
      return { transport: next === IpProtocol.TCP ? "tcp" : "udp", port: header.u16(2) };
    }
    if (next === AUTHENTICATION_HEADER) length = (header.u8(1) + 2) * 4;
    else if (next === IpProtocol.FRAGMENT && (header.u16(2) & FRAGMENT_OFFSET_MASK) === 0) length = 8;
    else if (next === IpProtocol.HOP_BY_HOP || next === IpProtocol.DESTINATION_OPTIONS || next === IpProtocol.ROUTING) {
      length = (header.u8(1) + 1) * 8;
    } else throw TRUNCATED;
    next = header.u8(0);
  }
}
