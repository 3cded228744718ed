/** The TLVs of LDP's messages: RFC 5036 sections 3.4 and 3.5, RFC 3479 and RFC 3988. */

import { type Bytes, type Emitter, hex, valueNames } from "../../../dissect/mod.ts";
import { ADDRESS_FAMILY_NAMES, AddressFamily } from "../../common/address_family.ts";
import { addressOfSize, IPV4_LENGTH, IPV6_LENGTH } from "../../common/prefix.ts";
import { printFec } from "./fec.ts";
import { holds, type LdpFields } from "./fields.ts";

const HEADER_LENGTH = 4, TYPE_MASK = 0x3fff, LABEL_MASK = 0xfffff, STATUS_MASK = 0x3fffffff;
/** Several fields keep two flags in their top bits. */
const FIRST = 0x8000, SECOND = 0x4000;
const SAVE_STATE = 0x08, ALL_LABELS = 0x04, CHECKPOINTING = 0x02, RELEARN = 0x01;

// deno-fmt-ignore
const NAMES = valueNames({
  0x100: "FEC", 0x101: "Address List", 0x103: "Hop Count", 0x104: "Path Vector", 0x200: "Generic Label",
  0x201: "ATM Label", 0x202: "Frame-Relay Label", 0x300: "Status", 0x301: "Extended Status", 0x302: "Returned PDU",
  0x303: "Returned Message", 0x400: "Common Hello Parameters", 0x401: "IPv4 Transport Address",
  0x402: "Configuration Sequence Number", 0x403: "IPv6 Transport Address", 0x500: "Common Session Parameters",
  0x501: "ATM Session Parameters", 0x502: "Frame-Relay Session Parameters", 0x503: "Fault-Tolerant Session Parameters",
  0x600: "Label Request Message ID", 0x601: "MTU",
});

type Printer = (value: Bytes, out: Emitter, field: LdpFields) => void;

/** By type: the least length, and how to print the value. */
const VALUES: Readonly<Record<number, readonly [number, Printer] | undefined>> = {
  0x100: [1, printFec],
  0x101: [2, printAddresses],
  0x200: [4, (value, out, field) => out.print`\n\t      Label: ${field.label(value.u32(0) & LABEL_MASK)}`],
  0x300: [8, printStatus],
  0x400: [4, printHello],
  0x401: [4, (value, out, field) => out.print`\n\t      IPv4 Transport Address: ${field.transport4(value.ipv4(0))}`],
  0x402: [4, (value, out, field) => out.print`\n\t      Sequence Number: ${field.sequence(value.u32(0))}`],
  0x403: [16, (value, out, field) => out.print`\n\t      IPv6 Transport Address: ${field.transport6(value.ipv6(0))}`],
  0x500: [8, printSession],
  0x503: [12, printFaultTolerance],
  0x601: [2, (value, out, field) => out.print`\n\t      MTU: ${field.mtu(value.u16(0))}`],
};

export function printParameters(data: Bytes, out: Emitter, field: LdpFields): void {
  for (let rest = data; rest.length >= HEADER_LENGTH;) {
    const size = HEADER_LENGTH + rest.u16(2);
    if (size > rest.length) return out.invalid("\n\t\t TLV contents go past end of message");
    field.tlv(() => printParameter(rest.u16(0), rest.window(0, size).from(HEADER_LENGTH), out, field));
    rest = rest.from(size);
  }
}

function printParameter(head: number, value: Bytes, out: Emitter, field: LdpFields): void {
  const type = field.tlvType(head & TYPE_MASK), known = VALUES[type];
  out.print`\n\t    ${NAMES.name(type)} TLV (0x${hex(type, 4)}), length: ${field.tlvLength(value.length)}`;
  out.print`, Flags: [${head & FIRST ? "continue processing" : "ignore"} and ${forwarding(head)} if unknown]`;
  if (known !== undefined) {
    if (holds(value, out, known[0])) known[1](value, out, field);
  } else if (out.verbosity < 2) out.hexDump(value, "\n\t      ");
}

function forwarding(flags: number): string {
  return flags & SECOND ? "do forward" : "don't forward";
}

function printAddresses(value: Bytes, out: Emitter, field: LdpFields): void {
  const family = field.listFamily(value.u16(0));
  out.print`\n\t      Address Family: ${ADDRESS_FAMILY_NAMES.name(family, `Unknown (${family})`)}, addresses`;
  if (family !== AddressFamily.IPV4 && family !== AddressFamily.IPV6) return;
  const size = family === AddressFamily.IPV4 ? IPV4_LENGTH : IPV6_LENGTH;
  for (let at = 2; at + size <= value.length; at += size) {
    out.print` ${field.address(addressOfSize(value, at, size))}`;
  }
}

function printStatus(value: Bytes, out: Emitter, field: LdpFields): void {
  const severity = field.fatal((value.u16(0) & FIRST) !== 0) ? "Fatal error" : "Advisory Notification";
  out.print`\n\t      Status: 0x${hex(field.status(value.u32(0) & STATUS_MASK), 2)}, Flags: [${severity} and ${
    forwarding(value.u16(0))
  }]`;
  if (field.cause(value.u32(4)) !== 0) out.print`, causing Message ID: 0x${hex(value.u32(4), 8)}`;
}

function printHello(value: Bytes, out: Emitter, field: LdpFields): void {
  const flags = value.u16(2);
  out.print`\n\t      Hold Time: ${field.holdTime(value.u16(0))}s, Flags: [${
    field.targeted((flags & FIRST) !== 0) ? "Targeted" : "Link"
  } Hello`;
  out.text(field.requested((flags & SECOND) !== 0) ? ", Request for targeted Hellos]" : "]");
}

function printSession(value: Bytes, out: Emitter, field: LdpFields): void {
  field.onDemand((value.u16(4) & FIRST) !== 0);
  field.loopDetection((value.u16(4) & SECOND) !== 0);
  // tcpdump takes the flags from the next word, which is the largest PDU's length.
  const flags = value.u16(6);
  out.print`\n\t      Version: ${field.sessionVersion(value.u16(0))}, Keepalive: ${field.keepalive(value.u16(2))}s`;
  out.print`, Flags: [Downstream ${flags & FIRST ? "On Demand" : "Unsolicited"}, Loop Detection ${
    flags & SECOND ? "Enabled" : "Disabled"
  }]`;
}

function printFaultTolerance(value: Bytes, out: Emitter, field: LdpFields): void {
  const flags = field.restartFlags(value.u16(0));
  out.print`\n\t      Flags: [${flags & FIRST ? "" : "No "}Reconnect, ${flags & SAVE_STATE ? "" : "Don't "}Save State`;
  out.print`, ${flags & ALL_LABELS ? "" : "No "}All-Label Protection`;
  out.print`, ${flags & CHECKPOINTING ? "Sequence Numbered Label" : "All Labels"} Checkpoint`;
  out.print`, ${flags & RELEARN ? "" : "Don't "}Re-Learn State]`;
  if (field.reconnectTimeout(value.u32(4)) !== 0) out.print`, Reconnect Timeout: ${value.u32(4)}ms`;
  if (field.recoveryTime(value.u32(8)) !== 0) out.print`, Recovery Time: ${value.u32(8)}ms`;
}
