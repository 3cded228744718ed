/** Questions and resource records: RFC 1035 sections 3.3, 4.1.2 and 4.1.3. */

import { Bytes, duration, type Emitter, type Fields, fields, isWanted, TRUNCATED } from "../../../dissect/mod.ts";
import { dissectName, NO_NAME, printLabel, printName, readName, skipName } from "../../common/domain_name.ts";
import { IPV6_BITS, IPV6_LENGTH } from "../../common/prefix.ts";
import { dissectEdnsOptions, EDNS_FIELDS } from "./edns.ts";
import { CLASS_NAMES, INTERNET_CLASS, MULTICAST_FLAG, RecordType, TYPE_NAMES } from "./names.ts";

/** What follows the name. */
export const QUESTION_FIXED_LENGTH = 4, RECORD_FIXED_LENGTH = 10;
const DNSSEC_OK = 0x8000;
const SOA_NUMBERS_LENGTH = 20, TSIG_TIME_LENGTH = 6;

export const RECORD_FIELDS = fields({
  queryName: ["string", "qry.name"],
  queryType: ["uint", "qry.type", TYPE_NAMES],
  queryClass: ["uint", "qry.class", CLASS_NAMES],
  unicastResponse: ["bool", "qry.qu"],
  name: ["string", "resp.name"],
  type: ["uint", "resp.type", TYPE_NAMES],
  class: ["uint", "resp.class", CLASS_NAMES],
  cacheFlush: ["bool", "resp.cache_flush"],
  ttl: ["uint", "resp.ttl"],
  dataLength: ["uint", "resp.len"],
  data: "bytes",
  a: "ipv4",
  aaaa: "ipv6",
  ns: "string",
  cname: "string",
  dname: "string",
  ptr: ["string", "ptr.domain_name"],
  txt: "string",
  primary: ["string", "soa.mname"],
  mailbox: ["string", "soa.rname"],
  serial: ["uint", "soa.serial_number"],
  refresh: ["uint", "soa.refresh_interval"],
  retry: ["uint", "soa.retry_interval"],
  expireLimit: ["uint", "soa.expire_limit"],
  minimumTtl: ["uint", "soa.minimum_ttl"],
  preference: ["uint", "mx.preference"],
  exchange: ["string", "mx.mail_exchange"],
  priority: ["uint", "srv.priority"],
  weight: ["uint", "srv.weight"],
  port: ["uint", "srv.port"],
  target: ["string", "srv.target"],
  uriPriority: ["uint", "uri.priority"],
  uriWeight: ["uint", "uri.weight"],
  uri: ["string", "uri.target"],
  prefixLength: ["uint", "a6.prefix_len"],
  suffix: ["ipv6", "a6.address_suffix"],
  prefixName: ["string", "a6.prefix_name"],
  payloadSize: ["uint", "rr.udp_payload_size"],
  ednsVersion: ["uint", "resp.edns0_version"],
  dnssecOk: ["bool", "resp.z.do"],
  algorithmName: ["string", "tsig.algorithm_name"],
  fudge: ["uint", "tsig.fudge"],
  macSize: ["uint", "tsig.mac_size"],
  originalId: ["uint", "tsig.original_id"],
  tsigError: ["uint", "tsig.error"],
  otherLength: ["uint", "tsig.other_len"],
  ...EDNS_FIELDS,
});
type RecordFields = Fields<typeof RECORD_FIELDS>;

/** Dissects the entry at `start` and returns the offset after it. */
type EntryDissector = (
  message: Bytes,
  out: Emitter,
  field: RecordFields,
  start: number,
  multicast: boolean,
) => number;

export function afterName(message: Bytes, start: number): number {
  const at = skipName(message, start);
  if (at === NO_NAME) throw TRUNCATED;
  return at;
}

export const dissectQuestion: EntryDissector = (message, out, field, start, multicast) => {
  const at = afterName(message, start), classAndFlag = message.u16(at + 2);
  out.text(" ").text(TYPE_NAMES.name(field.queryType(message.u16(at))));
  const queryClass = field.queryClass(multicast ? classAndFlag & ~MULTICAST_FLAG : classAndFlag);
  if (queryClass !== INTERNET_CLASS) out.text(" ").text(CLASS_NAMES.name(queryClass));
  if (multicast) out.text(field.unicastResponse(queryClass !== classAndFlag) ? " (QU)" : " (QM)");
  printName(message, out.text("? "), start);
  if (isWanted(field.queryName)) field.queryName(readName(message, start));
  return at + QUESTION_FIXED_LENGTH;
};

