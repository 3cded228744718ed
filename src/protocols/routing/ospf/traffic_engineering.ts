/** Traffic-engineering advertisements: RFC 3630, RFC 4203 and RFC 4124. */

import { type Bytes, type Emitter, hex, Indent, valueNames } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import { alignedTo } from "../../common/tlv.ts";
import {
  BANDWIDTH_CONSTRAINT_MODELS,
  BANDWIDTH_SIZE,
  bandwidthText,
  LINK_PROTECTION,
  LSP_ENCODINGS,
  printBandwidths,
  PRIORITY_COUNT,
  SWITCHING_CAPABILITIES,
} from "../../common/traffic_engineering.ts";
import type { OspfFields, Printer } from "./fields.ts";
import { readTlv, stopSilently } from "./packet.ts";

const ROUTER_ADDRESS = 1, LINK = 2, BANDWIDTHS_LENGTH = PRIORITY_COUNT * BANDWIDTH_SIZE;

const TLVS = valueNames({ [ROUTER_ADDRESS]: "Router Address", [LINK]: "Link" }, "unknown");
const LINK_TYPES = valueNames({ 1: "Point-to-point", 2: "Multi-Access" }, "unknown");
const TE_CLASS = new Indent("\n\t\tTE-Class "), PRIORITY_LEVEL = new Indent("\n\t\t  priority level ");
const CONSTRAINT = new Indent("\n\t\t  Bandwidth constraint CT");

/** Says what is wrong with a length, if anything. */
type LengthRule = (length: number) => string | false;
const exactly = (...sizes: number[]): LengthRule => (length) =>
  !sizes.includes(length) && `!= ${sizes.join(" && != ")}`;
const atLeast = (size: number): LengthRule => (length) => length < size && `< ${size}`;

const SUB_TLVS: Readonly<Record<number, readonly [name: string, print: Printer, rule: LengthRule] | undefined>> = {
  1: [
    "Link Type",
    (value, out, field) => out.print`, ${LINK_TYPES.name(value.u8(0))} (${field.teLinkType(value.u8(0))})`,
    exactly(1),
  ],
  2: [
    "Link ID",
    (value, out, field) => printIdentifiers(value, out, () => field.teLinkId(value.ipv4(0))),
    exactly(4, 8),
  ],
  3: [
    "Local Interface IP address",
    (value, out, field) => out.print`, ${field.localAddress(value.ipv4(0))}`,
    exactly(4),
  ],
  4: [
    "Remote Interface IP address",
    (value, out, field) => out.print`, ${field.remoteAddress(value.ipv4(0))}`,
    exactly(4),
  ],
  5: [
    "Traffic Engineering Metric",
    (value, out, field) => out.print`, Metric ${field.teMetric(value.u32(0))}`,
    exactly(4),
  ],
  6: [
    "Maximum Bandwidth",
    (value, out, field) => out.print`, ${bandwidthText(value, 0, field.maxBandwidth)}`,
    exactly(4),
  ],
  7: [
    "Maximum Reservable Bandwidth",
    (value, out, field) => out.print`, ${bandwidthText(value, 0, field.reservableBandwidth)}`,
    exactly(4),
  ],
  8: [
    "Unreserved Bandwidth",
    (value, out, field) => printBandwidths(value, out, TE_CLASS, field.unreservedBandwidth),
    exactly(BANDWIDTHS_LENGTH),
  ],
  9: [
    "Administrative Group",
    (value, out, field) => out.print`, 0x${hex(field.adminGroup(value.u32(0)), 8)}`,
    exactly(4),
  ],
  11: [
    "Link Local/Remote Identifier",
    (value, out, field) => printIdentifiers(value, out, field.localId, field.remoteId),
    exactly(4, 8),
  ],
  14: [
    "Link Protection Type",
    (value, out, field) => out.print`, ${LINK_PROTECTION.list(field.protection(value.u8(0)))}`,
    exactly(4),
  ],
  15: ["Interface Switching Capability", printSwitching, atLeast(4 + BANDWIDTHS_LENGTH)],
  16: ["Shared Risk Link Group", printRiskGroups, (length) => length % 4 !== 0 && "!= N x 4"],
  17: ["Bandwidth Constraints", printConstraints, atLeast(4)],
};

