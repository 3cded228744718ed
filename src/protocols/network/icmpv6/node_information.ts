/** Node information queries: RFC 4620, and its drafts. */

import { bitNames, type Bytes, type Emitter, type Fields, fields, valueNames } from "../../../dissect/mod.ts";
import { IPV4_LENGTH, IPV6_LENGTH } from "../../common/prefix.ts";

const HEADER_LENGTH = 16, DRAFT_QUERY_LENGTH = 12, TTL_LENGTH = 4;
const NO_OPERATION = 0, SUPPORTED_TYPES = 1, NAME = 2, ADDRESSES = 3;
const SUBJECT_IPV6 = 0, SUBJECT_NAME = 1, SUBJECT_IPV4 = 2;
const SUCCESS = 0, REFUSED = 1, UNKNOWN_TYPE = 2;
const COMPRESSED = 0x01, TTL_VALID = 0x01;

const TYPE_NAMES = valueNames({
  [NO_OPERATION]: "noop",
  [SUPPORTED_TYPES]: "supported qtypes",
  [NAME]: "DNS name",
  [ADDRESSES]: "node addresses",
}, "unknown");
const SCOPES = [[0x40, "a"], [0x20, "G"], [0x10, "S"], [0x08, "L"], [0x04, "C"]] as const;
const QUERY_FLAGS = bitNames([...SCOPES, [0x02, "A"]], { none: "", separator: "" });
const REPLY_FLAGS = bitNames([...SCOPES, [0x02, "A"], [0x01, "T"]], { none: "", separator: "" });

export const NODE_FIELDS = fields({
  queryType: ["uint", "ni.qtype"],
  nodeFlags: ["uint", "ni.flag"],
  nonce: ["bytes", "ni.nonce"],
  subjectIpv6: ["ipv6", "ni.query.subject_ipv6"],
  subjectName: ["string", "ni.query.subject_fqdn"],
  subjectIpv4: ["ipv4", "ni.query.subject_ipv4"],
  nodeTtl: ["uint", "ni.reply.node_ttl"],
  nodeName: ["string", "ni.reply.node_name"],
  nodeAddress: ["ipv6", "ni.reply.node_address"],
});
type NodeFields = Fields<typeof NODE_FIELDS>;

export function dissectNodeQuery(data: Bytes, out: Emitter, field: NodeFields): void {
  if (data.captured === DRAFT_QUERY_LENGTH) return void out.text(" who-are-you request");
  out.text(" node information query");
  if (!data.has(0, HEADER_LENGTH)) return out.truncated();
  field.nonce(data.array(8, 8));
  const type = field.queryType(data.u16(4)), flags = field.nodeFlags(data.u16(6)), subject = data.from(HEADER_LENGTH);
  out.print` (${TYPE_NAMES.name(type)}`;
  if (type === SUPPORTED_TYPES && flags !== 0) out.print` [${flags & COMPRESSED ? "C" : ""}]`;
  if (type === ADDRESSES && flags !== 0) out.print` [${QUERY_FLAGS.list(flags)}]`;
  if (type === NO_OPERATION || type === SUPPORTED_TYPES) {
    if (subject.captured > 0 && out.verbosity > 0) out.invalid(", invalid len");
  } else if (subject.captured === 0) out.text(", 03 draft");
  else dissectSubject(subject, out, field, data.u8(1));
  out.text(")");
}

function dissectSubject(subject: Bytes, out: Emitter, field: NodeFields, code: number): void {
  if (code === SUBJECT_NAME) return printName(subject, out.text(", subject=DNS name"), field.subjectName);
  if (code !== SUBJECT_IPV6 && code !== SUBJECT_IPV4) return void out.text(", unknown subject");
  const length = code === SUBJECT_IPV6 ? IPV6_LENGTH : IPV4_LENGTH;
  if (subject.captured === length) {
    out.print`, subject=${
      code === SUBJECT_IPV6 ? field.subjectIpv6(subject.ipv6(0)) : field.subjectIpv4(subject.ipv4(0))
    }`;
  } else if (subject.captured > length && out.verbosity > 0) out.invalid(", invalid subject len");
}

export function dissectNodeReply(data: Bytes, out: Emitter, field: NodeFields): void {
  if (!data.has(0, Math.max(HEADER_LENGTH, data.length))) return out.truncated();
  field.nonce(data.array(8, 8));
  const code = data.u8(1), type = field.queryType(data.u16(4)), flags = field.nodeFlags(data.u16(6));
  const body = data.from(HEADER_LENGTH), verbose = out.verbosity > 0;
  out.text(" node information reply (");
  if (code === SUCCESS) out.print`${verbose ? "success, " : ""}${TYPE_NAMES.name(type)}`;
  else if (code <= UNKNOWN_TYPE) out.text(code === REFUSED ? "refused" : "unknown");
  if (code !== SUCCESS || type === NO_OPERATION) {
    if (code <= UNKNOWN_TYPE && body.captured > 0 && verbose) out.invalid(", invalid length");
  } else if (type === SUPPORTED_TYPES && flags !== 0) out.print` [${flags & COMPRESSED ? "C" : ""}]`;
  else if (type === NAME) {
    printName(body.from(TTL_LENGTH), out, field.nodeName);
    if (flags & TTL_VALID) out.print` [TTL=${field.nodeTtl(body.u32(0))}]`;
  } else if (type === ADDRESSES) {
    for (let at = 0; body.has(at, TTL_LENGTH + IPV6_LENGTH); at += TTL_LENGTH + IPV6_LENGTH) {
      out.print` ${field.nodeAddress(body.ipv6(at + TTL_LENGTH))}(${field.nodeTtl(body.u32(at))})`;
    }
    if (flags !== 0) out.print` [${REPLY_FLAGS.list(flags)}]`;
  }
  out.text(")");
}

function printName(data: Bytes, out: Emitter, record: (name: string) => string): void {
  // An early draft sent one counted string in place of labels.
  const isCounted = data.u8(0) === data.captured - 1;
  if (isCounted && out.verbosity > 0) out.text(", 03 draft");
  out.print`, "${record(isCounted ? data.string(1, data.captured - 1) : labelsOf(data))}"`;
}

/** A whole name ends in one zero byte, and a partial one in two. */
function labelsOf(data: Bytes): string {
  let name = "";
  for (let at = 0; at < data.captured;) {
    const length = data.u8(at++);
    if (length === 0) {
      if (at === data.captured) return `${name}.`;
      return at + 1 === data.captured && data.u8(at) === 0 ? name : `${name}???`;
    }
    if (length > data.captured - at) return `${name}???`;
    name += data.string(at, length);
    at += length;
    if (at + 1 < data.captured && data.u8(at) !== 0) name += ".";
  }
  return name;
}
