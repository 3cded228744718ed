/** The TLVs that list a router's neighbours, with narrow metrics (ISO 10589) or wide ones (RFC 5305). */

import { type Bytes, type Emitter, hex, Indent } from "../../../dissect/mod.ts";
import { cutShort, refuse } from "../../common/faults.ts";
import { counted, nsapText } from "../osi/nsap.ts";
import {
  type IsisFields,
  NODE_ID_LENGTH,
  nodeId,
  SYSTEM_ID_LENGTH,
  systemId,
  type TlvKinds,
  type ValuePrinter,
} from "./fields.ts";
import { printLinkSubTlv } from "./link_attributes.ts";
import { chain, each, inTopology, METRICS_LENGTH, narrowMetric, printOptionalMetrics } from "./values.ts";

const WIDE_METRIC_LENGTH = 3, RISK_GROUP_HEADER_LENGTH = 16, NUMBERED = 0x01;
const METRIC_INDENT = new Indent("\n\t\t  ");

export const NEIGHBOR_TLVS: TlvKinds = {
  2: ["IS Reachability", printIsNeighbors, 1],
  3: ["ES Neighbor(s)", each(METRICS_LENGTH + SYSTEM_ID_LENGTH, printEsNeighbor)],
  5: ["Prefix Neighbors", printPrefixNeighbors, METRICS_LENGTH],
  22: ["Extended IS Reachability", wideNeighbors(WIDE_METRIC_LENGTH)],
  24: ["IS Alias ID", wideNeighbors(0)],
  138: ["Shared Risk Link Group", printRiskGroups, NODE_ID_LENGTH],
  222: ["Multi Topology IS Reachability", inTopology(wideNeighbors(WIDE_METRIC_LENGTH))],
};

function printIsNeighbors(value: Bytes, out: Emitter, field: IsisFields): void {
  const virtual = value.u8(0);
  out.print`\n\t      ${["IsNotVirtual", "IsVirtual"][virtual] ?? `bogus virtual flag 0x${hex(virtual, 2)}`}`;
  each(METRICS_LENGTH + NODE_ID_LENGTH, printIsNeighbor)(value.from(1), out, field);
}

function printIsNeighbor(entry: Bytes, out: Emitter, field: IsisFields): void {
  field.neighbor(() => {
    out.print`\n\t      IS Neighbor: ${field.isNeighbor(nodeId(entry, METRICS_LENGTH))}`;
    printMetrics(entry, out, field);
  });
}

function printEsNeighbor(entry: Bytes, out: Emitter, field: IsisFields): void {
  field.neighbor(() => {
    out.print`\n\t      ES Neighbor: ${field.esNeighbor(systemId(entry, METRICS_LENGTH))}`;
    printMetrics(entry, out, field);
  });
}

function printMetrics(metrics: Bytes, out: Emitter, field: IsisFields): void {
  out.print`, Default Metric: ${narrowMetric(metrics.u8(0), field.neighborMetric)}`;
  printOptionalMetrics(metrics, out, field, METRIC_INDENT);
}

function printPrefixNeighbors(value: Bytes, out: Emitter, field: IsisFields): boolean | void {
  value.need(0, METRICS_LENGTH);
  printMetrics(value, out.text("\n\t      Metric Block"), field);
  for (let rest = value.from(METRICS_LENGTH); rest.length > 0;) {
    const digits = rest.u8(0), prefix = rest.window(1, digits >> 1);
    if (digits < 2) return refuse(out, `\n\t\tAddress: prefix length ${digits} < 2`);
    if (prefix.length >= rest.length) return cutShort(out);
    out.print`\n\t\tAddress: ${field.neighborPrefix(nsapText(prefix))}/${digits * 4}`;
    rest = rest.from(1 + prefix.length);
  }
}

function wideNeighbors(metricLength: number): ValuePrinter {
  return chain("neighbor", (rest, out, field) => printWideNeighbor(rest, out, field, metricLength));
}

/** Returns what follows the neighbour. */
function printWideNeighbor(data: Bytes, out: Emitter, field: IsisFields, metricLength: number): Bytes | false {
  const lengthAt = NODE_ID_LENGTH + metricLength;
  if (data.length < NODE_ID_LENGTH) return cutShort(out);
  out.print`\n\t      IS Neighbor: ${field.wideNeighbor(nodeId(data, 0))}`;
  if (data.length < lengthAt) return cutShort(out);
  if (metricLength > 0) out.print`, Metric: ${field.wideMetric(data.u24(NODE_ID_LENGTH))}`;
  if (data.length === lengthAt) return cutShort(out);
  const subTlvs = counted(data, lengthAt), following = data.from(lengthAt + 1);
  out.print`, ${subTlvs.length > 0 ? `sub-TLVs present (${subTlvs.length})` : "no sub-TLVs present"}`;
  for (let at = 0; at < subTlvs.length; at += 2 + subTlvs.u8(at + 1)) {
    if (!printLinkSubTlv(subTlvs.from(at), out, field, following.length - at)) break;
  }
  return following.from(subTlvs.length);
}

/** RFC 5307 section 1.4. */
function printRiskGroups(value: Bytes, out: Emitter, field: IsisFields): void {
  out.print`\n\t      IS Neighbor: ${field.srlgSystem(nodeId(value, 0))}`;
  if (value.length < 8) return out.truncated();
  out.print`, Flags: [${value.u8(7) & NUMBERED ? "numbered" : "unnumbered"}]`;
  if (value.length < 12) return out.truncated();
  out.print`\n\t      IPv4 interface address: ${field.srlgLocal(value.ipv4(8))}`;
  if (value.length < RISK_GROUP_HEADER_LENGTH) return out.truncated();
  out.print`\n\t      IPv4 neighbor address: ${field.srlgRemote(value.ipv4(12))}`;
  each(4, (group) => out.print`\n\t      Link-ID: 0x${hex(field.srlg(group.u32(0)), 8)}`)(
    value.from(RISK_GROUP_HEADER_LENGTH),
    out,
    field,
  );
}
