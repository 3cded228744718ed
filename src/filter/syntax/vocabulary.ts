/** The reserved words of pcap-filter(7). */

const words = <const Word extends string>(...list: Word[]): readonly Word[] => list;

// deno-fmt-ignore
export const PROTOCOLS = words(
  "tcp", "udp", "ip", "ip6", "icmp", "icmp6", "arp", "rarp", "link", "sctp", "igmp", "igrp", "pim", "vrrp", "carp",
  "ah", "esp", "radio", "atalk", "aarp", "decnet", "lat", "sca", "moprc", "mopdl", "stp", "ipx", "netbeui",
  "iso", "clnp", "esis", "isis", "l1", "l2", "iih", "lsp", "snp", "csnp", "psnp",
);
export const ID_TYPES = words("host", "net", "port", "portrange");
/** Types that take no direction. */
export const UNDIRECTED_ID_TYPES = words("proto", "protochain", "gateway");
export const WLAN_ADDRESSES = words("addr1", "addr2", "addr3", "addr4", "ra", "ta");
export const ENCAPSULATIONS = words("vlan", "mpls", "pppoes", "geneve", "vxlan");
// deno-fmt-ignore
export const ATM_CIRCUITS = words(
  "metac", "bcc", "oam", "oamf4", "oamf4sc", "oamf4ec", "sc", "ilmic", "connectmsg", "metaconnect",
);
export const ATM_FIELDS = words("vpi", "vci");
export const MTP2_UNITS = words("fisu", "lssu", "msu", "hfisu", "hlssu", "hmsu");
export const MTP3_FIELDS = words("sio", "opc", "dpc", "sls", "hsio", "hopc", "hdpc", "hsls");
export const PF_FIELDS = words("ifname", "rset", "rnr", "srnr", "reason", "action");
/** Primitives of one word. */
export const FLAGS = words("inbound", "outbound", "pppoed", "lane");
// deno-fmt-ignore
const OTHER_WORDS = words(
  "and", "or", "not", "src", "dst", "mask", "len", "less", "greater", "broadcast", "multicast", "byte", "ifindex",
  "llc", "type", "subtype", "dir",
);

export type Protocol = typeof PROTOCOLS[number];
export type IdType = typeof ID_TYPES[number] | typeof UNDIRECTED_ID_TYPES[number];
export type WlanAddress = typeof WLAN_ADDRESSES[number];
export type Encapsulation = typeof ENCAPSULATIONS[number];
export type AtmCircuit = typeof ATM_CIRCUITS[number];
export type AtmField = typeof ATM_FIELDS[number];
export type Mtp2Unit = typeof MTP2_UNITS[number];
export type Mtp3Field = typeof MTP3_FIELDS[number];
export type PfField = typeof PF_FIELDS[number];
export type Flag = typeof FLAGS[number];

// deno-fmt-ignore
const SYNONYMS = {
  ether: "link", fddi: "link", tr: "link", wlan: "link", ppp: "link", slip: "link",
  osi: "iso", "es-is": "esis", "is-is": "isis", length: "len", direction: "dir",
  address1: "addr1", address2: "addr2", address3: "addr3", address4: "addr4",
  on: "ifname", ruleset: "rset", rulenum: "rnr", subrulenum: "srnr", lsu: "lssu", oamf4s: "oamf4sc", oamf4e: "oamf4ec",
};

/** Every spelling of a keyword, with its usual one. Common words come first, so they win ties as suggestions. */
export const KEYWORDS: ReadonlyMap<string, string> = new Map([
  ...[ID_TYPES, OTHER_WORDS, PROTOCOLS, UNDIRECTED_ID_TYPES, ENCAPSULATIONS, FLAGS, WLAN_ADDRESSES]
    .flatMap((group) => group.map((word) => [word, word] as const)),
  ...Object.entries(SYNONYMS),
  ...[PF_FIELDS, ATM_CIRCUITS, ATM_FIELDS, MTP2_UNITS, MTP3_FIELDS]
    .flatMap((group) => group.map((word) => [word, word] as const)),
]);

function numbered(prefix: string, first: number, names: string): [string, number][] {
  return names.split(" ").map((name, index) => [prefix + name, first + index]);
}

/** Words that stand for numbers: field offsets, ICMP types (RFC 792, RFC 4443 and its successors) and TCP flags. */
export const NAMED_NUMBERS: ReadonlyMap<string, number> = new Map([
  ["tcpflags", 13],
  ...numbered("icmp", 0, "type code"),
  ...numbered("icmp6", 0, "type code"),
  ...["fin", "syn", "rst", "push", "ack", "urg", "ece", "cwr"].map((flag, bit) => [`tcp-${flag}`, 1 << bit] as const),
  ["icmp-echoreply", 0],
  ...numbered("icmp-", 3, "unreach sourcequench redirect"),
  ...numbered("icmp-", 8, "echo routeradvert routersolicit timxceed paramprob tstamp tstampreply"),
  ...numbered("icmp-", 15, "ireq ireqreply maskreq maskreply"),
  ...numbered("icmp6-", 1, "destinationunreach packettoobig timeexceeded parameterproblem"),
  ...numbered("icmp6-", 128, "echo echoreply multicastlistenerquery multicastlistenerreportv1 multicastlistenerdone"),
  ...numbered("icmp6-", 133, "routersolicit routeradvert neighborsolicit neighboradvert redirect routerrenum"),
  ...numbered("icmp6-", 139, "nodeinformationquery nodeinformationresponse"),
  ...numbered("icmp6-", 141, "ineighbordiscoverysolicit ineighbordiscoveryadvert multicastlistenerreportv2"),
  ...numbered("icmp6-", 144, "homeagentdiscoveryrequest homeagentdiscoveryreply mobileprefixsolicit"),
  ...numbered("icmp6-", 147, "mobileprefixadvert certpathsolicit certpathadvert"),
  ...numbered("icmp6-", 151, "multicastrouteradvert multicastroutersolicit multicastrouterterm"),
]);
