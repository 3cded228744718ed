/** Guesses what someone meant by a word that does not belong where it stands. */

import { didYouMean } from "../../text/suggest.ts";
import { KEYWORDS, NAMED_NUMBERS } from "./vocabulary.ts";

/** Wireshark's display filter fields, and other tools' words, as capture filters say them. */
const TRANSLATIONS: ReadonlyMap<string, string> = new Map(Object.entries({
  ...Object.fromEntries(["tcp", "udp", "sctp"].flatMap((transport) => [
    [`${transport}.port`, `${transport} port`],
    [`${transport}.srcport`, `${transport} src port`],
    [`${transport}.dstport`, `${transport} dst port`],
  ])),
  ...Object.fromEntries([["ip", "ip"], ["ipv6", "ip6"], ["eth", "ether"]].flatMap(([field, protocol]) => [
    [`${field}.addr`, `${protocol} host`],
    [`${field}.src`, `${protocol} src`],
    [`${field}.dst`, `${protocol} dst`],
  ])),
  "ip.proto": "ip proto",
  "eth.type": "ether proto",
  "vlan.id": "vlan",
  ipv4: "ip",
  ipv6: "ip6",
  icmpv6: "icmp6",
  dns: "port 53",
  http: "tcp port 80",
  https: "port 443",
  ssh: "tcp port 22",
  dhcp: "udp port 67 or 68",
  ntp: "udp port 123",
}));

/** Advice on an unknown word, given the text that follows it. */
export function adviceOnWord(word: string, following = ""): string | undefined {
  const translation = TRANSLATIONS.get(word);
  if (translation !== undefined) {
    const [, value] = /^\s*(?:==?|eq\b)\s*([\w.:/]{1,50})/.exec(following) ?? [];
    return `did you mean '${value === undefined ? translation : `${translation} ${value}`}'?`;
  }
  if (/^(\d+|len)-(\d+|len)$/.test(word)) {
    return `to subtract, put spaces around the minus sign; for a range of ports, write 'portrange ${word}'`;
  }
  const [prefix, field] = word.split(".");
  if (field && KEYWORDS.has(prefix)) return "this looks like a display filter field, which capture filters do not have";
  return didYouMean(word, [...KEYWORDS.keys(), ...NAMED_NUMBERS.keys()]);
}
