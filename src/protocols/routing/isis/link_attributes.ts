/** The sub-TLVs that describe a link: RFC 5305, RFC 5307, RFC 4124, RFC 5029, RFC 6329 and RFC 8667. */

import { bitNames, type Bytes, type Emitter, hex, Indent } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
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
import { counted } from "../osi/nsap.ts";
import { type IsisFields, systemId, type TlvKinds } from "./fields.ts";

const BANDWIDTHS_LENGTH = PRIORITY_COUNT * BANDWIDTH_SIZE, SWITCHING_LENGTH = 4 + BANDWIDTHS_LENGTH;
const LAST_PACKET_SWITCHING = 4, TIME_DIVISION = 100;
const VALUE_AND_LOCAL = 0x30, LAN_ADJACENCY_LENGTH = 8;

const LINK_ATTRIBUTES = bitNames([
  [0x01, "Local Protection Available"],
  [0x02, "Link excluded from local protection path"],
  [0x04, "Local maintenance required"],
], { none: "Unknown" });
const ADJACENCY_FLAGS = bitNames([
  [0x80, "Address family IPv6"],
  [0x40, "Backup"],
  [0x20, "Value"],
  [0x10, "Local significance"],
  [0x08, "Set of adjacencies"],
  [0x04, "Persistent"],
]);
const TE_CLASS = new Indent("\n\t          TE-Class "),
  CONSTRAINT = new Indent("\n\t          Bandwidth constraint CT");
const PRIORITY_LEVEL = new Indent("\n\t            priority level ");

/** A value that is shorter than its minimum is passed over in silence. */
const KINDS: TlvKinds = {
  3: ["Administrative groups", (value, out, field) => printWords(value, out, [field.adminGroup]), 4],
  4: [
    "Link Local/Remote Identifier",
    (value, out, field) => printWords(value, out, [field.localLink, field.remoteLink]),
    4,
  ],
  5: ["Link Remote Identifier", (value, out, field) => printWords(value, out, [field.remoteLink]), 4],
  6: ["IPv4 interface address", (value, out, field) => out.print`, ${field.linkAddress(value.ipv4(0))}`, 4],
  8: ["IPv4 neighbor address", (value, out, field) => out.print`, ${field.peerAddress(value.ipv4(0))}`, 4],
  9: ["Maximum link bandwidth", (value, out, field) => out.print`, ${bandwidthText(value, 0, field.maxBandwidth)}`, 4],
  10: [
    "Reservable link bandwidth",
    (value, out, field) => out.print`, ${bandwidthText(value, 0, field.reservableBandwidth)}`,
    4,
  ],
  11: [
    "Unreserved bandwidth",
    (value, out, field) =>
      printBandwidths(value.window(0, BANDWIDTHS_LENGTH), out, TE_CLASS, field.unreservedBandwidth),
    BANDWIDTHS_LENGTH,
  ],
  12: ["Bandwidth Constraints (old)", printConstraints, 1],
  18: ["Traffic Engineering Metric", (value, out, field) => out.print`, ${field.teMetric(value.u24(0))}`, 3],
  19: ["Link Attribute", printLinkAttributes],
  20: [
    "Link Protection Type",
    (value, out, field) => out.print`, ${LINK_PROTECTION.list(field.protection(value.u8(0)))}, Priority ${value.u8(1)}`,
    2,
  ],
  21: ["Interface Switching Capability", printSwitching, SWITCHING_LENGTH],
  22: ["Bandwidth Constraints", printConstraints, 1],
  29: ["SPB Metric", printBridgingMetric, 6],
  32: ["LAN Adjacency Segment Identifier", printLanAdjacency, LAN_ADJACENCY_LENGTH],
  250: ["Reserved for cisco specific extensions"],
  251: ["Reserved for cisco specific extensions"],
  252: ["Reserved for cisco specific extensions"],
  253: ["Reserved for cisco specific extensions"],
  254: ["Reserved for cisco specific extensions"],
  255: ["Reserved for future expansion"],
};

