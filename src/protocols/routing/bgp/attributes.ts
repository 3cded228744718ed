/** Path attributes: RFC 4271 section 5, and the IANA registry. */

import { bitNames, type Bytes, type Emitter, hex, valueNames } from "../../../dissect/mod.ts";
import { cutShort, refuse } from "../../common/faults.ts";
import { asNumberText } from "../../common/route_distinguisher.ts";
import { printCommunities, printExtendedCommunities, printLargeCommunities } from "./communities.ts";
import type { BgpFields, Printer } from "./fields.ts";
import { printProviderTunnel } from "./multicast_vpn.ts";
import { printReachable, printUnreachable } from "./multiprotocol.ts";

const EXTENDED_LENGTH = 0x10, UNUSED_FLAGS = 0x0f;
const LARGE_LENGTH = 12;
const AIGP_METRIC = 1, AIGP_HEADER_LENGTH = 3, MAX_SET_DEPTH = 10, LARGE_COMMUNITY = 32, ATTRIBUTE_SET = 128;

const FLAGS = bitNames([[0x80, "O"], [0x40, "T"], [0x20, "P"], [EXTENDED_LENGTH, "E"]], { separator: "", none: "" });
const ORIGINS = valueNames({ 0: "IGP", 1: "EGP", 2: "Incomplete" }, "Unknown Origin Typecode");
/** Set, sequence, and the two of confederations (RFC 5065). */
const SEGMENT_BRACKETS: Readonly<Record<number, readonly [string, string] | undefined>> = {
  1: ["{ ", "}"],
  2: ["", ""],
  3: ["( ", ")"],
  4: ["({ ", "})"],
};

type LengthRule = (length: number) => boolean;
const exactly = (...lengths: number[]): LengthRule => (length) => lengths.includes(length);
const multipleOf = (unit: number): LengthRule => (length) => length % unit === 0;

const KINDS: Readonly<Record<number, readonly [name: string, print?: Printer, rule?: LengthRule] | undefined>> = {
  1: ["Origin", (value, out, field) => out.print`${ORIGINS.name(field.origin(value.u8(0)))}`, exactly(1)],
  2: ["AS Path", (value, out, field) => printPath(value, out, field, guessAsSize(value)), multipleOf(2)],
  3: ["Next Hop", (value, out, field) => out.print`${field.nextHop(value.ipv4(0))}`, exactly(4)],
  4: ["Multi Exit Discriminator", (value, out, field) => out.print`${field.med(value.u32(0))}`, exactly(4)],
  5: ["Local Preference", (value, out, field) => out.print`${field.localPref(value.u32(0))}`, exactly(4)],
  6: ["Atomic Aggregate", () => {}, exactly(0)],
  7: ["Aggregator", printAggregator, exactly(6, 8)],
  8: ["Community", printCommunities, multipleOf(4)],
  9: ["Originator ID", (value, out, field) => out.print`${field.originatorId(value.ipv4(0))}`, exactly(4)],
  10: ["Cluster List", printClusters, multipleOf(4)],
  11: ["DPA"],
  12: ["Advertisers"],
  13: ["RCID Path / Cluster ID"],
  14: ["Multi-Protocol Reach NLRI", printReachable],
  15: ["Multi-Protocol Unreach NLRI", printUnreachable],
  16: ["Extended Community", printExtendedCommunities, multipleOf(8)],
  17: ["AS4 Path", (value, out, field) => printPath(value, out, field, 4), multipleOf(2)],
  18: ["Aggregator4", printAggregator, exactly(8)],
  22: ["PMSI Tunnel", printProviderTunnel],
  23: ["Tunnel Encapsulation"],
  24: ["Traffic Engineering"],
  25: ["IPv6 Extended Community"],
  26: ["Accumulated IGP Metric", printAccumulatedMetric],
  27: ["PE Distinguisher Label"],
  28: ["Entropy Label"],
  [LARGE_COMMUNITY]: ["Large Community", printLargeCommunities, (length) => length > 0 && length % LARGE_LENGTH === 0],
  [ATTRIBUTE_SET]: ["Attribute Set"],
  255: ["Reserved for development"],
};

