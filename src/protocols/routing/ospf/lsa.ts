/** The link-state advertisements of OSPF version 2: RFC 2328 appendix A.4, RFC 1584, RFC 3101 and RFC 4915. */

import { bitNames, type Bytes, type Emitter, valueNames } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import type { OspfFields, Printer } from "./fields.ts";
import { OPAQUE_TYPES, printOpaque } from "./opaque.ts";
import { LSA_HEADER_LENGTH, LSA_LENGTH_OFFSET, printLsaOrigin, REQUEST_LENGTH } from "./packet.ts";

const FIRST_OPAQUE = 9, LAST_OPAQUE = 11;
const LINK_LENGTH = 12, ROUTE_LENGTH = 12, TYPE_2 = 0x80, TOPOLOGY_MASK = 0x7f, INFINITE = 0xffffff;

export const OPTIONS = bitNames([
  [0x01, "MultiTopology"],
  [0x02, "External"],
  [0x04, "Multicast"],
  [0x08, "NSSA"],
  [0x10, "LLS"],
  [0x20, "Demand Circuit"],
  [0x40, "Opaque"],
  [0x80, "Up/Down"],
]);
const ROUTER_FLAGS = bitNames([[0x01, "ABR"], [0x02, "ASBR"], [0x04, "Virtual"], [0x08, "Wildcard"], [0x10, "Nt"], [
  0x80,
  "Host",
]]);
const TOPOLOGIES = valueNames({ 0: "default", 1: "multicast", 2: "management" });
/** What a link's ID and data are, by its type. */
const LINK_TYPES: Readonly<Record<number, readonly [id: string, data: string] | undefined>> = {
  1: ["Neighbor Router-ID", "Interface Address"],
  2: ["Neighbor Network-ID", "Interface Address"],
  3: ["Stub Network", "Mask"],
  4: ["Virtual Link: Neighbor Router-ID", "Interface Address"],
};
const VERTEX_TYPES = valueNames({ 1: "Router Router-ID", 2: "Network Designated Router" });

const KINDS: Readonly<Record<number, readonly [name: string, print?: Printer] | undefined>> = {
  1: ["Router", printRouter],
  2: ["Network", printNetwork],
  3: ["Summary", printSummary],
  4: ["ASBR Summary", (body, out, field) => printSummaryMetrics(body.from(4), out, field)],
  5: ["External", printExternal],
  6: ["Multicast Group", printGroupMembers],
  7: ["NSSA", printExternal],
  9: ["Link Local Opaque"],
  10: ["Area Local Opaque"],
  11: ["Domain Wide Opaque"],
};

function isOpaque(type: number): boolean {
  return type >= FIRST_OPAQUE && type <= LAST_OPAQUE;
}

/** `colon` is the punctuation of the opaque type and ID, which differs in requests. */
function printIdentity(
  id: Bytes,
  out: Emitter,
  field: OspfFields,
  { type, colon }: { type: number; colon: string },
): void {
  out.print`${KINDS[field.lsa(type)]?.[0] ?? "unknown"} LSA (${type}), `;
  if (!isOpaque(type)) return out.print`LSA-ID: ${field.lsaId(id.ipv4(0))}`;
  const opaqueType = field.lsidOpaqueType(id.u8(0));
  out.print`Opaque-Type${colon} ${OPAQUE_TYPES.name(opaqueType)} LSA (${opaqueType}), Opaque-ID${colon} ${
    field.opaqueId(id.u24(1))
  }`;
}

export function printRequest(request: Bytes, out: Emitter, field: OspfFields): void {
  request.need(0, REQUEST_LENGTH);
  out.print`\n\t  Advertising Router: ${field.advrouter(request.ipv4(8))}, `;
  printIdentity(request.from(4), out, field, { type: request.u32(0), colon: ":" });
}

/** Returns the advertisement's length, unless that is impossible. */
export function printLsaHeader(lsa: Bytes, out: Emitter, field: OspfFields): number | undefined {
  const length = lsa.u16(LSA_LENGTH_OFFSET);
  if (length < LSA_HEADER_LENGTH) {
    return void out.invalid(`\n\t    Bogus length ${length} < header (${LSA_HEADER_LENGTH})`);
  }
  printLsaOrigin(lsa, out, field);
  printIdentity(lsa.from(4), out.text("\n\t    "), field, { type: lsa.u8(3), colon: "" });
  out.print`\n\t    Options: [${OPTIONS.list(field.options(lsa.u8(2)))}]`;
  return length;
}

