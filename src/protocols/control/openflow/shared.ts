/** What the versions of OpenFlow print alike. */

import { type BitNames, type Bytes, type Emitter, hex, type ValueNames, valueNames } from "../../../dissect/mod.ts";
import { OUI_NAMES } from "../../../names/oui.ts";
import { printPaddedText } from "../../common/partial_text.ts";
import type { OpenflowFields, Printer } from "./fields.ts";

const PORT_NAME_LENGTH = 16;

export const decimal = (value: number): string => String(value);
export const invalid8 = (value: number): string => `invalid (0x${hex(value, 2)})`;
export const invalid16 = (value: number): string => `invalid (0x${hex(value, 4)})`;

export const FRAGMENT_HANDLING = valueNames({ 0: "FRAG_NORMAL", 1: "FRAG_DROP", 2: "FRAG_REASM" }, invalid16);
export const PORT_REASONS = valueNames({ 0: "ADD", 1: "DELETE", 2: "MODIFY" }, invalid8);

/** Experimenters without an OUI get a number from the Open Networking Foundation. */
// deno-fmt-ignore
const EXPERIMENTERS = valueNames({
  0x4f4e4600: "ONF Extensions", 0xff000001: "Budapest University of Technology and Economics", 0xff000002: "NoviFlow",
  0xff000003: "L3+ Extensions, Vendor Neutral", 0xff000004: "L4-L7 Extensions",
  0xff000005: "Wireless and Mobility Extensions", 0xff000006: "Forwarding Abstractions Extensions",
  0xff000007: "Optical Transport Extensions", 0xff000008: "Network Benchmarking Lab, NCTU",
  0xff000009: "Mobile Packet Core Extensions", 0xff00000a: "MPLS-TP OpenFlow Extensions for SPTN",
}, (id) => OUI_NAMES.name(id, "unknown"));

export function vendorText(id: number): string {
  return `0x${hex(id, 8)} (${EXPERIMENTERS.name(id)})`;
}

/** The names of the bits that are set, and a remark if any outside `defined` is. */
export function bitsText(names: BitNames, bits: number, defined: number = names.mask): string {
  const list = names.list(bits, "");
  return (list && ` (${list})`) + (bits & ~defined ? " (bogus)" : "");
}

export function bitmap(names: BitNames, bits: number, defined?: number): string {
  return `0x${hex(bits, 8)}${bitsText(names, bits, defined)}`;
}

export function printQuoted(data: Bytes, out: Emitter, record: (text: string) => string): void {
  printPaddedText(data, out.text("'"), record);
  out.text("'");
}

export function printData(data: Bytes, out: Emitter, field: OpenflowFields): void {
  if (data.length === 0) return;
  out.print`\n\t data (${data.length} octets)`;
  field.data(data.capturedBytes());
  if (out.verbosity > 1) out.hexAsciiDump(data, "\n\t  ");
  data.need(0, data.length);
}

export function errorPrinter(types: ValueNames, codes: Readonly<Record<number, ValueNames | undefined>>): Printer {
  return (data, out, field) => {
    const type = field.errorType(data.u16(0));
    out.print`\n\t type ${types.name(type, invalid16)}`;
    const code = field.errorCode(data.u16(2));
    out.print`, code ${codes[type]?.get(code) ?? invalid16(code)}`;
    printData(data.from(4), out, field);
  };
}

/** The start of a features reply. */
export function printDatapath(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`\n\t dpid 0x${hex(field.datapathId(data.u64(0)), 16)}`;
  out.print`, n_buffers ${field.nBuffers(data.u32(8))}`;
  out.print`, n_tables ${field.nTables(data.u8(12))}`;
}

/** A port's hardware address, and its name at `nameOffset`. */
export function printPortIdentity(data: Bytes, out: Emitter, field: OpenflowFields, nameOffset: number): void {
  out.print`, hw_addr ${field.hwAddr(data.mac(0))}`;
  printQuoted(data.slice(nameOffset, PORT_NAME_LENGTH), out.text(", name "), field.portName);
}

export function printPortFeatures(data: Bytes, out: Emitter, field: OpenflowFields, names: BitNames): void {
  out.print`\n\t   curr ${bitmap(names, field.portCurr(data.u32(0)))}`;
  out.print`\n\t   advertised ${bitmap(names, field.portAdvertised(data.u32(4)))}`;
  out.print`\n\t   supported ${bitmap(names, field.portSupported(data.u32(8)))}`;
  out.print`\n\t   peer ${bitmap(names, field.portPeer(data.u32(12)))}`;
}

/** Prints each of the entries, `size` bytes long, that fill `data`. */
export function printEntries(data: Bytes, out: Emitter, size: number, print: (entry: Bytes) => void): void {
  for (let rest = data; rest.length > 0; rest = rest.from(size)) {
    if (rest.length < size) return out.invalid();
    print(rest.window(0, size));
    rest.need(0, size);
  }
}
