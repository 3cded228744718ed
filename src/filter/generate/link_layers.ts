/** Each link type that filters understand, as data. Header layouts are from the tcpdump.org registry of link types. */

import { linkTypeDescription, type LinkTypeName, linkTypeName } from "../../packet/link_types.ts";
import { binary, equals, load, maskedEquals, not, past, type Place, START } from "../graph/terms.ts";
import { ETHERNET, EtherType, PACKET_OUTGOING, Sap } from "../numbers.ts";
import { bytesOfWord, wordOfBytes } from "../../text/addresses.ts";
import { ATM_CARRIES_LLC } from "./atm.ts";
import type { Layers, ProtocolScheme } from "./layers.ts";
import { isDataFrame } from "./wlan.ts";
import { AVS, type Framing, NO_RADIO_HEADER, PPI, PRISM, RADIOTAP } from "./wlan_framing.ts";

type Description = Omit<Layers, "name">;
type Codes = Record<number, readonly number[]>;

const { IP, IP6 } = EtherType;
const LLC_LENGTH = 3;
const SNAP_TYPE = 6;
const SNAP_LENGTH = 8;

const at = (offset: number): Place => ({ offset });

/** A header with a protocol field at `type`, directly followed by the network layer. */
function plain(scheme: ProtocolScheme | undefined, type: number, length: number, header = START): Description {
  const network = past(header, length);
  return { scheme, features: [], header, type: past(header, type), payload: network, network, osi: network };
}

const closedField = (size: 1 | 2 | 4, codes: Codes, mask?: number): ProtocolScheme => (
  { kind: "field", size, mask, codes, others: "never" }
);
const openField = (codes: Codes = {}): ProtocolScheme => ({ kind: "field", size: 2, codes, others: "same" });

export function ethernet(header: Place): Description {
  const base = plain({ kind: "ethernet" }, ETHERNET.TYPE, ETHERNET.HEADER_LENGTH, header);
  const addressing = { kind: "mac", destination: 0, source: 6 } as const;
  return { ...base, osi: past(base.payload, LLC_LENGTH), addressing, features: ["vlan", "mpls", "llc"] };
}

function llc(payload: Place): Description {
  const places = {
    type: past(payload, SNAP_TYPE),
    network: past(payload, SNAP_LENGTH),
    osi: past(payload, LLC_LENGTH),
  };
  return { scheme: { kind: "llc" }, features: ["llc"], header: START, payload, ...places };
}

function llcWithAddresses(destination: number, source: number, length: number): Description {
  return { ...llc(at(length)), addressing: { kind: "mac", destination, source } };
}

function wlan({ header, payload, wellFormed }: Framing, features: Layers["features"]): Description {
  return {
    ...llc(payload),
    header,
    wellFormed,
    features,
    addressing: { kind: "wlan" },
    hasProtocol: isDataFrame(header),
  };
}

const PPP_CODES: Codes = {
  [IP]: [0x21],
  [Sap.ISO]: [0x23],
  [EtherType.XNS]: [0x25],
  [EtherType.DECNET]: [0x27],
  [EtherType.ATALK]: [0x29],
  [Sap.IPX]: [0x2b],
  [Sap.STP]: [0x31],
  [IP6]: [0x57],
};
/** IPv4, and TCP/IP with Van Jacobson's header compression. */
const PPP_ANY_IP = [0x21, 0x2d, 0x2f];
const PPP_MPLS = 0x0281;

export function ppp(type: number, header = START): Description {
  return { ...plain(openField(PPP_CODES), type, type + 2, header), features: ["mpls"], mplsProtocol: PPP_MPLS };
}

/** The address families of BSD loopback headers. For IPv6, macOS, FreeBSD and the other BSDs each have their own. */
function loopback(length: number, bigEndian: boolean): Description {
  const inOrder = (family: number) => bigEndian ? family : wordOfBytes(bytesOfWord(family).reverse());
  return plain(closedField(4, { [IP]: [2].map(inOrder), [IP6]: [24, 28, 30].map(inOrder) }), 0, length);
}