/** `depth` counts the attribute sets around the list. Returns false after a fault that ends the message. */
export function printAttributes(data: Bytes, out: Emitter, field: BgpFields, depth: number = 0): boolean {
  const tooShort = ` [path attr${depth > 0 ? "" : "s"} too short]`;
  for (let rest = data; rest.length > 0;) {
    const flags = rest.u8(0), headerLength = flags & EXTENDED_LENGTH ? 4 : 3;
    if (rest.length < headerLength) {
      out.invalid(depth > 0 ? tooShort : `\n\t ${tooShort}`);
      break;
    }
    const type = rest.u8(1), value = rest.window(headerLength, flags & EXTENDED_LENGTH ? rest.u16(2) : rest.u8(2));
    out.print`\n\t  ${depth > 0 ? "    " : ""}${
      KINDS[type]?.[0] ?? "Unknown Attribute"
    } (${type}), length: ${value.length}`;
    if (flags !== 0) {
      out.print`, Flags [${FLAGS.list(flags)}${flags & UNUSED_FLAGS ? `+${hex(flags & UNUSED_FLAGS)}` : ""}]`;
    }
    if (flags !== 0 || depth > 0) out.text(": ");
    if (headerLength + value.length > rest.length) {
      out.invalid(tooShort);
      break;
    }
    const sound = field.attribute(() => {
      field.attributeFlags(flags);
      field.attributeLength(value.length);
      return printValue(value, out, field, { type: field.attributeType(type), depth });
    });
    if (sound === false) return false;
    const isSpelledOut = type === ATTRIBUTE_SET || (type === LARGE_COMMUNITY && value.length % LARGE_LENGTH === 0);
    if (out.verbosity > 1 && !isSpelledOut) out.hexDump(value, "\n\t    ");
    rest = rest.from(headerLength + value.length);
  }
  return true;
}

function printValue(
  value: Bytes,
  out: Emitter,
  field: BgpFields,
  { type, depth }: { type: number; depth: number },
): boolean | void {
  const [, print, rule] = KINDS[type] ?? [];
  if (rule?.(value.length) === false) return out.invalid("invalid len");
  if (print !== undefined) return print(value, out, field);
  if (type === ATTRIBUTE_SET) return printAttributeSet(value, out, field, depth + 1);
  out.print`\n\t    no Attribute ${type} decoder`;
  if (out.verbosity <= 1) out.hexDump(value, "\n\t    ");
}

/** RFC 6368. */
function printAttributeSet(value: Bytes, out: Emitter, field: BgpFields, depth: number): boolean {
  if (value.length < 4) return cutShort(out);
  if (depth > MAX_SET_DEPTH) return refuse(out, " (too many nested attribute sets)");
  out.print`\n\t    Origin AS: ${asNumberText(out, field.setOriginAs(value.u32(0)))}`;
  return printAttributes(value.from(4), out, field, depth);
}

/** Only the session's OPEN messages say how wide the numbers are, so they are two bytes wide if that fits exactly. */
function guessAsSize(path: Bytes): 2 | 4 {
  let at = 0;
  while (at < path.length && SEGMENT_BRACKETS[path.u8(at)] !== undefined) at += 2 + 2 * path.u8(at + 1);
  return at === path.length ? 2 : 4;
}

function printPath(path: Bytes, out: Emitter, field: BgpFields, size: 2 | 4): void {
  if (path.length === 0) out.text("empty");
  for (let at = 0; at < path.length;) {
    const [open, close] = SEGMENT_BRACKETS[field.segmentType(path.u8(at))] ?? ["?", "?"],
      end = at + 2 + size * path.u8(at + 1);
    out.text(open);
    for (at += 2; at < end; at += size) {
      out.print`${asNumberText(out, size === 2 ? field.as2(path.u16(at)) : field.as4(path.u32(at)))} `;
    }
    out.text(close);
  }
}

function printAggregator(value: Bytes, out: Emitter, field: BgpFields): void {
  const size = value.length - 4, number = field.aggregatorAs(size === 2 ? value.u16(0) : value.u32(0));
  out.print` AS #${asNumberText(out, number)}, origin ${field.aggregatorOrigin(value.ipv4(size))}`;
}

function printClusters(value: Bytes, out: Emitter, field: BgpFields): void {
  for (let at = 0; at < value.length; at += 4) out.print`${at > 0 ? ", " : ""}${field.clusterId(value.ipv4(at))}`;
}

/** RFC 7311. */
function printAccumulatedMetric(value: Bytes, out: Emitter, field: BgpFields): boolean | void {
  for (let rest = value; rest.length >= AIGP_HEADER_LENGTH; rest = rest.from(rest.u16(1))) {
    const type = field.aigpType(rest.u8(0)),
      length = rest.u16(1),
      inner = rest.window(AIGP_HEADER_LENGTH, length - AIGP_HEADER_LENGTH);
    out.print`\n\t    ${type === AIGP_METRIC ? "AIGP" : "Unknown"} TLV (${type}), length ${length}`;
    if (inner.length < (type === AIGP_METRIC ? 8 : 0) || length > rest.length) return cutShort(out);
    if (type === AIGP_METRIC) out.print`, metric ${field.aigpMetric(inner.u64(0))}`;
    else if (out.verbosity <= 1) out.hexDump(inner, "\n\t      ");
  }
}
