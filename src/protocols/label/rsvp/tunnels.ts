/** The routes and attributes of RSVP's tunnels: RFC 3209, RFC 3473, RFC 4090 and RFC 4124. */

import { bitNames, type Bytes, hex, prefixedHex, valueNames } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import { IPV4_BITS } from "../../common/prefix.ts";
import { type Forms, type Outcome, type Place, tooShort } from "./fields.ts";
import { megabitsText } from "./integrated_services.ts";

const IPV4_PREFIX = 1, LABEL = 3, HOP_LENGTH = 8, LOOSE = 0x80;
const PROPERTY_HEADER_LENGTH = 2, CLASS_TYPE_MASK = 0x07;

// deno-fmt-ignore
const SUBOBJECTS = valueNames({
  0: "Reserved", [IPV4_PREFIX]: "IPv4 prefix", 2: "IPv6 prefix", [LABEL]: "Label", 32: "Autonomous system number",
  64: "MPLS label switched path termination",
}, (type) => `Unknown ${type}`);
// deno-fmt-ignore
const HOP_FLAGS = bitNames([
  [0x01, "Local protection available"], [0x02, "Local protection in use"], [0x04, "Bandwidth protection"],
  [0x08, "Node protection"],
]);
const LABEL_FLAGS = bitNames([[0x01, "Global"]]);
// deno-fmt-ignore
const ATTRIBUTE_FLAGS = bitNames([
  [0x01, "Local Protection"], [0x02, "Label Recording"], [0x04, "SE Style"], [0x08, "Bandwidth protection"],
  [0x10, "Node protection"],
]);
const STATUS_FLAGS = bitNames([[0x80000000, "Reflect"], [0x04, "Testing"], [0x02, "Admin-down"], [
  0x01,
  "Delete-in-progress",
]]);
const PROPERTY_NAMES = valueNames(
  { 1: "Cos", 2: "Metric 1", 4: "Metric 2", 8: "CCC Status", 16: "Path Type" },
  "unknown",
);

export const ROUTES: Forms = { 1: ["IPv4", 0, printRoute] };
export const ATTRIBUTES: Forms = { 7: ["Tunnel IPv4", 4, printAttributes] };
/** Juniper's own. */
export const PROPERTIES: Forms = { 1: ["1", 4, printProperties] };

export const FAST_REROUTE: Forms = {
  1: ["1", 20, (value, place) => {
    const { out, field, line } = place;
    printBackup(value, place);
    out.print`${line}Include-any: 0x${hex(field.includeAny(value.u32(8)), 8)}`;
    out.print`, Exclude-any: 0x${hex(field.excludeAny(value.u32(12)), 8)}, Include-all: 0x${
      hex(field.includeAll(value.u32(16)), 8)
    }`;
  }],
  7: ["Tunnel IPv4", 16, (value, place) => {
    const { out, field, line } = place;
    printBackup(value, place);
    out.print`${line}Include Colors: 0x${hex(field.includeAny(value.u32(8)), 8)}`;
    out.print`, Exclude Colors: 0x${hex(field.excludeAny(value.u32(12)), 8)}`;
  }],
};

export const DETOURS: Forms = {
  7: ["Tunnel IPv4", 0, (value, { out, field, line }) => {
    for (let at = 0; at + 8 <= value.length; at += 8) {
      out.print`${line}PLR-ID: ${field.repairPoint(value.ipv4(at))}, Avoid-Node-ID: ${
        field.avoidedNode(value.ipv4(at + 4))
      }`;
    }
  }],
};

export const CLASS_TYPES: Forms = {
  1: [
    "1",
    4,
    (value, { out, field, line }) => out.print`${line}CT: ${field.classType(value.u32(0) & CLASS_TYPE_MASK)}`,
  ],
};

export const ADMINISTRATIVE_STATUS: Forms = {
  1: [
    "1",
    4,
    (value, { out, field, line }) => out.print`${line}Flags [${STATUS_FLAGS.list(field.objectFlags(value.u32(0)))}]`,
  ],
};

