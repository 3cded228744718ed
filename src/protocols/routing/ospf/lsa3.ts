/** The link-state advertisements of OSPF version 3: RFC 5340 appendix A.4. */

import {
  bitNames,
  type Bytes,
  type Emitter,
  hex,
  type Ipv4Address,
  TRUNCATED,
  valueNames,
} from "../../../dissect/mod.ts";
import { IPV6_BITS, IPV6_LENGTH, ipv6Prefix } from "../../common/prefix.ts";
import { alignedTo } from "../../common/tlv.ts";
import type { OspfFields, Printer } from "./fields.ts";
import { printGrace } from "./opaque.ts";
import { LSA_HEADER_LENGTH, printLsaOrigin } from "./packet.ts";
import { printTrafficEngineering } from "./traffic_engineering.ts";

const FUNCTION_MASK = 0x1fff, SCOPE_SHIFT = 13, TRANSITIVE = 0x8000, LINK_LENGTH = 16;
const FORWARDING = 0x02, TAGGED = 0x01;

const OPTIONS = bitNames([
  [0x001, "V6"],
  [0x002, "External"],
  [0x004, "Deprecated"],
  [0x008, "NSSA"],
  [0x010, "Router"],
  [0x020, "Demand Circuit"],
  [0x100, "AFs Support"],
  [0x200, "LLS"],
  [0x400, "Authentication Trailer"],
]);
const SCOPES = ["Link Local", "Area Local", "Domain Wide", "Unknown"];
const ROUTER_FLAGS = bitNames([
  [0x01, "ABR"],
  [0x02, "External"],
  [0x04, "Virtual-Link Endpoint"],
  [0x08, "Deprecated"],
  [0x10, "NSSA Translator"],
]);
const EXTERNAL_FLAGS = bitNames([[0x80, "External Type 2"], [FORWARDING, "Forwarding"], [TAGGED, "Tag"]]);
const PREFIX_OPTIONS = bitNames([
  [0x01, "No Unicast"],
  [0x02, "Local address"],
  [0x04, "Deprecated"],
  [0x08, "Propagate"],
  [0x10, "Down"],
  [0x20, "N-bit"],
]);
const LINK_TYPES = valueNames({
  1: "Neighbor Router-ID",
  2: "Neighbor Network-ID",
  4: "Virtual Link: Neighbor Router-ID",
});
const FUNCTIONS = valueNames({
  1: "Router",
  2: "Network",
  3: "Inter-Area Prefix",
  4: "Inter-Area Router",
  5: "External",
  6: "Deprecated",
  7: "NSSA",
  8: "Link",
  9: "Intra-Area Prefix",
  10: "Intra-Area TE",
  11: "Grace",
  12: "Router Information",
  13: "Inter-AS-TE",
  14: "Layer 1 VPN",
});

/** By function and scope together. */
const BODIES: Readonly<Record<number, Printer | undefined>> = {
  0x2001: printRouter,
  0x2002: printNetwork,
  0x2003: printInterAreaPrefix,
  0x4005: printExternal,
  0x0008: printLinkLocal,
  0x2009: printIntraAreaPrefixes,
  0x000a: printTrafficEngineering,
  0x000b: printGrace,
};

/** The options in the last three of `word`'s four bytes. */
export function optionsText(word: Bytes, field: OspfFields): string {
  return `Options [${OPTIONS.list(field.options3(word.u24(1)))}]`;
}

export function printIdentity(out: Emitter, type: number, id: Ipv4Address): void {
  out.print`\n\t    ${FUNCTIONS.name(type & FUNCTION_MASK)} LSA (${type & FUNCTION_MASK}), ${
    SCOPES[type >> SCOPE_SHIFT & 3]
  } Scope`;
  out.print`${type & TRANSITIVE ? ", transitive" : ""}, LSA-ID ${id}`;
}

/** Returns the advertisement's length. */
export function printLsaHeader(lsa: Bytes, out: Emitter, field: OspfFields): number {
  if (lsa.length < LSA_HEADER_LENGTH) throw TRUNCATED;
  const length = printLsaOrigin(lsa, out, field);
  printIdentity(out, field.lsa3(lsa.u16(2)), field.lsaId(lsa.ipv4(4)));
  return length;
}

/** Like {@link printLsaHeader}, with the body. */
export function printLsa(lsa: Bytes, out: Emitter, field: OspfFields): number {
  const length = printLsaHeader(lsa, out, field), print = BODIES[lsa.u16(2)];
  if (length < LSA_HEADER_LENGTH || length > lsa.length) throw TRUNCATED;
  const body = lsa.slice(LSA_HEADER_LENGTH, length - LSA_HEADER_LENGTH);
  if (print === undefined) out.hexDump(body, "\n\t      ");
  else if (print(body, out, field) === false) throw TRUNCATED;
  return length;
}

