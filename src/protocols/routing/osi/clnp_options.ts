/** The options of CLNP: ISO 8473-1 section 7.5, and the reasons for discard of section 7.9.5. */

import { bitNames, type Bytes, type Emitter, type Fields, fields, hex, valueNames } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import { printOptions } from "./header.ts";
import { counted, nsapText } from "./nsap.ts";

const Option = {
  DISCARD: 0xc1,
  QOS: 0xc3,
  SECURITY: 0xc5,
  SOURCE_ROUTE: 0xc8,
  RECORD_ROUTE: 0xcb,
  PADDING: 0xcc,
  PRIORITY: 0xcd,
} as const;
const GLOBALLY_UNIQUE = 3, SCOPE_SHIFT = 6;

const NAMES = valueNames({
  [Option.DISCARD]: "Discard Reason",
  [Option.QOS]: "QoS Maintenance",
  [Option.SECURITY]: "Security",
  [Option.SOURCE_ROUTE]: "Source Routing",
  [Option.RECORD_ROUTE]: "Route Recording",
  [Option.PADDING]: "Padding",
  [Option.PRIORITY]: "Priority",
});
const SCOPES = ["Reserved", "Source Address Specific", "Destination Address Specific", "Globally unique"];
const EXTENTS = valueNames({ 0: "partial", 1: "complete" });
const QOS_FLAGS = bitNames([
  [0x20, "reserved"],
  [0x10, "sequencing vs. delay"],
  [0x08, "congested"],
  [0x04, "delay vs. cost"],
  [0x02, "error vs. delay"],
  [0x01, "error vs. cost"],
]);
/** By class: its name, then its reasons. */
const DISCARD_CLASSES: Readonly<Record<number, readonly string[]>> = {
  0x0: [
    "General",
    "Reason not specified",
    "Protocol procedure error",
    "Incorrect checksum",
    "PDU discarded due to congestion",
    "Header syntax error (cannot be parsed)",
    "Segmentation needed but not permitted",
    "Incomplete PDU received",
    "Duplicate option",
  ],
  0x8: ["Address", "Destination address unreachable", "Destination address unknown"],
  0x9: [
    "Source Routeing",
    "Unspecified source routeing error",
    "Syntax error in source routeing field",
    "Unknown address in source routeing field",
    "Path not acceptable",
  ],
  0xa: ["Lifetime", "Lifetime expired while data unit in transit", "Lifetime expired during reassembly"],
  0xb: [
    "PDU Discarded",
    "Unsupported option not specified",
    "Unsupported protocol version",
    "Unsupported security option",
    "Unsupported source routeing option",
    "Unsupported recording of route option",
  ],
  0xc: ["Reassembly", "Reassembly interference"],
};

export const OPTION_FIELDS = fields({
  optionType: ["uint", "option.type"],
  priority: ["uint", "option.priority"],
  qos: ["uint", "option.qos"],
  securityLevel: ["uint", "option.security_level"],
  discardReason: ["uint", "option.discard_reason"],
  hop: ["string", "option.route"],
});
type OptionFields = Fields<typeof OPTION_FIELDS>;

/** Returns whether the options were well formed. */
export function printClnpOptions(data: Bytes, out: Emitter, field: OptionFields): boolean {
  return printOptions(data, out, {
    names: NAMES,
    recordType: field.optionType,
    print: (type, value) =>
      value.length < minimumLength(type) ? refuse(out, ", bad opt len") : printValue(value, out, field, type),
  });
}

function minimumLength(type: number): number {
  if (type === Option.SOURCE_ROUTE || type === Option.RECORD_ROUTE || type === Option.SECURITY) return 2;
  return NAMES.has(type) && type !== Option.PADDING ? 1 : 0;
}

function printValue(value: Bytes, out: Emitter, field: OptionFields, type: number): void {
  switch (type) {
    case Option.SOURCE_ROUTE:
    case Option.RECORD_ROUTE:
      out.print`${EXTENTS.name(value.u8(0))} ${
        type === Option.SOURCE_ROUTE ? "source routing" : "recording of route in progress"
      }`;
      return printRoute(value, out, field);
    case Option.PRIORITY:
      return out.print`0x${hex(field.priority(value.u8(0) & 0x0f))}`;
    case Option.QOS: {
      const qos = field.qos(value.u8(0));
      out.print`\n\t    Format Code: ${SCOPES[qos >> SCOPE_SHIFT]}`;
      if (qos >> SCOPE_SHIFT === GLOBALLY_UNIQUE) out.print`\n\t    QoS Flags [${QOS_FLAGS.list(qos)}]`;
      return;
    }
    case Option.SECURITY:
      return out.print`\n\t    Format Code: ${SCOPES[value.u8(0) >> SCOPE_SHIFT]}, Security-Level ${
        field.securityLevel(value.u8(1))
      }`;
    case Option.DISCARD: {
      const code = field.discardReason(value.u8(0)),
        group = code >> 4,
        reason = code & 0x0f,
        names = DISCARD_CLASSES[group] ?? [];
      return out.print`\n\t    Class: ${names[0] ?? "Unknown"} Error (0x${hex(group)}), ${
        names[1 + reason] ?? "Unknown"
      } (0x${hex(reason)})`;
    }
    case Option.PADDING:
      return void out.text("padding data");
  }
  out.hexDump(value, "\n\t  ");
}

function printRoute(value: Bytes, out: Emitter, field: OptionFields): void {
  const first = value.u8(1) - 1;
  if (first < 0) return out.invalid(" Bad NSAP offset (0)");
  if (first > value.length) return out.invalid(" Bad NSAP offset (past end of option)");
  for (let rest = value.from(first); rest.length > 0; rest = rest.from(1 + rest.u8(0))) {
    const hop = counted(rest, 0);
    if (hop.length >= rest.length) return out.invalid("\n\t    NSAP address goes past end of option");
    if (hop.length > 0) out.print`\n\t    NSAP address (length ${hop.length}): ${field.hop(nsapText(hop))}`;
  }
}
