/** The label stack of multiprotocol label switching: RFC 3032, also in UDP: RFC 7510. */

import { type Bytes, type Emitter, type Fields, fields, protocol, valueNames } from "../../dissect/mod.ts";
import { ethernet, ETHERNET_HEADER_LENGTH } from "../link/ethernet.ts";
import { dissectOsi } from "../link/payloads.ts";
import { ipv4 } from "../network/ipv4.ts";
import { ipv6 } from "../network/ipv6.ts";

const ENTRY_LENGTH = 4, CONTROL_WORD_LENGTH = 4, BOTTOM_OF_STACK = 0x100, LAST_RESERVED_LABEL = 15;
const IPV4_EXPLICIT_NULL = 0, IPV6_EXPLICIT_NULL = 2, IMPLICIT_NULL = 3;
/** The first bytes of IPv4 with any header length, and of CLNP, ES-IS and IS-IS. */
const FIRST_IPV4 = 0x45, LAST_IPV4 = 0x4f, FIRST_OSI = 0x81, LAST_OSI = 0x83;

const RESERVED_LABELS = valueNames({
  [IPV4_EXPLICIT_NULL]: "IPv4 explicit NULL",
  1: "router alert",
  [IPV6_EXPLICIT_NULL]: "IPv6 explicit NULL",
  [IMPLICIT_NULL]: "implicit NULL",
}, "rsvd");

const FIELDS = fields({ entry: "group", label: "uint", exp: "uint", bottom: "bool", ttl: "uint" });

export const mpls = protocol({
  name: "mpls",
  title: "Multiprotocol label switching",
  fields: FIELDS,
}, (data, out, field) => {
  out.text("MPLS");
  let at = 0, entry: number;
  do {
    if (data.length < at + ENTRY_LENGTH) return out.invalid();
    entry = data.u32(at);
    out.text(at > 0 && out.verbosity > 0 ? "\n\t" : " ");
    field.entry(() => printEntry(entry, out, field));
    at += ENTRY_LENGTH;
  } while (!(entry & BOTTOM_OF_STACK));

  const payload = out.payload(data.from(at)), label = entry >>> 12;
  const isLabelled = label === IPV4_EXPLICIT_NULL || label === IMPLICIT_NULL || label === IPV6_EXPLICIT_NULL;
  if (!isLabelled && payload.length < 1) return;
  const carried = isLabelled ? (label === IPV6_EXPLICIT_NULL ? ipv6 : ipv4) : guessProtocol(payload);
  if (carried === undefined) {
    if (out.recording && isPseudowire(payload)) return void out.dissect(ethernet, payload.from(CONTROL_WORD_LENGTH));
    out.undecoded(payload);
    return payload.need(0, out.options.quiet ? 0 : payload.length);
  }
  out.text(out.verbosity > 0 ? "\n\t" : " ");
  if (carried === "osi") dissectOsi(payload, out);
  else out.dissect(carried, payload);
});

function printEntry(entry: number, out: Emitter, field: Fields<typeof FIELDS>): void {
  const label = field.label(entry >>> 12);
  out.print`(label ${label}`;
  if (out.verbosity > 0 && label <= LAST_RESERVED_LABEL) out.print` (${RESERVED_LABELS.name(label)})`;
  out.print`, tc ${field.exp(entry >> 9 & 0x7)}${field.bottom((entry & BOTTOM_OF_STACK) !== 0) ? ", [S]" : ""}`;
  out.print`, ttl ${field.ttl(entry & 0xff)})`;
}

/** Only the routers know what a label carries, so the first byte has to tell. */
function guessProtocol(payload: Bytes): typeof ipv4 | "osi" | undefined {
  const first = payload.u8(0);
  if (first >= FIRST_IPV4 && first <= LAST_IPV4) return ipv4;
  if (first >> 4 === 6) return ipv6;
  return first >= FIRST_OSI && first <= LAST_OSI ? "osi" : undefined;
}

/** RFC 4448 section 4.6: Ethernet follows a control word that begins with 16 zero bits. tcpdump only dumps it. */
function isPseudowire(payload: Bytes): boolean {
  return payload.has(0, CONTROL_WORD_LENGTH + ETHERNET_HEADER_LENGTH) && payload.u16(0) === 0;
}
