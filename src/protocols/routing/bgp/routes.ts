/** Routes as the address families encode them: prefixes with labels and distinguishers, route targets and layer 2 VPNs. */

import { Bytes, type Emitter, hexBytes } from "../../../dissect/mod.ts";
import { AddressFamily } from "../../common/address_family.ts";
import { IPV4_BITS, ipv4Prefix, IPV6_BITS, ipv6Prefix, prefixSize } from "../../common/prefix.ts";
import { asNumberText, RD_LENGTH, routeDistinguisherText } from "../../common/route_distinguisher.ts";
import { nsapText } from "../osi/nsap.ts";
import type { BgpFields } from "./fields.ts";

export const PATH_ID_LENGTH = 4;
const LABEL_LENGTH = 3, BOTTOM_OF_STACK = 0x01, NSAP_BITS = 152;
const AS_BITS = 32, TYPE_BITS = 16, TARGET_LENGTH = 8, AS2_TARGET = 0x0002, IPV4_TARGET = 0x0102, AS4_TARGET = 0x0202;
const DISCOVERY_LENGTH = 12, VPLS_LENGTH = 17, LABEL_BLOCK_LENGTH = 15, CIRCUIT_STATUS = 1;

/** Prints one route and gives its size, or says what is wrong with its length. */
export type RoutePrinter = (
  data: Bytes,
  out: Emitter,
  field: BgpFields,
  isWithdrawn: boolean,
) => number | "illegal" | "short";

/**
 * Only the session's OPEN messages say whether prefixes have path identifiers (RFC 7911). They are taken to have them
 * if the list reads well with them and badly without.
 */
export function hasPathIds(list: Bytes, maxBits: number): boolean {
  const readsWell = (idLength: number): boolean => {
    for (let at = 0; at < list.length;) {
      if (at + idLength >= list.length) return false;
      const bits = list.u8(at + idLength);
      at += idLength + 1 + prefixSize(bits);
      if (bits > maxBits || at > list.length || (idLength === 0 && bits === 0 && list.length > 1)) return false;
    }
    return true;
  };
  return list.isComplete && readsWell(PATH_ID_LENGTH) && !readsWell(0);
}

/** RFC 4760, RFC 8277 and RFC 4364. */
export function prefixRoute(afi: number, { hasLabel = false, hasDistinguisher = false }): RoutePrinter {
  const labelLength = hasLabel ? LABEL_LENGTH : 0, prefixAt = 1 + labelLength + (hasDistinguisher ? RD_LENGTH : 0);
  const maxBits = afi === AddressFamily.IPV4 ? IPV4_BITS : afi === AddressFamily.IPV6 ? IPV6_BITS : NSAP_BITS;
  return (data, out, field, isWithdrawn) => {
    const bits = data.u8(0) - 8 * (prefixAt - 1);
    if (bits < 0 || bits > maxBits) return "illegal";
    const size = prefixAt + prefixSize(bits);
    data.need(0, size);
    out.text("\n\t      ");
    if (hasDistinguisher) out.print`RD: ${routeDistinguisherText(data.from(1 + labelLength), out, field.rd)}, `;
    if (afi === AddressFamily.IPV4) {
      out.host((isWithdrawn ? field.unreachPrefix4 : field.reachPrefix4)(ipv4Prefix(data, prefixAt, bits)));
    } else if (afi === AddressFamily.IPV6) {
      out.host((isWithdrawn ? field.unreachPrefix6 : field.reachPrefix6)(ipv6Prefix(data, prefixAt, bits)));
    } else out.print`${field.nsapPrefix(nsapText(Bytes.of(leadingBits(data.from(prefixAt), bits))))}`;
    out.print`/${field.prefixLength(bits)}`;
    if (hasLabel) {
      const entry = data.u24(1);
      out.print`, label:${field.label(entry >> 4)} (${
        entry & BOTTOM_OF_STACK ? "bottom" : "BOGUS: Bottom of Stack NOT set!"
      })`;
    }
    return size;
  };
}

