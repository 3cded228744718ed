/** Connectivity fault management: IEEE 802.1Q clause 21. */

import {
  bitNames,
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  fixed,
  hex,
  protocol,
  valueNames,
} from "../../../dissect/mod.ts";
import { dissectTlvs, TLV_FIELDS } from "./tlvs.ts";

const HEADER_LENGTH = 4, VERSION_MASK = 0x1f;
const CONTINUITY_CHECK = 1, TRACE_REPLY = 4, TRACE_MESSAGE = 5;
const REMOTE_DEFECT = 0x80, INTERVAL_MASK = 0x07;
const NAMES_OFFSET = 6, NAMES_LENGTH = 48;
const DomainFormat = { NONE: 1, DNS: 2, MAC: 3, TEXT: 4 } as const;
const TEXT_ASSOCIATION = 2, MAC_LENGTH = 6;
/** Clause 20.1: a message is missed after this many intervals. */
const MIN_LIFETIME = 3.25, MAX_LIFETIME = 3.5;
const INTERVAL_SECONDS = [0, 0.003333, 0.01, 0.1, 1, 10, 60, 600];

const OPCODES = valueNames({
  [CONTINUITY_CHECK]: "Continuity Check Message",
  2: "Loopback Reply",
  3: "Loopback Message",
  [TRACE_REPLY]: "Linktrace Reply",
  [TRACE_MESSAGE]: "Linktrace Message",
}, (opcode) => `unknown (${opcode})`);
const DOMAIN_FORMATS = valueNames([
  "IEEE 802.1",
  "No MD Name present",
  "DNS string",
  "MAC + 16Bit Integer",
  "Character string",
]);
const ASSOCIATION_FORMATS = valueNames([
  "IEEE 802.1",
  "Primary VID",
  "Character string",
  "16Bit Integer",
  "RFC2685 VPN-ID",
]);
const MESSAGE_FLAGS = bitNames([[0x80, "Use Forwarding-DB only"]]);
const REPLY_FLAGS = bitNames([[0x80, "UseFDB Only"], [0x40, "FwdYes"], [0x20, "Terminal MEP"]]);
const RELAY_ACTIONS = valueNames({ 1: "Exact Match", 2: "Filtering DB", 3: "MIP CCM DB" });

const FIELDS = fields({
  level: ["uint", "md.level"],
  version: "uint",
  opcode: "uint",
  flags: "uint",
  firstTlvOffset: ["uint", "first.tlv.offset"],
  sequence: ["uint", "ccm.seq.num"],
  endPoint: ["uint", "ccm.ma.ep.id"],
  domainFormat: ["uint", "maid.md.name.format"],
  domainName: ["string", "maid.md.name.string"],
  domainMac: ["mac", "maid.md.name.mac"],
  associationFormat: ["uint", "maid.ma.name.format"],
  associationName: ["string", "maid.ma.name.string"],
  transaction: ["uint", "lt.transaction.id"],
  ttl: ["uint", "lt.ttl"],
  origin: ["mac", "ltm.orig.addr"],
  target: ["mac", "ltm.targ.addr"],
  relayAction: ["uint", "ltr.relay.action"],
  ...TLV_FIELDS,
});
type CfmFields = Fields<typeof FIELDS>;

/** Each printer returns false if the TLVs are not worth reading. */
type Printer = (body: Bytes, out: Emitter, field: CfmFields, flags: number) => boolean;
const BODIES: Readonly<Record<number, readonly [length: number, print: Printer]>> = {
  [CONTINUITY_CHECK]: [70, printContinuityCheck],
  [TRACE_REPLY]: [6, printTraceReply],
  [TRACE_MESSAGE]: [17, printTraceMessage],
};

export const cfm = protocol(
  { name: "cfm", title: "Connectivity fault management", fields: FIELDS },
  (data, out, field) => {
    if (data.length < HEADER_LENGTH) return out.invalid("\n\t\t packet is too short");
    data.need(0, HEADER_LENGTH);
    const version = field.version(data.u8(0) & VERSION_MASK), opcode = field.opcode(data.u8(1));
    if (version !== 0) return out.print`CFMv${version} not supported, length ${data.length}`;
    out.print`CFMv0 ${OPCODES.name(opcode)}, MD Level ${field.level(data.u8(0) >> 5)}, length ${data.length}`;
    if (out.verbosity === 0) return;

    const body = data.window(HEADER_LENGTH, field.firstTlvOffset(data.u8(3))),
      rest = data.from(HEADER_LENGTH + body.length);
    out.print`\n\tFirst TLV offset ${body.length}`;
    if (rest.length < 0) return out.invalid(` (too large, must be <= ${data.length - HEADER_LENGTH})`);
    const flags = field.flags(data.u8(2)), [length = 0, print] = BODIES[opcode] ?? [];
    if (body.length < length) {
      return out.invalid(
        ` (too small ${opcode === CONTINUITY_CHECK ? 1 : opcode === TRACE_MESSAGE ? 4 : 5}, must be >= ${length})`,
      );
    }
    body.need(0, length);
    if (print === undefined) out.hexDump(data.from(HEADER_LENGTH).window(0, rest.length), "\n\t  ");
    else if (!print(body, out, field, flags)) return;
    dissectTlvs(rest, out, field);
  },
);

