/** The routing information protocol: RFC 1058 and RFC 2453, with the authentication of RFC 4822. */

import { type Bytes, type Emitter, type Fields, fields, hex, protocol, valueNames } from "../../dissect/mod.ts";
import { printPaddedText } from "../common/partial_text.ts";
import { maskLength } from "../common/prefix.ts";
import { BSD_FAMILY_NAMES, BsdFamily } from "../link/null.ts";
import { printPaddedPrefix } from "./padded_prefix.ts";

const HEADER_LENGTH = 4, ENTRY_LENGTH = 20, REQUEST = 1, RESPONSE = 2, TRACE_OFF = 4, POLL = 5, POLL_ENTRY = 6;
const AUTHENTICATION = 0xffff, TRAILER = 1, PASSWORD = 2, KEYED = 3;

const COMMANDS = valueNames({
  [REQUEST]: "Request",
  [RESPONSE]: "Response",
  3: "Trace on",
  [TRACE_OFF]: "Trace off",
  [POLL]: "Poll",
  [POLL_ENTRY]: "Poll Entry",
}, (command) => `unknown command (${command})`);

const FIELDS = fields({
  command: "uint",
  version: "uint",
  route: "group",
  family: "uint",
  routeTag: "uint",
  ip: "ipv4",
  netmask: "ipv4",
  nextHop: "ipv4",
  metric: "uint",
  authType: ["uint", "auth.type"],
  password: ["string", "auth.passwd"],
  digestOffset: "uint",
  keyId: "uint",
  authDataLen: "uint",
  seqNum: "uint",
  authenticationData: "bytes",
});
type RipFields = Fields<typeof FIELDS>;

export const rip = protocol(
  { name: "rip", title: "Routing information protocol", fields: FIELDS, carries: "nothing" },
  (data, out, field) => {
    data.need(0, HEADER_LENGTH);
    if (data.length < HEADER_LENGTH) return out.invalid(` (packet length ${data.length}) (invalid)`);
    const version = field.version(data.u8(1)), command = field.command(data.u8(0));
    if (out.verbosity > 0) out.text("\n\t");
    out.print`RIPv${version}`;
    // RFC 1058 section 3.4: version 0 has another format.
    if (version === 0) return out.hexDump(data, "\n\t");
    out.print`, ${COMMANDS.name(command)}, length: ${data.length}`;
    if (out.verbosity === 0) return;
    const hasRoutes = command === REQUEST || command === RESPONSE;
    if (hasRoutes && version > 2) out.text(", unknown version");
    else if (hasRoutes) printEntries(data.from(HEADER_LENGTH), out, field, version);
    const isBare = command === TRACE_OFF || command === POLL || command === POLL_ENTRY;
    if ((!hasRoutes && !isBare) || out.verbosity > 1) out.hexDump(data, "\n\t");
  },
);

function printEntries(list: Bytes, out: Emitter, field: RipFields, version: number): void {
  out.print`, routes: ${Math.floor((HEADER_LENGTH + list.length) / ENTRY_LENGTH)}${version === 2 ? " or less" : ""}`;
  for (
    let entry = list.window(0, Math.min(list.length, list.captured));
    entry.length > 0;
    entry = entry.from(ENTRY_LENGTH)
  ) {
    if (entry.length < 4) return out.truncated();
    if (version === 2 && entry.u16(0) === AUTHENTICATION) {
      if (!printAuthentication(entry, out, field)) return;
      if (entry.length < ENTRY_LENGTH) {
        return out.invalid(` [remaining entries length ${entry.length} < ${ENTRY_LENGTH}] (invalid)`);
      }
    } else if (entry.length < ENTRY_LENGTH) return out.truncated();
    else field.route(() => (version === 1 ? printClassfulRoute : printRoute)(entry, out, field));
  }
}

/** A request for the whole table has family 0. */
function isIpv4(family: number): boolean {
  return family === BsdFamily.IPV4 || family === 0;
}

function familyName(family: number): string {
  return BSD_FAMILY_NAMES.name(family, family === 0 ? "0" : `Unknown (${family})`);
}

function printClassfulRoute(entry: Bytes, out: Emitter, field: RipFields): void {
  const family = field.family(entry.u16(0)), isClean = (entry.u16(2) | entry.u32(8) | entry.u32(12)) === 0;
  if (!isIpv4(family)) {
    out.print`\n\t AFI ${familyName(family)}, `;
    return out.hexDump(entry.window(4, ENTRY_LENGTH - 4), "\n\t  ");
  }
  if (!isClean) return out.hexDump(entry.window(0, ENTRY_LENGTH), "\n\t  ");
  out.print`\n\t  ${family === 0 ? "AFI 0, " : ""}${field.ip(entry.ipv4(4))}, metric: ${field.metric(entry.u32(16))}`;
}

function printRoute(entry: Bytes, out: Emitter, field: RipFields): void {
  const family = field.family(entry.u16(0));
  out.print`\n\t  AFI ${familyName(family)}`;
  if (!isIpv4(family)) return out.hexDump(entry.window(4, ENTRY_LENGTH - 4), "\n\t  ");
  out.text(", ");
  const bits = maskLength(field.netmask(entry.ipv4(8)).bits), nextHop = field.nextHop(entry.ipv4(12));
  printPaddedPrefix(out, field.ip(entry.ipv4(4)), bits);
  out.print`${bits >= 0 && bits < 10 ? " " : ""}, tag 0x${hex(field.routeTag(entry.u16(2)), 4)}, metric: ${
    field.metric(entry.u32(16))
  }`;
  out.print`, next-hop: ${nextHop.bits === 0 ? "self" : nextHop}`;
}

/** Returns whether more entries may follow. */
function printAuthentication(entry: Bytes, out: Emitter, field: RipFields): boolean {
  const type = field.authType(entry.u16(2)), value = entry.from(4);
  if (type === PASSWORD) {
    printPaddedText(
      value.window(0, ENTRY_LENGTH - 4),
      out.text("\n\t  Simple Text Authentication data: "),
      field.password,
    );
  } else if (type === KEYED) {
    value.need(0, ENTRY_LENGTH - 4);
    out.print`\n\t  Auth header: Packet Len ${field.digestOffset(value.u16(0))}, Key-ID ${field.keyId(value.u8(2))}`;
    out.print`, Auth Data Len ${field.authDataLen(value.u8(3))}, SeqNo ${field.seqNum(value.u32(4))}, MBZ ${
      value.u32(8)
    }, MBZ ${value.u32(12)}`;
  } else {
    out.print`\n\t  ${type === TRAILER ? "Auth trailer" : `Unknown (${type}) Authentication data`}:`;
    field.authenticationData(value.capturedBytes());
    out.hexDump(value, "\n\t  ");
  }
  return type === PASSWORD || type === KEYED;
}