/** Like {@link printLsaHeader}, with the body. */
export function printLsa(lsa: Bytes, out: Emitter, field: OspfFields): number | undefined {
  const length = printLsaHeader(lsa, out, field);
  if (length === undefined) return;
  const type = lsa.u8(3), body = lsa.window(LSA_HEADER_LENGTH, length - LSA_HEADER_LENGTH);
  const sound = isOpaque(type) ? printOpaque(body, out, field, lsa.u8(4)) : KINDS[type]?.[1]?.(body, out, field);
  if (sound !== false && out.verbosity > 1) out.hexDump(body, "\n\t    ");
  return length;
}

function printRouter(body: Bytes, out: Emitter, field: OspfFields): boolean | void {
  out.print`\n\t    Router LSA Options: [${ROUTER_FLAGS.list(field.routerFlags(body.u8(0)))}]`;
  body.need(4, LINK_LENGTH);
  for (let remaining = body.u16(2), at = 4; remaining > 0; remaining--, at += LINK_LENGTH + 4 * body.u8(at + 9)) {
    if (field.link(() => printLink(body.from(at), out, field)) === false) return false;
  }
}

function printLink(link: Bytes, out: Emitter, field: OspfFields): boolean | void {
  link.need(0, LINK_LENGTH);
  const type = field.linkType(link.u8(8)), names = LINK_TYPES[type];
  if (names === undefined) return refuse(out, `\n\t      Unknown Router Link Type (${type})`);
  out.print`\n\t      ${names[0]}: ${field.linkId(link.ipv4(0))}, ${names[1]}: ${field.linkData(link.ipv4(4))}`;
  out.print`\n\t\t${topologyText(0)}, metric ${field.linkMetric(link.u16(10))}`;
  for (let at = LINK_LENGTH; at < LINK_LENGTH + 4 * link.u8(9); at += 4) {
    out.print`\n\t\t${topologyText(field.topology(link.u8(at)))}, metric ${field.metric(link.u16(at + 2))}`;
  }
}

function topologyText(topology: number): string {
  return `topology ${TOPOLOGIES.name(topology)} (${topology})`;
}

function printNetwork(body: Bytes, out: Emitter, field: OspfFields): void {
  out.print`\n\t    Mask ${field.netmask(body.ipv4(0))}\n\t    Connected Routers:`;
  for (let at = 4; at < body.length; at += 4) out.print`\n\t      ${field.attachedRouter(body.ipv4(at))}`;
}

function printSummary(body: Bytes, out: Emitter, field: OspfFields): void {
  body.need(0, 8);
  out.print`\n\t    Mask ${field.summaryMask(body.ipv4(0))}`;
  printSummaryMetrics(body.from(4), out, field);
}

function printSummaryMetrics(list: Bytes, out: Emitter, field: OspfFields): void {
  for (let at = 0; at < list.length; at += 4) {
    out.print`\n\t\t${topologyText(field.topology(list.u8(at) & TOPOLOGY_MASK))} metric ${
      field.metric(list.u24(at + 1))
    }`;
  }
}

function printExternal(body: Bytes, out: Emitter, field: OspfFields): void {
  out.print`\n\t    Mask ${field.externalMask(body.ipv4(0))}`;
  for (let route = body.from(4); route.length > 0; route = route.from(ROUTE_LENGTH)) {
    const metric = field.metric(route.u24(1)), bits = route.u8(0);
    out.print`\n\t\t${topologyText(field.topology(bits & TOPOLOGY_MASK))}, type ${
      field.isType2((bits & TYPE_2) !== 0) ? 2 : 1
    }`;
    out.print`, metric ${metric === INFINITE ? "infinite" : metric}`;
    if (field.forwarder(route.ipv4(4)).bits !== 0) out.print`, forward ${route.ipv4(4)}`;
    if (field.tag(route.u32(8)) !== 0) out.print`, tag ${route.ipv4(8)}`;
  }
}

function printGroupMembers(body: Bytes, out: Emitter, field: OspfFields): void {
  for (let at = 0; at < body.length; at += 8) {
    const type = body.u32(at), vertex = field.vertex(body.ipv4(at + 4));
    if (VERTEX_TYPES.has(type)) out.print`\n\t    ${VERTEX_TYPES.name(type)} ${vertex}`;
    else out.print`\n\t    unknown VertexType (${type})`;
  }
}