function printContinuityCheck(body: Bytes, out: Emitter, field: CfmFields, flags: number): boolean {
  const interval = flags & INTERVAL_MASK;
  out.print`, Flags [CCM Interval ${interval}${flags & REMOTE_DEFECT ? ", RDI" : ""}]`;
  if (interval > 0) {
    const times = (count: number): string => fixed(Math.fround(INTERVAL_SECONDS[interval]) * count, 3);
    out.print`\n\t  CCM Interval ${times(1)}s, min CCM Lifetime ${times(MIN_LIFETIME)}s`;
    out.print`, max CCM Lifetime ${times(MAX_LIFETIME)}s`;
  }
  out.print`\n\t  Sequence Number 0x${hex(field.sequence(body.u32(0)), 8)}`;
  out.print`, MA-End-Point-ID 0x${hex(field.endPoint(body.u16(4)), 4)}`;
  const rest = printDomain(body.slice(NAMES_OFFSET, NAMES_LENGTH), out, field);
  return rest !== undefined && printAssociation(rest, out, field);
}

/** The name after a format and a length, which must leave `reserved` bytes free. */
function readName(data: Bytes, out: Emitter, reserved: number): Bytes | undefined {
  const length = data.u8(1), longest = data.length - 2 - reserved;
  if (length > longest) return void out.invalid(` (too large, must be <= ${longest})`);
  return data.slice(2, length);
}

/** Returns what follows the domain's name. */
function printDomain(data: Bytes, out: Emitter, field: CfmFields): Bytes | undefined {
  const format = field.domainFormat(data.u8(0));
  out.print`\n\t  MD Name Format ${DOMAIN_FORMATS.name(format)} (${format})`;
  if (format === DomainFormat.NONE) return data.from(1);
  out.print`, MD Name length ${data.u8(1)}`;
  const name = readName(data, out, 2);
  if (name === undefined) return;
  out.text("\n\t  MD Name: ");
  if (format === DomainFormat.DNS || format === DomainFormat.TEXT) {
    out.print`${field.domainName(name.cString(0, name.length))}`;
  } else if (format !== DomainFormat.MAC) out.hexDump(name, "\n\t    ");
  else if (name.length === MAC_LENGTH) out.print`\n\t  MAC ${field.domainMac(name.mac(0))}`;
  else out.text("\n\t  MAC (length invalid)");
  return data.from(2 + name.length);
}

function printAssociation(data: Bytes, out: Emitter, field: CfmFields): boolean {
  const format = field.associationFormat(data.u8(0));
  out.print`\n\t  MA Name-Format ${ASSOCIATION_FORMATS.name(format)} (${format}), MA name length ${data.u8(1)}`;
  const name = readName(data, out, 0);
  if (name === undefined) return false;
  out.text("\n\t  MA Name: ");
  if (format === TEXT_ASSOCIATION) out.print`${field.associationName(name.cString(0, name.length))}`;
  else out.hexDump(name, "\n\t    ");
  return true;
}

function printTransaction(body: Bytes, out: Emitter, field: CfmFields, flags: string): void {
  out.print`, Flags [${flags}]\n\t  Transaction-ID 0x${hex(field.transaction(body.u32(0)), 8)}`;
  out.print`, ttl ${field.ttl(body.u8(4))}`;
}

function printTraceMessage(body: Bytes, out: Emitter, field: CfmFields, flags: number): boolean {
  printTransaction(body, out, field, MESSAGE_FLAGS.list(flags));
  out.print`\n\t  Original-MAC ${field.origin(body.mac(5))}, Target-MAC ${field.target(body.mac(11))}`;
  return true;
}

function printTraceReply(body: Bytes, out: Emitter, field: CfmFields, flags: number): boolean {
  printTransaction(body, out, field, REPLY_FLAGS.list(flags));
  out.print`\n\t  Replay-Action ${RELAY_ACTIONS.name(body.u8(5))} (${field.relayAction(body.u8(5))})`;
  return true;
}