/** Prints the sub-TLV at the start of `rest`, if it fits both that and the `room` left in the TLV. */
export function printLinkSubTlv(rest: Bytes, out: Emitter, field: IsisFields, room: number): boolean {
  rest.need(0, 2);
  if (room < 2) return refuse(out, "\n\t        Remaining data in TLV shorter than a subTLV header");
  if (rest.length < 2) return refuse(out, "\n\t        Remaining data in subTLVs shorter than a subTLV header");
  const type = field.subTlvType(rest.u8(0)),
    value = counted(rest, 1),
    [name, print, minimumLength = 0] = KINDS[type] ?? ["unknown"];
  out.print`\n\t        ${name} subTLV #${type}, length: ${field.subTlvLength(value.length)}`;
  if (2 + value.length > rest.length) {
    return refuse(out, " (remaining data in subTLVs shorter than the current subTLV)");
  }
  if (2 + value.length > room) return refuse(out, " (> remaining tlv length)");
  value.need(0, value.length);
  if (print === undefined) out.hexDump(value, "\n\t\t    ");
  else if (value.length >= minimumLength) print(value, out, field);
  return true;
}

function printWords(value: Bytes, out: Emitter, [first, second = first]: readonly ((word: number) => number)[]): void {
  out.print`, 0x${hex(first(value.u32(0)), 8)}`;
  if (value.length === 8) out.print`, 0x${hex(second(value.u32(4)), 8)}`;
}

function printConstraints(value: Bytes, out: Emitter, field: IsisFields): void {
  const model = field.constraintModel(value.u8(0));
  out.print`\n\t        Bandwidth Constraints Model ID: ${BANDWIDTH_CONSTRAINT_MODELS.name(model)} (${model})`;
  printBandwidths(value.from(1), out, CONSTRAINT, field.constraint);
}

function printLinkAttributes(value: Bytes, out: Emitter, field: IsisFields): void {
  if (value.length !== 2) return;
  const bits = field.linkAttributes(value.u16(0));
  out.print`, [ ${LINK_ATTRIBUTES.list(bits)} ] (0x${hex(bits, 4)})`;
}

function printSwitching(value: Bytes, out: Emitter, field: IsisFields): void {
  const capability = field.switching(value.u8(0)), specific = value.from(SWITCHING_LENGTH);
  out.print`\n\t          Interface Switching Capability:${SWITCHING_CAPABILITIES.name(capability)}`;
  out.print`, LSP Encoding: ${LSP_ENCODINGS.name(field.encoding(value.u8(1)))}\n\t          Max LSP Bandwidth:`;
  printBandwidths(value.window(4, BANDWIDTHS_LENGTH), out, PRIORITY_LEVEL, field.lspBandwidth);
  const switchesPackets = capability >= 1 && capability <= LAST_PACKET_SWITCHING;
  if (!switchesPackets && capability !== TIME_DIVISION) return out.hexDump(specific, "\n\t\t    ");
  if (specific.length < (switchesPackets ? 6 : 8)) return;
  out.print`\n\t          Min LSP Bandwidth: ${bandwidthText(specific, 0, field.minLspBandwidth)}`;
  if (switchesPackets) out.print`\n\t          Interface MTU: ${field.mtu(specific.u16(4))}`;
  else {out.print`\n\t          Indication ${
      ["Standard SONET/SDH", "Arbitrary SONET/SDH"][specific.u8(4)] ?? `Unknown (${specific.u8(4)})`
    }`;}
}

function printBridgingMetric(value: Bytes, out: Emitter, field: IsisFields): void {
  out.print`, LM: ${field.spbMetric(value.u24(0))}, P: ${field.spbPorts(value.u8(3))}, P-ID: ${
    field.spbPortId(value.u16(4))
  }`;
}

function printLanAdjacency(value: Bytes, out: Emitter, field: IsisFields): void {
  const flags = field.adjacencyFlags(value.u8(0)), sid = value.from(LAN_ADJACENCY_LENGTH);
  out.print`\n\t          Flags: [${ADJACENCY_FLAGS.list(flags)}]\n\t          Weight: ${
    field.adjacencyWeight(value.u8(1))
  }`;
  out.print`\n\t          Neighbor System-ID: ${field.adjacencySystem(systemId(value, 2))}`;
  const kind = flags & VALUE_AND_LOCAL;
  if (kind === VALUE_AND_LOCAL) out.print`\n\t          Label: ${field.sidLabel(sid.u24(0))}`;
  else if (kind === 0) out.print`\n\t          Index: ${field.sidIndex(sid.u32(0))}`;
  else out.invalid();
}
