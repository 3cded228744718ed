/** The forwarding equivalence classes that LSP ping can test: RFC 8029 section 3.2. */

import { type Bytes, type Emitter, hex } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import { addressOfSize, IPV4_LENGTH, IPV6_LENGTH } from "../../common/prefix.ts";
import { RD_LENGTH, routeDistinguisherText } from "../../common/route_distinguisher.ts";
import { alignedTo } from "../../common/tlv.ts";
import { PSEUDOWIRE_TYPES } from "../pseudowire.ts";
import type { LspPingFields } from "./fields.ts";

export const TLV_HEADER_LENGTH = 4, TLV_UNIT = 4;

interface Fec {
  readonly name: string;
  readonly length?: number;
  readonly print?: (value: Bytes, out: Emitter, field: LspPingFields) => void;
}

const FECS: Readonly<Record<number, Fec | undefined>> = {
  1: { name: "LDP IPv4 prefix", length: 5, print: printPlainPrefix },
  2: { name: "LDP IPv6 prefix", length: 17, print: printPlainPrefix },
  3: {
    name: "RSVP IPv4 Session Query",
    length: 20,
    print: (value, out, field) => printTunnel(value, out, field, IPV4_LENGTH),
  },
  4: {
    name: "RSVP IPv6 Session Query",
    length: 56,
    print: (value, out, field) => printTunnel(value, out, field, IPV6_LENGTH),
  },
  5: { name: "Reserved" },
  6: { name: "VPN IPv4 prefix", length: 13, print: printVpnPrefix },
  7: { name: "VPN IPv6 prefix", length: 25, print: printVpnPrefix },
  8: { name: "L2 VPN endpoint", length: 14, print: printEndpoint },
  9: {
    name: "FEC 128 pseudowire (old)",
    length: 10,
    print: (value, out, field) => printPseudowire(value, out.text("\n\t      "), field),
  },
  10: {
    name: "FEC 128 pseudowire",
    length: 14,
    print: (value, out, field) => {
      out.print`\n\t      Sender PE: ${field.sender(value.ipv4(0))}, `;
      printPseudowire(value.from(IPV4_LENGTH), out, field);
    },
  },
  12: { name: "BGP labeled IPv4 prefix", length: 5, print: printPlainPrefix },
  13: { name: "BGP labeled IPv6 prefix", length: 17, print: printPlainPrefix },
};

/** False if the stack is malformed. */
export function printFecStack(data: Bytes, out: Emitter, field: LspPingFields): boolean {
  for (let rest = data; rest.length > 0;) {
    if (rest.length < TLV_HEADER_LENGTH || rest.length < TLV_HEADER_LENGTH + rest.u16(2)) return refuseShort(out);
    const value = rest.window(TLV_HEADER_LENGTH, rest.u16(2));
    value.need(0, value.length);
    field.fec(() => printFec(field.fecType(rest.u16(0)), value, out, field));
    rest = rest.from(TLV_HEADER_LENGTH + alignedTo(TLV_UNIT, value.length));
    if (rest.length < 0) out.invalid("\n\t\t TLV is too short");
  }
  return true;
}

export function refuseShort(out: Emitter): false {
  return refuse(out, "\n\t      TLV is too short");
}

function printFec(type: number, value: Bytes, out: Emitter, field: LspPingFields): void {
  const { name = "Unknown", length = value.length, print } = FECS[type] ?? {};
  out.print`\n\t    ${name} subTLV (${type}), length: ${field.fecLength(value.length)}`;
  if (value.length === length) print?.(value, out, field);
  else out.invalid(`\n\t      invalid subTLV length, should be ${length}`);
  if (out.verbosity > 1 || print === undefined || value.length !== length) out.hexDump(value, "\n\t      ");
}

function printPlainPrefix(value: Bytes, out: Emitter, field: LspPingFields): void {
  printPrefix(value, out.text("\n\t      "), field);
}

function printVpnPrefix(value: Bytes, out: Emitter, field: LspPingFields): void {
  printDistinguisher(value, out, field);
  printPrefix(value.from(RD_LENGTH), out, field);
}

function printPrefix(value: Bytes, out: Emitter, field: LspPingFields): void {
  const size = value.length - 1;
  out.print`${field.prefix(addressOfSize(value, 0, size))}/${field.prefixLength(value.u8(size))}`;
}

function printDistinguisher(value: Bytes, out: Emitter, field: LspPingFields): void {
  out.print`\n\t      RD: ${routeDistinguisherText(value, out, field.distinguisher)}, `;
}

function printTunnel(value: Bytes, out: Emitter, field: LspPingFields, size: number): void {
  const extension = value.from(size + 4), sender = extension.from(size);
  out.print`\n\t      tunnel end-point ${field.endpoint(addressOfSize(value, 0, size))}`;
  out.print`, tunnel sender ${field.sender(addressOfSize(sender, 0, size))}`;
  out.print`, lsp-id 0x${hex(field.lspId(sender.u16(size + 2)), 4)}`;
  out.print`\n\t      tunnel-id 0x${hex(field.tunnelId(value.u16(size + 2)), 4)}`;
  out.print`, extended tunnel-id ${field.extendedTunnelId(addressOfSize(extension, 0, size))}`;
}

function printEndpoint(value: Bytes, out: Emitter, field: LspPingFields): void {
  printDistinguisher(value, out, field);
  out.print`Sender VE ID: ${field.senderEdge(value.u16(8))}, Receiver VE ID: ${field.receiverEdge(value.u16(10))}`;
  out.print`\n\t      Encapsulation Type: ${typeText(field.encapsulation(value.u16(12)))}`;
}

function printPseudowire(value: Bytes, out: Emitter, field: LspPingFields): void {
  out.print`Remote PE: ${field.endpoint(value.ipv4(0))}\n\t      PW ID: 0x${hex(field.pseudowireId(value.u32(4)), 8)}`;
  out.print`, PW Type: ${typeText(field.encapsulation(value.u16(8)))}`;
}

function typeText(type: number): string {
  return `${PSEUDOWIRE_TYPES.name(type, "unknown")} (${type})`;
}