function printRoute(value: Bytes, place: Place): Outcome {
  const { out, field, line } = place;
  for (let rest = value; rest.length >= 4; rest = rest.from(rest.u8(1))) {
    const length = rest.u8(1);
    out.print`${line}Subobject Type: ${SUBOBJECTS.name(rest.u8(0) & ~LOOSE)}, length ${length}`;
    if (length > rest.length) return out.invalid(`${line.text}ERROR: ERO subobject length > object length`);
    if (length === 0) return out.invalid(`${line.text}ERROR: zero length ERO subtype`);
    if (field.subobject(() => printHop(rest, place)) === false) return false;
  }
}

function printHop(hop: Bytes, { out, field }: Place): Outcome {
  const type = field.type(hop.u8(0) & ~LOOSE);
  if (type !== IPV4_PREFIX && type !== LABEL) return;
  if (hop.u8(1) !== HOP_LENGTH) return refuse(out, ` ERROR: length != ${HOP_LENGTH} (invalid)`);
  if (type === LABEL) {
    const flags = field.hopFlags(hop.u8(2)), form = hop.u8(3);
    out.print`, Flags: [${LABEL_FLAGS.list(flags)}] (${prefixedHex(flags)})`;
    // tcpdump names the label's type as if it were the route's.
    return out.print`, Class-Type: ${ROUTES[form]?.[0] ?? "Unknown"} (${form}), ${field.label(hop.u32(4))}`;
  }
  if (hop.u8(6) !== IPV4_BITS) return refuse(out, ` ERROR: Prefix length ${hop.u8(6)} != ${IPV4_BITS} (invalid)`);
  out.print`, ${field.loose((hop.u8(0) & LOOSE) !== 0) ? "Loose" : "Strict"}, ${field.hop(hop.ipv4(2))}/${IPV4_BITS}`;
  out.print`, Flags: [${HOP_FLAGS.list(field.hopFlags(hop.u8(7)))}]`;
}

function printPriorities(value: Bytes, { out, field, line }: Place): void {
  out.print`${line}Setup Priority: ${field.setupPriority(value.u8(0))}, Holding Priority: ${
    field.holdPriority(value.u8(1))
  }`;
}

function printAttributes(value: Bytes, place: Place): Outcome {
  const { out, field, line } = place, flags = field.objectFlags(value.u8(2));
  if (value.length < 4 + value.u8(3)) return tooShort(place);
  out.print`${line}Session Name: ${field.name(value.string(4, value.u8(3)))}`;
  printPriorities(value, place);
  out.print`, Flags: [${ATTRIBUTE_FLAGS.list(flags)}] (${prefixedHex(flags)})`;
}

function printBackup(value: Bytes, place: Place): void {
  const { out, field } = place;
  printPriorities(value, place);
  out.print`, Hop-limit: ${field.hopLimit(value.u8(2))}, Bandwidth: ${megabitsText(field.bandwidth(value.f32(4)))}`;
}

function printProperties(value: Bytes, place: Place): Outcome {
  const { out, field, line } = place, padding = value.u16(2);
  out.print`${line}TLV count: ${value.u16(0)}, padding bytes: ${padding}`;
  for (let rest = value.from(4); rest.length >= PROPERTY_HEADER_LENGTH + padding; rest = rest.from(rest.u8(1))) {
    const type = field.type(rest.u8(0)), length = rest.u8(1);
    out.print`${line}  ${PROPERTY_NAMES.name(type)} TLV (0x${hex(type, 2)}), length: ${length}`;
    if (length > rest.length) return tooShort(place);
    if (length < PROPERTY_HEADER_LENGTH) return tooShort(place, "property TLV");
    out.hexDump(rest.slice(0, length).from(PROPERTY_HEADER_LENGTH), "\n\t\t");
  }
}