function arcnet(type: number): Description {
  const { ARP, RARP, ATALK } = EtherType;
  const codes = { [IP]: [0xd4, 0xf0], [IP6]: [0xc4], [ARP]: [0xd5, 0xf1], [RARP]: [0xd6], [ATALK]: [0xdd] };
  return { ...plain(closedField(1, codes), type, type + 4), addressing: { kind: "arcnet" } };
}

/** A field with a code for each direction. Where one code is left out, it is every value but the other. */
function directions(size: 1 | 2, offset: number, codes: { inbound?: number; outbound?: number }): Partial<Layers> {
  const is = (code?: number) => code === undefined ? undefined : equals(load(size, at(offset)), code);
  const [inbound, outbound] = [is(codes.inbound), is(codes.outbound)];
  return { inbound: inbound ?? not(outbound!), outbound: outbound ?? not(inbound!) };
}

/** A link whose frames begin with a magic number, and whose protocols libpcap does not tell apart. */
function opaque(mask: number, magic: number, network: number, osi: number): Description {
  return {
    ...plain({ kind: "any" }, 0, network),
    osi: at(osi),
    hasProtocol: maskedEquals(load(4, START), mask, magic),
  };
}

/** libpcap's offset for a network layer that it cannot find. Reading there rejects the packet. */
const NOWHERE = -2;

function juniper(network = NOWHERE, osi = NOWHERE): Description {
  const flags = load(1, at(3));
  const direction = { inbound: maskedEquals(flags, 1, 1), outbound: maskedEquals(flags, 1, 0) };
  return { ...opaque(0xffffff00, 0x4d474300, network, osi), ...direction };
}

function pflog(): Description {
  const network = { base: binary("&", binary("+", load(1, START), 3), ~3), offset: 0 };
  const base = plain(closedField(1, { [IP]: [2], [IP6]: [10] }), 1, 0);
  return {
    ...base,
    payload: network,
    network,
    osi: network,
    features: ["pf"],
    ...directions(1, 60, { inbound: 1, outbound: 2 }),
  };
}

const IP_VERSION = closedField(1, { [IP]: [0x40], [IP6]: [0x60] }, 0xf0);
/** An unnumbered-information control byte, then an NLPID. */
const FRAME_RELAY = closedField(2, { [IP]: [0x03cc], [IP6]: [0x038e], [Sap.ISO]: [0x0381, 0x0382, 0x0383] });
const UNKNOWN = plain(undefined, 0, 0);