export const dissectRecord: EntryDissector = (message, out, field, start, multicast) => {
  const at = out.verbosity > 0 ? dissectName(message, out.text(" "), start, field.name) : skipName(message, start);
  if (!message.has(at, RECORD_FIXED_LENGTH)) {
    out.flag("truncated");
    return message.captured;
  }
  const type = field.type(message.u16(at)), classAndFlag = message.u16(at + 2);
  const recordClass = multicast ? classAndFlag & ~MULTICAST_FLAG : classAndFlag, isOpt = type === RecordType.OPT;
  if (!isOpt && field.class(recordClass) !== INTERNET_CLASS) out.text(" ").text(CLASS_NAMES.name(recordClass));
  if (multicast && field.cacheFlush(recordClass !== classAndFlag)) out.text(" (Cache flush)");
  if (!isOpt) field.ttl(message.u32(at + 4));
  if (!isOpt && out.printing && out.verbosity > 2) out.print` [${duration(message.u32(at + 4))}]`;
  out.text(" ").text(TYPE_NAMES.name(type));
  const length = field.dataLength(message.u16(at + 8)), dataAt = at + RECORD_FIXED_LENGTH;
  message.need(dataAt, length);
  if (isOpt) {
    out.text(" UDPsize=").uint(field.payloadSize(recordClass));
    field.ednsVersion(message.u8(at + 5));
    if (field.dnssecOk((message.u16(at + 6) & DNSSEC_OK) !== 0)) out.text(" DO");
    if (length > 0) dissectEdnsOptions(message.window(dataAt, length), out, field);
  } else dissectData(message, out, field, type, dataAt);
  return dataAt + length;
};

function dissectData(message: Bytes, out: Emitter, field: RecordFields, type: number, at: number): void {
  const length = message.u16(at - 2);
  switch (type) {
    case RecordType.A: {
      const address = field.a(message.ipv4(at));
      return void out.text(" ").numeric(address);
    }
    case RecordType.AAAA: {
      const address = field.aaaa(message.ipv6(at));
      return void out.text(" ").numeric(address);
    }
    case RecordType.NS:
      return void dissectName(message, out.text(" "), at, field.ns);
    case RecordType.CNAME:
      return void dissectName(message, out.text(" "), at, field.cname);
    case RecordType.PTR:
      return void dissectName(message, out.text(" "), at, field.ptr);
    case RecordType.DNAME:
      return void dissectName(message, out.text(" "), at, field.dname);
    case RecordType.SOA:
      return out.verbosity > 0 ? dissectAuthority(message, out, field, at) : undefined;
    case RecordType.MX:
      message.need(at, 2);
      dissectName(message, out.text(" "), at + 2, field.exchange);
      return void out.text(" ").uint(field.preference(message.u16(at)));
    case RecordType.TXT:
      for (const end = at + length; at < end; at += 1 + message.u8(at)) {
        printLabel(message, out.text(' "'), at + 1, message.u8(at));
        out.text('"');
        if (out.recording) field.txt(message.string(at + 1, message.u8(at)));
      }
      return;
    case RecordType.SRV:
      dissectName(message, out.text(" "), at + 6, field.target);
      out.print`:${field.port(message.u16(at + 4))} ${field.priority(message.u16(at))}`;
      return out.print` ${field.weight(message.u16(at + 2))}`;
    case RecordType.URI:
      out.print` ${field.uriPriority(message.u16(at))} ${field.uriWeight(message.u16(at + 2))} `;
      return out.print`${field.uri(message.string(at + 4, length - 4))}`;
    case RecordType.A6:
      return dissectA6(message, out, field, at);
    case RecordType.TSIG:
      return out.verbosity > 0 ? dissectSignature(message, out, field, at) : undefined;
    case RecordType.UNSPECA:
      printLabel(message, out, at, length);
  }
  if (out.recording) field.data(message.array(at, length));
}

function dissectAuthority(message: Bytes, out: Emitter, field: RecordFields, at: number): void {
  at = dissectName(message, out.text(" "), at, field.primary);
  at = dissectName(message, out.text(" "), at, field.mailbox);
  message.need(at, SOA_NUMBERS_LENGTH);
  out.text(" ").uint(field.serial(message.u32(at))).text(" ").uint(field.refresh(message.u32(at + 4)));
  out.text(" ").uint(field.retry(message.u32(at + 8))).text(" ").uint(field.expireLimit(message.u32(at + 12)));
  out.text(" ").uint(field.minimumTtl(message.u32(at + 16)));
}

/** RFC 2874 section 3.1. */
function dissectA6(message: Bytes, out: Emitter, field: RecordFields, at: number): void {
  const bits = field.prefixLength(message.u8(at++));
  if (bits > IPV6_BITS) return out.invalid(` ${bits}(bad plen)`);
  if (bits < IPV6_BITS) {
    const suffix = message.array(at, IPV6_LENGTH - (bits >> 3)), address = new Uint8Array(IPV6_LENGTH);
    address.set(suffix, bits >> 3);
    out.print` ${bits} ${String(field.suffix(Bytes.of(address).ipv6(0)))}`;
    at += suffix.length;
  }
  if (bits > 0) dissectName(message, out.text(" "), at, field.prefixName);
}

/** RFC 8945 section 4.2. */
function dissectSignature(message: Bytes, out: Emitter, field: RecordFields, at: number): void {
  at = dissectName(message, out.text(" "), at, field.algorithmName) + TSIG_TIME_LENGTH;
  out.print` fudge=${field.fudge(message.u16(at))}`;
  out.print` maclen=${field.macSize(message.u16(at + 2))}`;
  at += 4 + message.u16(at + 2);
  out.print` origid=${field.originalId(message.u16(at))}`;
  out.print` error=${field.tsigError(message.u16(at + 2))}`;
  out.print` otherlen=${field.otherLength(message.u16(at + 4))}`;
}