function leadingBits(data: Bytes, bits: number): Uint8Array {
  return Uint8Array.from(
    data.array(0, prefixSize(bits)),
    (byte, index) => byte & 0xff00 >> Math.min(8, bits - 8 * index),
  );
}

/** RFC 4684. */
export const printRouteTarget: RoutePrinter = (data, out, field) => {
  const total = data.u8(0), bits = total - AS_BITS;
  if (total === 0) out.text("\n\t      default route target");
  else if (bits < 0 || bits > 8 * TARGET_LENGTH) {
    out.invalid("\n\t      (illegal prefix length)");
    return data.length;
  } else {
    const sent = leadingBits(data.from(5), bits), target = new Uint8Array(TARGET_LENGTH);
    target.set(sent);
    const digits = hexBytes(sent).replace(/....(?=.)/g, "$& "), name = targetText(Bytes.of(target), out);
    out.print`\n\t      origin AS: ${asNumberText(out, field.originatingAs(data.u32(1)))}, `;
    if (field.prefixLength(bits) === 0) out.text("route-target: 0:0/0");
    else if (bits < TYPE_BITS) out.print`route-target: partial-type: (${digits}/${bits})`;
    else if (name === undefined) {
      out.print`route target: unknown-type(${hexBytes(sent.subarray(0, 2))}) (${digits}/${bits})`;
    } else out.print`route-target: ${field.communityPrefix(name)}/${bits} (${digits})`;
  }
  return 1 + prefixSize(total);
};

function targetText(target: Bytes, out: Emitter): string | undefined {
  const type = target.u16(0);
  if (type === AS2_TARGET) return `${target.u16(2)}:${target.u32(4)}`;
  if (type === IPV4_TARGET) return `${target.ipv4(2)}:${target.u16(6)}`;
  return type === AS4_TARGET ? `${asNumberText(out, target.u32(2))}:${target.u16(6)}` : undefined;
}

/** Auto-discovery (RFC 6074), VPLS (RFC 4761) and the label blocks of RFC 6624's drafts. */
export const printLayer2Route: RoutePrinter = (data, out, field) => {
  const route = data.window(2, data.u16(0)), size = 2 + route.length;
  // tcpdump calls RFC 4761's own form truncated. Fields go on.
  const isVpls = route.length === VPLS_LENGTH && out.recording;
  if (route.length !== DISCOVERY_LENGTH && route.length <= VPLS_LENGTH && !isVpls) return "short";
  route.need(0, route.length);
  out.print`\n\t      RD: ${routeDistinguisherText(route, out, field.rd)}`;
  if (route.length === DISCOVERY_LENGTH) {
    out.print`, BGPNH: ${field.providerEdge(route.ipv4(RD_LENGTH))}`;
    return size;
  }
  out.print`, CE-ID: ${field.customerEdge(route.u16(8))}, Label-Block Offset: ${field.blockOffset(route.u16(10))}`;
  if (isVpls) field.blockSize(route.u16(12));
  out.print`, Label Base ${field.labelBase(route.u24(isVpls ? 14 : 12) >> 4)}`;
  if (!isVpls) printBlockTlvs(route.from(LABEL_BLOCK_LENGTH), out);
  return size;
};

/** Their lengths count bits. */
function printBlockTlvs(data: Bytes, out: Emitter): void {
  for (let rest = data; rest.length >= 3;) {
    const type = rest.u8(0), bits = rest.u16(1), value = rest.window(3, prefixSize(bits));
    if (type === CIRCUIT_STATUS) out.print`\n\t\tcircuit status vector (${type}) length: ${bits}: 0x`;
    else out.print`\n\t\tunknown TLV #${type}, length: ${bits}`;
    rest = rest.from(3 + value.length);
    if (rest.length < 0) out.invalid(" (ran past the end)");
    else if (type === CIRCUIT_STATUS) out.text(hexBytes(value.capturedBytes()));
  }
}
