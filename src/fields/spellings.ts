/** Other ways to write a field's name: those that are accepted, and the typos that get a suggestion. */

import { editDistance } from "../text/suggest.ts";

/** Wireshark's former names of protocols, which stand for the present ones in all their fields. */
const FORMER_PROTOCOLS: ReadonlyMap<string, string> = new Map([["ssl", "tls"], ["bootp", "dhcp"]]);

const WIRESHARK_NAMES: ReadonlyMap<string, string> = new Map(Object.entries({
  "sip.Method": "sip.method",
  "sip.r-uri": "sip.r_uri",
  "sip.Status-Code": "sip.status_code",
  "sip.Reason-Phrase": "sip.reason",
  "sip.From": "sip.from",
  "sip.To": "sip.to",
  "sip.Call-ID": "sip.call_id",
  "sip.CSeq": "sip.cseq",
  "sip.Via": "sip.via",
  "sip.Contact": "sip.contact",
  "sip.User-Agent": "sip.user_agent",
  "sip.Content-Type": "sip.content_type",
  "_ws.col.def_src": "_ws.col.Source",
  "_ws.col.def_dst": "_ws.col.Destination",
  "_ws.col.protocol": "_ws.col.Protocol",
  "_ws.col.info": "_ws.col.Info",
}));

/** The catalogue's spelling of a name. */
export function respelled(name: string): string {
  return WIRESHARK_NAMES.get(name) ?? name.replace(/^\w+/, (protocol) => FORMER_PROTOCOLS.get(protocol) ?? protocol);
}

/** Protocols with names this short differ from each other by one letter, and parts this long may have two typos. */
const SHORT_PROTOCOL = 5, LONG_PART = 8;
const MAX_TYPOS = 2, MIN_BEGINNING = 3;

/** A near spelling, or else the shortest name in the same protocol that goes on from this one or ends like it. */
export function nearestField(name: string, names: readonly string[]): string | undefined {
  const typed = name.toLowerCase(), parts = typed.split("."), [protocol, ...rest] = parts;
  const best = (cost: (candidate: string) => number): string | undefined =>
    names.map((name) => ({ name, cost: cost(name.toLowerCase()) })).filter(({ cost }) => cost < Infinity)
      .sort((left, right) => left.cost - right.cost).at(0)?.name;
  const shortest = (test: (candidate: string) => boolean) => best((other) => test(other) ? other.length : Infinity);
  const near = best((candidate) => typosBetween(parts, candidate.split(".")));
  if (near !== undefined || rest.join("").length < MIN_BEGINNING) return near;
  return shortest((candidate) => candidate.startsWith(typed)) ??
    shortest((candidate) => candidate.startsWith(`${protocol}.`) && endsWithWords(candidate, rest.join(".")));
}

function endsWithWords(name: string, ending: string): boolean {
  return name.endsWith(`.${ending}`) || name.endsWith(`_${ending}`);
}

/** Infinite if there are too many. Each part is judged alone, or else a long prefix would excuse any ending. */
function typosBetween(typed: readonly string[], meant: readonly string[]): number {
  const bare = (parts: readonly string[]) => parts.join("").replace(/[_-]/g, "");
  if (bare(typed) === bare(meant)) return 0;
  if (typed.length !== meant.length) return Infinity;
  const typos = typed.reduce((sum, part, index) => sum + typosInPart(part, meant[index], index === 0), 0);
  return typos <= MAX_TYPOS ? typos : Infinity;
}

function typosInPart(typed: string, meant: string, isProtocol: boolean): number {
  const allowed = typed.length >= LONG_PART ? MAX_TYPOS : 1;
  if (Math.abs(typed.length - meant.length) > allowed) return Infinity;
  const letters = (word: string) => [...new Set(word)].sort().join("");
  const isShort = isProtocol ? typed.length <= SHORT_PROTOCOL : typed.length < MIN_BEGINNING;
  if (isShort && letters(typed) !== letters(meant)) return Infinity;
  const typos = editDistance(typed, meant);
  return typos <= allowed ? typos : Infinity;
}
