/** The Internet key exchange: ISAKMP (RFC 2408), which carries version 1, and version 2 (RFC 7296). */

import {
  bitNames,
  BoundedMap,
  type Bytes,
  type Datagram,
  type Emitter,
  hex,
  hexBytes,
  Indent,
  protocol,
  runState,
  type Segment,
} from "../../../dissect/mod.ts";
import { ikeSelector } from "../../../dissect/secrets.ts";
import { FIELDS } from "./fields.ts";
import { EXCHANGE_NAMES, Payload2, PAYLOAD_NAMES } from "./names.ts";
import { type PayloadPrinters, printChain } from "./payloads.ts";
import { VERSION_1_PRINTERS } from "./version1.ts";
import { printEncrypted, VERSION_2_PRINTERS } from "./version2.ts";

const HEADER_LENGTH = 28, COOKIE_LENGTH = 8;
const Flag = { ENCRYPTED: 0x01, COMMIT: 0x02, INITIATOR: 0x08, VERSION: 0x10, RESPONSE: 0x20 } as const;
const JOINED = { none: "", separator: "" };
const FLAGS_1 = bitNames([[Flag.ENCRYPTED, "E"], [Flag.COMMIT, "C"]], JOINED);
const FLAGS_2 = bitNames([[Flag.INITIATOR, "I"], [Flag.VERSION, "V"], [Flag.RESPONSE, "R"]], JOINED);

const PRINTERS_1: PayloadPrinters = { ...VERSION_1_PRINTERS, ...VERSION_2_PRINTERS };
const PRINTERS_2: PayloadPrinters = { ...PRINTERS_1, [Payload2.ENCRYPTED]: printEncrypted };
const NEW_LINE = new Indent("\n");

/** This is as many exchanges as tcpdump remembers, so that both lose track of the same ones. */
const MAX_EXCHANGES = 20;
/** Who began each IKEv1 exchange and with whom, by the initiator's cookie. */
const EXCHANGES = runState(() => new BoundedMap<bigint, readonly [string, string]>(MAX_EXCHANGES));

export const isakmp = protocol({
  name: "isakmp",
  title: "Internet key exchange",
  carries: "nothing",
  fields: FIELDS,
}, (data, out, field, { datagram }: Segment) => {
  if (!data.has(0, HEADER_LENGTH)) return out.truncated();
  const cookies = [field.ispi(data.array(0, COOKIE_LENGTH)), field.rspi(data.array(COOKIE_LENGTH, COOKIE_LENGTH))]
    .map((cookie) => hexBytes(cookie));
  const first = data.u8(16), version = field.mjver(data.u8(17) >> 4), minor = field.mnver(data.u8(17) & 0x0f);
  const exchange = field.exchangetype(data.u8(18)), flags = field.flags(data.u8(19));
  const id = field.messageid(data.u32(20)), length = field.length(data.u32(24));
  out.text("isakmp");
  if (out.verbosity > 0) out.print` ${version}.${minor} msgid ${hex(id, 8)}`;
  if (out.verbosity > 1) out.print` cookie ${cookies.join("->")}`;
  out.text(":");
  if (version === 1) out.print` phase ${id === 0 ? "1" : "2/others"} ${roleOfSender(data, out, datagram)}`;
  else if (version === 2) out.text(id === 0 ? " parent_sa" : " child_sa ");
  else return;
  out.print` ${EXCHANGE_NAMES.name(exchange)}`;
  if (flags !== 0) out.print`[${(version === 1 ? FLAGS_1 : FLAGS_2).list(flags)}]`;
  if (out.verbosity === 0) return;

  out.text(":");
  if (flags & Flag.ENCRYPTED) out.print` [encrypted ${PAYLOAD_NAMES.name(first)}]`;
  else {
    const secret = out.options.secrets?.get(ikeSelector((flags & Flag.INITIATOR) !== 0, cookies.join("")));
    const printers = version === 1 ? PRINTERS_1 : PRINTERS_2;
    printChain(data.from(HEADER_LENGTH), first, { out, field, printers, indent: NEW_LINE, secret });
  }
  if (length !== data.length) out.problem` (len mismatch: isakmp ${length}/ip ${data.length})`;
});

function roleOfSender(header: Bytes, out: Emitter, { source, destination }: Datagram): string {
  const exchanges = out.state(EXCHANGES), cookie = header.u64(0), sender = String(source);
  if (!exchanges.has(cookie) && header.u64(COOKIE_LENGTH) === 0n) exchanges.set(cookie, [sender, String(destination)]);
  const [initiator, responder] = exchanges.get(cookie) ?? [];
  return sender === initiator ? "I" : sender === responder ? "R" : "?";
}
