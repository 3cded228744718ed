/** Tests of what a link layer carries. */

import { Refusal } from "../error.ts";
import { and, anyBitSet, compare, type Condition, equals, load, maskedEquals, not, or } from "../graph/terms.ts";
import { ETHERNET, EtherType, Sap } from "../numbers.ts";
import { bytesOfWord } from "../../text/addresses.ts";
import { bytesEqual, named, requireFeature, unsupported } from "./checks.ts";
import type { Layers, ProtocolScheme } from "./layers.ts";

/** The names that `ether proto` takes. All but `loopback` are also primitives. */
// deno-fmt-ignore
export const LINK_PROTOCOLS = {
  ip: EtherType.IP, ip6: EtherType.IP6, arp: EtherType.ARP, rarp: EtherType.RARP, atalk: EtherType.ATALK,
  aarp: EtherType.AARP, decnet: EtherType.DECNET, lat: EtherType.LAT, sca: EtherType.SCA, moprc: EtherType.MOPRC,
  mopdl: EtherType.MOPDL, loopback: EtherType.LOOPBACK, iso: Sap.ISO, stp: Sap.STP, ipx: Sap.IPX, netbeui: Sap.NETBEUI,
} as const;

const SNAP_PREFIX = [0xaa, 0xaa, 0x03];
const APPLE_OUI = [0x08, 0x00, 0x07];
const ZERO_OUI = [0, 0, 0];
/** NetWare's raw 802.3 frames begin with this in place of an 802.2 header. */
const RAW_IPX_CHECKSUM = 0xffff;
/** In a cooked header's protocol field. */
const COOKED_RAW_802_3 = 1;
const COOKED_802_2 = 4;
/** These are recognised by both the destination and the source SAP. */
const PAIRED_SAPS: readonly number[] = [Sap.IP, Sap.ISO, Sap.NETBEUI];

const isSap = (protocol: number) => protocol <= ETHERNET.MAX_PAYLOAD;

function hasSnap({ payload }: Layers, etherType: number): Condition {
  const oui = etherType === EtherType.ATALK ? APPLE_OUI : ZERO_OUI;
  return bytesEqual(payload, [...SNAP_PREFIX, ...oui, ...bytesOfWord(etherType).slice(2)]);
}

function hasSap({ payload }: Layers, sap: number): Condition {
  return PAIRED_SAPS.includes(sap) ? bytesEqual(payload, [sap, sap]) : equals(load(1, payload), sap);
}

/** For headers that have either an EtherType or a sign that an 802.2 header follows. */
function etherTypeOrLlc(layers: Layers, protocol: number, hasLlc: Condition, isRawIpx: Condition): Condition {
  const type = load(2, layers.type);
  if (protocol === Sap.IPX) {
    const overLlc = and(hasLlc, or(hasSap(layers, protocol), hasSnap(layers, EtherType.IPX)));
    return or(equals(type, EtherType.IPX), isRawIpx, overLlc);
  }
  if (isSap(protocol)) return and(hasLlc, hasSap(layers, protocol));
  const mayUseSnap = protocol === EtherType.ATALK || protocol === EtherType.AARP;
  return or(equals(type, protocol), and(mayUseSnap, hasLlc, hasSnap(layers, protocol)));
}

const hasLengthField = (layers: Layers) => compare(load(2, layers.type), "<=", ETHERNET.MAX_PAYLOAD);
const hasRawIpxChecksum = (layers: Layers) => equals(load(2, layers.payload), RAW_IPX_CHECKSUM);

function carriesByScheme(layers: Layers, scheme: ProtocolScheme, protocol: number): Condition {
  const type = load(scheme.kind === "field" ? scheme.size : 2, layers.type);
  switch (scheme.kind) {
    case "ethernet":
      return etherTypeOrLlc(
        layers,
        protocol,
        hasLengthField(layers),
        and(hasLengthField(layers), hasRawIpxChecksum(layers)),
      );
    case "cooked":
      return etherTypeOrLlc(layers, protocol, equals(type, COOKED_802_2), equals(type, COOKED_RAW_802_3));
    case "llc":
      if (isSap(protocol)) return hasSap(layers, protocol);
      return protocol === EtherType.ATALK ? hasSnap(layers, protocol) : equals(type, protocol);
    case "field":
      return maskedEquals(
        type,
        scheme.mask ?? ~0,
        ...scheme.codes[protocol] ?? (scheme.others === "same" ? [protocol] : []),
      );
    case "only":
      return protocol === scheme.protocol;
    case "any":
      return true;
  }
}

/** Whether the MPLS label just before the network layer is the last of its stack. */
export function isBottomOfStack({ network }: Layers): Condition {
  return anyBitSet(load(1, network, -2), 1);
}

/** MPLS does not name its payload, so the IP version has to tell. */
function carriesOverMpls(layers: Layers, protocol: number): Condition {
  if (protocol !== EtherType.IP && protocol !== EtherType.IP6) {
    throw new Refusal("only IPv4 and IPv6 can follow 'mpls'");
  }
  const version = protocol === EtherType.IP ? 0x40 : 0x60;
  return and(isBottomOfStack(layers), maskedEquals(load(1, layers.network), 0xf0, version));
}

/** Whether the link layer carries a protocol, given as an EtherType or an 802.2 SAP. */
export function carries(layers: Layers, protocol: number): Condition {
  if (layers.labelled) return carriesOverMpls(layers, protocol);
  if (layers.scheme === undefined) throw unsupported("filtering by protocol", layers);
  return and(layers.hasProtocol ?? true, carriesByScheme(layers, layers.scheme, protocol));
}

const LLC_CONTROL = 2;
const supervisory = (code: number) => [0x0f, code] as const;
/** The mask leaves out the poll/final bit. */
const unnumbered = (code: number) => [0xef, code] as const;
/** The mask and value of each kind of 802.2 control field. */
// deno-fmt-ignore
const LLC_TYPES: Readonly<Record<string, readonly [mask: number, value: number]>> = {
  i: [0x01, 0x00], s: [0x03, 0x01], u: [0x03, 0x03],
  rr: supervisory(0x01), rnr: supervisory(0x05), rej: supervisory(0x09),
  ui: unnumbered(0x03), ua: unnumbered(0x63), disc: unnumbered(0x43), dm: unnumbered(0x0f),
  sabme: unnumbered(0x6f), test: unnumbered(0xe3), xid: unnumbered(0xaf), frmr: unnumbered(0x87),
};

export function llcFrame(layers: Layers, type?: string): Condition {
  requireFeature(layers, "llc");
  const present = layers.scheme?.kind === "ethernet"
    ? and(hasLengthField(layers), not(hasRawIpxChecksum(layers)))
    : layers.hasProtocol ?? true;
  if (type === undefined) return present;
  return and(
    present,
    maskedEquals(load(1, layers.payload, LLC_CONTROL), ...named(LLC_TYPES, "LLC type", type.toLowerCase())),
  );
}