function printLeadingOptions(body: Bytes, out: Emitter, field: OspfFields): void {
  out.print`\n\t      ${optionsText(body, field)}`;
}

function printRouter(body: Bytes, out: Emitter, field: OspfFields): void {
  printLeadingOptions(body, out, field);
  out.print`, RLA-Flags [${ROUTER_FLAGS.list(field.routerFlags3(body.u8(0)))}]`;
  for (let link = body.from(4); link.length > 0; link = link.from(LINK_LENGTH)) {
    link.need(0, LINK_LENGTH);
    const type = link.u8(0);
    if (!LINK_TYPES.has(type)) return out.invalid(`\n\t      Unknown Router Links Type 0x${hex(type, 2)}`);
    field.link(() => {
      field.interfaceId(link.u32(4));
      field.neighborInterface(link.u32(8));
      out.print`\n\t      ${LINK_TYPES.name(field.linkType3(type))} ${field.neighborRouter(link.ipv4(12))}`;
      out.print`\n\t      Neighbor Interface-ID ${link.ipv4(8)}, Interface ${link.ipv4(4)}, metric ${
        field.metric(link.u16(2))
      }`;
    });
  }
}

function printNetwork(body: Bytes, out: Emitter, field: OspfFields): void {
  printLeadingOptions(body, out, field);
  out.text("\n\t      Connected Routers:");
  for (let at = 4; at < body.length; at += 4) out.print`\n\t\t${field.attachedRouter3(body.ipv4(at))}`;
}

function printInterAreaPrefix(body: Bytes, out: Emitter, field: OspfFields): void {
  out.print`, metric ${field.metric(body.u24(1))}`;
  for (let rest = body.from(4); rest.length > 0;) rest = printPrefix(rest, out, field);
}

function printExternal(body: Bytes, out: Emitter, field: OspfFields): void {
  const metric = field.metric(body.u24(1)), flags = field.externalFlags(body.u8(0));
  out.print`\n\t     Flags [${EXTERNAL_FLAGS.list(flags)}] metric ${metric}`;
  let rest = printPrefix(body.from(4), out, field);
  if (flags & FORWARDING) {
    out.print` forward ${field.forwarder3(rest.ipv6(0))}`;
    rest = rest.from(IPV6_LENGTH);
  }
  if (flags & TAGGED) {
    field.tag3(rest.u32(0));
    out.print` tag ${rest.ipv4(0)}`;
    rest = rest.from(4);
  }
  // tcpdump looks only at the first byte of the referenced type.
  if (body.u8(6) !== 0) out.print` RefLSID: ${field.referencedId(rest.ipv4(0))}`;
}

function printLinkLocal(body: Bytes, out: Emitter, field: OspfFields): void {
  printLeadingOptions(body, out, field);
  const count = field.prefixCount(body.u32(20));
  out.print`\n\t      Priority ${field.linkPriority(body.u8(0))}, Link-local address ${
    field.linkLocal(body.ipv6(4))
  }, Prefixes ${count}:`;
  printPrefixes(body.from(24), out, field, count);
}

function printIntraAreaPrefixes(body: Bytes, out: Emitter, field: OspfFields): void {
  body.need(0, 12);
  printIdentity(out, field.referencedType(body.u16(2)), field.referencedId(body.ipv4(4)));
  const count = field.prefixCount(body.u16(0));
  out.print`\n\t      Prefixes ${count}:`;
  printPrefixes(body.from(12), out, field, count);
}

function printPrefixes(list: Bytes, out: Emitter, field: OspfFields, count: number): void {
  for (let index = 0, rest = list; index < count; index++) rest = printPrefix(rest, out, field);
}

/** Returns what follows the prefix. */
function printPrefix(data: Bytes, out: Emitter, field: OspfFields): Bytes {
  const metric = data.u16(2),
    bits = field.prefixLength(data.u8(0)),
    options = field.prefixOptions(data.u8(1)),
    sentBits = alignedTo(32, bits);
  if (bits > IPV6_BITS) {
    out.invalid(` bogus prefixlen /${bits}`);
    throw TRUNCATED;
  }
  out.print`\n\t\t${field.prefix(ipv6Prefix(data, 4, sentBits))}/${bits}`;
  if (options !== 0) out.print`, Options [${PREFIX_OPTIONS.list(options)}]`;
  out.print`, metric ${field.metric(metric)}`;
  return data.from(4 + sentBits / 8);
}