/** Returns false after a fault. */
export function printTrafficEngineering(body: Bytes, out: Emitter, field: OspfFields): boolean | void {
  for (let rest = body; rest.length > 0; rest = afterTlv(rest, out)) {
    if (!rest.has(0, 4)) return stopSilently(out);
    if (rest.length < 4) return refuse(out, `\n\t    Remaining LS length ${rest.length} < 4`);
    const { type, value } = readTlv(rest, field);
    out.print`\n\t    ${TLVS.name(type)} TLV (${type}), length: ${value.length}`;
    if (4 + value.length > rest.length) {
      return refuse(out, `\n\t    Bogus length ${value.length} > ${rest.length - 4}`);
    }
    if (type === 0 || value.length === 0) return refuse(out);
    if (type === LINK) {
      if (printLink(value, out, field) === false) return false;
    } else if (type === ROUTER_ADDRESS) {
      if (value.length < 4) return refuse(out, `\n\t    TLV length ${value.length} < 4`);
      out.print`, ${field.teRouter(value.ipv4(0))}`;
    } else if (out.verbosity <= 1) out.hexDump(value, "\n\t      ");
  }
}

/** tcpdump does not count a link's value as read, and so runs on into the next advertisement. Fields do not. */
function afterTlv(rest: Bytes, out: Emitter): Bytes {
  const size = 4 + alignedTo(4, rest.u16(2));
  return rest.u16(0) === LINK && out.printing ? rest.window(size, rest.length - 4) : rest.from(size);
}

function printLink(link: Bytes, out: Emitter, field: OspfFields): boolean | void {
  for (let rest = link; rest.length > 0; rest = rest.from(4 + alignedTo(4, rest.u16(2)))) {
    if (rest.length < 4) return refuse(out, `\n\t    Remaining TLV length ${rest.length} < 4`);
    const { type, value } = readTlv(rest, field);
    if (type === 0 || value.length === 0) return refuse(out);
    const [name, print, rule] = SUB_TLVS[type] ?? ["unknown"];
    out.print`\n\t      ${name} subTLV (${type}), length: ${value.length}`;
    if (4 + value.length > rest.length) {
      return refuse(out, `\n\t    Remaining TLV length ${rest.length} < ${value.length + 4}`);
    }
    if (!value.isComplete) return stopSilently(out);
    const fault = rule?.(value.length);
    if (fault) return refuse(out, ` ${fault} (invalid)`);
    if (print !== undefined) print(value, out, field);
    else if (out.verbosity <= 1) out.hexDump(value, "\n\t\t");
  }
}

function printIdentifiers(value: Bytes, out: Emitter, ...recorders: ((word: number) => unknown)[]): void {
  for (let at = 0; at < value.length; at += 4) {
    recorders[at / 4]?.(value.u32(at));
    out.print`, ${value.ipv4(at)} (0x${hex(value.u32(at), 8)})`;
  }
}

function printSwitching(value: Bytes, out: Emitter, field: OspfFields): void {
  out.print`\n\t\tInterface Switching Capability: ${SWITCHING_CAPABILITIES.name(field.switching(value.u8(0)))}`;
  out.print`\n\t\tLSP Encoding: ${LSP_ENCODINGS.name(field.encoding(value.u8(1)))}\n\t\tMax LSP Bandwidth:`;
  printBandwidths(value.window(4, BANDWIDTHS_LENGTH), out, PRIORITY_LEVEL, field.lspBandwidth);
}

function printRiskGroups(value: Bytes, out: Emitter, field: OspfFields): void {
  out.text("\n\t\t  Shared risk group: ");
  for (let at = 0; at < value.length; at += 4) out.print`${at > 0 ? ", " : ""}${field.riskGroup(value.u32(at))}`;
}

function printConstraints(value: Bytes, out: Emitter, field: OspfFields): void {
  const model = field.constraintModel(value.u8(0));
  out.print`\n\t\tBandwidth Constraints Model ID: ${BANDWIDTH_CONSTRAINT_MODELS.name(model)} (${model})`;
  printBandwidths(value.from(4), out, CONSTRAINT, field.constraint);
}