const LINK_LAYERS: Partial<Record<LinkTypeName, (bigEndian: boolean) => Description>> = {
  EN10MB: () => ethernet(START),
  NETANALYZER: () => ({ ...ethernet(at(4)), features: ["vlan", "mpls"] }),
  NETANALYZER_TRANSPARENT: () => ({ ...ethernet(at(12)), features: ["vlan", "mpls"] }),
  LINUX_SLL: () => ({ ...plain({ kind: "cooked" }, 14, 16), ...directions(2, 0, { outbound: PACKET_OUTGOING }) }),
  LINUX_SLL2: () => ({
    ...plain(openField(), 0, 20),
    ...directions(1, 10, { outbound: PACKET_OUTGOING }),
    interfaceIndex: load(4, at(4)),
  }),

  NULL: (bigEndian) => loopback(4, bigEndian),
  ENC: (bigEndian) => loopback(12, bigEndian),
  LOOP: () => loopback(4, true),
  PFLOG: pflog,
  IPNET: () => ({
    ...plain(closedField(1, { [IP]: [2], [IP6]: [26] }), 1, 24),
    ...directions(2, 2, { inbound: 2, outbound: 1 }),
  }),

  RAW: () => plain(IP_VERSION, 0, 0),
  IPV4: () => plain({ kind: "only", protocol: IP }, 0, 0),
  IPV6: () => plain({ kind: "only", protocol: IP6 }, 0, 0),
  LTALK: () => plain({ kind: "only", protocol: EtherType.ATALK }, 0, 0),
  SLIP: () => ({ ...plain(IP_VERSION, 0, 16), ...directions(1, 0, { inbound: 0 }) }),
  SLIP_BSDOS: () => plain(IP_VERSION, 0, 24),

  PPP: () => ppp(2),
  PPP_SERIAL: () => ({ ...ppp(2), features: [] }),
  PPP_PPPD: () => ({ ...ppp(2), features: [], ...directions(1, 0, { inbound: 0, outbound: 1 }) }),
  PPP_ETHER: () => ({ ...ppp(6), features: [] }),
  PPP_BSDOS: () => plain(openField({ ...PPP_CODES, [IP]: PPP_ANY_IP }), 5, 24),
  C_HDLC: () => ({ ...plain(openField({ [Sap.ISO]: [0xfefe] }), 2, 4), features: ["mpls"], nlpidPadding: 1 }),
  FRELAY: () => ({ ...plain(FRAME_RELAY, 2, 0), typeIsNlpid: true }),

  FDDI: () => llcWithAddresses(1, 7, 13),
  IEEE802: () => llcWithAddresses(2, 8, 14),
  IP_OVER_FC: () => ({ ...llcWithAddresses(2, 10, 16), features: [] }),
  ATM_RFC1483: () => llc(START),
  ATM_CLIP: () => ({ ...llc(START), features: [] }),
  SUNATM: () => ({ ...llc(at(4)), features: ["llc", "atm"], hasProtocol: ATM_CARRIES_LLC }),

  IEEE802_11: () => wlan(NO_RADIO_HEADER, ["llc", "vlan", "wlan type"]),
  IEEE802_11_RADIO: () => wlan(RADIOTAP, ["llc", "vlan", "wlan type", "radio"]),
  IEEE802_11_RADIO_AVS: () => wlan(AVS, ["llc", "vlan", "wlan type", "radio"]),
  PRISM_HEADER: () => wlan(PRISM, ["llc", "vlan", "wlan type", "radio"]),
  PPI: () => wlan(PPI, ["llc"]),

  ARCNET: () => arcnet(2),
  ARCNET_LINUX: () => arcnet(4),
  APPLE_IP_OVER_IEEE1394: () => plain(openField(), 16, 18),
  SYMANTEC_FIREWALL: () => plain(openField(), 6, 44),
  BACNET_MS_TP: () => opaque(0xffff0000, 0x55ff0000, NOWHERE, NOWHERE),

  MTP2: () => ({ ...UNKNOWN, mtp2: START }),
  MTP2_WITH_PHDR: () => ({ ...UNKNOWN, mtp2: at(4) }),
  ERF: () => ({ ...UNKNOWN, mtp2: at(20) }),

  JUNIPER_MLPPP: () => juniper(4, 3),
  JUNIPER_MLFR: () => juniper(4, 3),
  JUNIPER_MFR: () => juniper(4, 3),
  JUNIPER_PPP: () => juniper(4, 3),
  JUNIPER_FRELAY: () => juniper(4, 3),
  JUNIPER_CHDLC: () => juniper(4, 3),
  JUNIPER_ATM1: () => juniper(4, 14),
  JUNIPER_ATM2: () => juniper(8, 18),
  JUNIPER_GGSN: () => juniper(12, 11),
  JUNIPER_MONITOR: () => juniper(12, 11),
  JUNIPER_ETHER: () => juniper(32, 35),
  JUNIPER_PPPOE: () => juniper(32, 35),
  JUNIPER_PPPOE_ATM: () => juniper(6, 5),
  JUNIPER_ES: () => juniper(),
  JUNIPER_SERVICES: () => juniper(),
  JUNIPER_VP: () => juniper(),
  JUNIPER_ISM: () => juniper(),
  JUNIPER_ST: () => juniper(),
  JUNIPER_VS: () => juniper(),
  JUNIPER_SRX_E2E: () => juniper(),
  JUNIPER_FIBRECHANNEL: () => juniper(),
  JUNIPER_ATM_CEMIC: () => juniper(),
};

/** On a link type that is not described here, `link[...]` and `len` still work. */
export function layersOf(linkType: number, bigEndian: boolean): Layers {
  const description = LINK_LAYERS[linkTypeName(linkType) as LinkTypeName]?.(bigEndian) ?? UNKNOWN;
  return { ...description, name: linkTypeDescription(linkType) ?? `link type ${linkType}` };
}
