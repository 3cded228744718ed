/** The TLVs that list IP prefixes: RFC 1195, RFC 5305 and RFC 5308, with the sub-TLVs of RFC 5130 and RFC 8667. */

import { bitNames, type Bytes, type Emitter, hex, Indent, valueNames } from "../../../dissect/mod.ts";
import { cutShort, refuse } from "../../common/faults.ts";
import { IPV4_BITS, ipv4Prefix, IPV6_BITS, ipv6Prefix, maskLength, prefixSize } from "../../common/prefix.ts";
import { printPaddedPrefix } from "../padded_prefix.ts";
import { counted } from "../osi/nsap.ts";
import { END_OF_PDU, type IsisFields, type Outcome, type TlvKinds, type ValuePrinter } from "./fields.ts";
import { chain, inTopology, narrowMetric, printOptionalMetrics } from "./values.ts";

const NARROW_LENGTH = 12, DOWN = 0x80;
const IPV4_SUB_TLVS = 0x40, IPV4_LENGTH_MASK = 0x3f, IPV6_EXTERNAL = 0x40, IPV6_SUB_TLVS = 0x20;
const SID_IS_VALUE = 0x08;
const METRIC_INDENT = new Indent("\n\t        ");

const SID_FLAGS = bitNames([
  [0x80, "Readvertisement"],
  [0x40, "Node"],
  [0x20, "No-PHP"],
  [0x10, "Explicit NULL"],
  [SID_IS_VALUE, "Value"],
  [0x04, "Local"],
], { none: "None" });
const ALGORITHMS = valueNames({ 0: "SPF", 1: "strict-SPF" });

export const PREFIX_TLVS: TlvKinds = {
  128: ["IPv4 Internal Reachability", printNarrowPrefixes],
  130: ["IPv4 External Reachability", printNarrowPrefixes],
  135: ["Extended IPv4 Reachability", widePrefixes(4)],
  235: ["Multi-Topology IPv4 Reachability", inTopology(widePrefixes(4))],
  236: ["IPv6 reachability", widePrefixes(6)],
  237: ["Multi-Topology IP6 Reachability", inTopology(widePrefixes(6))],
};

const SUB_TLVS: TlvKinds = {
  1: ["32-Bit Administrative tag", printTags],
  2: ["64-Bit Administrative tag", printLongTags],
  3: ["Prefix SID", printPrefixSid],
  117: ["Management Prefix Color", printTags],
};

function printNarrowPrefixes(value: Bytes, out: Emitter, field: IsisFields): Outcome {
  for (let rest = value; rest.length > 0; rest = rest.from(NARROW_LENGTH)) {
    if (rest.length < NARROW_LENGTH) out.invalid(`short IPv4 Reachability (${rest.length} vs ${NARROW_LENGTH})`);
    else if (rest.captured < NARROW_LENGTH) out.flag("truncated");
    if (Math.min(rest.captured, rest.length) < NARROW_LENGTH) return END_OF_PDU;
    field.prefix(() => printNarrowPrefix(rest, out, field));
  }
}

function printNarrowPrefix(entry: Bytes, out: Emitter, field: IsisFields): void {
  const address = field.narrowPrefix(entry.ipv4(4)), mask = field.netmask(entry.ipv4(8)), bits = maskLength(mask.bits);
  if (bits < 0) out.print`\n\t      IPv4 prefix: ${address} mask ${mask}`;
  else printPaddedPrefix(out.text("\n\t      IPv4 prefix: "), address, bits);
  out.print`, Distribution: ${distribution(entry.u8(0), field)}, Metric: ${
    narrowMetric(entry.u8(0), field.narrowMetric)
  }`;
  printOptionalMetrics(entry, out, field, METRIC_INDENT);
}

function distribution(flags: number, field: IsisFields): string {
  return field.isDown((flags & DOWN) !== 0) ? "down" : "up";
}

function widePrefixes(version: 4 | 6): ValuePrinter {
  return chain("prefix", (rest, out, field) => printWidePrefix(rest, out, field, version));
}

/** Returns what follows the prefix. */
function printWidePrefix(data: Bytes, out: Emitter, field: IsisFields, version: 4 | 6): Bytes | false {
  const prefixAt = version === 4 ? 5 : 6;
  if (data.length < prefixAt) return refuse(out, ` [remaining tlv length ${data.length} < ${prefixAt}] (invalid)`);
  const metric = data.u32(0), flags = data.u8(4), bits = version === 4 ? flags & IPV4_LENGTH_MASK : data.u8(5);
  if (bits > (version === 4 ? IPV4_BITS : IPV6_BITS)) {
    out.invalid(`\n\t      IPv${version} prefix: bad bit length ${bits}`);
    return cutShort(out);
  }
  const end = prefixAt + prefixSize(bits);
  if (data.length < end) return refuse(out, ` [remaining tlv length ${data.length} < ${end}] (invalid)`);
  // The bits after the prefix are shown as they were sent.
  const sentBits = 8 * prefixSize(bits);
  if (version === 4) {
    const address = field.ipv4Prefix(ipv4Prefix(data, prefixAt, sentBits));
    printPaddedPrefix(out.text("\n\t      IPv4 prefix: "), address, field.ipv4PrefixLength(bits));
    out.print`, Distribution: ${distribution(flags, field)}, Metric: ${field.ipv4Metric(metric)}`;
  } else {
    out.print`\n\t      IPv6 prefix: ${field.ipv6Prefix(ipv6Prefix(data, prefixAt, sentBits))}/${
      field.ipv6PrefixLength(bits)
    }`;
    out.print`, Distribution: ${distribution(flags, field)}, Metric: ${field.ipv6Metric(metric)}`;
    out.text(flags & IPV6_EXTERNAL ? ", External" : ", Internal");
  }
  if (!(flags & (version === 4 ? IPV4_SUB_TLVS : IPV6_SUB_TLVS))) return data.from(end);
  out.text(", sub-TLVs present");
  const subTlvs = counted(data, end);
  out.print` (${subTlvs.length})`;
  return printSubTlvs(subTlvs, out, field) && data.from(end + 1 + subTlvs.length);
}

function printSubTlvs(data: Bytes, out: Emitter, field: IsisFields): boolean {
  for (let rest = data; rest.length > 0; rest = rest.from(2 + rest.u8(1))) {
    const type = field.subTlvType(rest.u8(0)), value = counted(rest, 1), [name, print] = SUB_TLVS[type] ?? ["unknown"];
    out.print`\n\t        ${name} subTLV #${type}, length: ${field.subTlvLength(value.length)}`;
    if (!value.isComplete) out.truncated();
    value.need(0, value.length);
    if (print === undefined) out.hexDump(value, "\n\t\t    ");
    else if (print(value, out, field) === false) return cutShort(out);
  }
  return true;
}

function printTags(value: Bytes, out: Emitter, field: IsisFields): void {
  for (let at = 0; at + 4 <= value.length; at += 4) {
    out.print`, 0x${hex(value.u32(at), 8)} (=${field.tag(value.u32(at))})`;
  }
}

function printLongTags(value: Bytes, out: Emitter, field: IsisFields): void {
  for (let at = 0; at + 8 <= value.length; at += 8) out.print`, 0x${hex(field.longTag(value.u64(at)), 16)}`;
}

function printPrefixSid(value: Bytes, out: Emitter, field: IsisFields): boolean | void {
  const flags = field.prefixSidFlags(value.u8(0)),
    algorithm = field.algorithm(value.u8(1)),
    isLabel = flags & SID_IS_VALUE;
  if (value.length < (isLabel ? 5 : 6)) return cutShort(out);
  out.print`, Flags [${SID_FLAGS.list(flags)}], Algo ${ALGORITHMS.name(algorithm)} (${algorithm})`;
  if (isLabel) out.print`, label ${field.sidLabel(value.u24(2))}`;
  else out.print`, index ${field.sidIndex(value.u32(2))}`;
}
