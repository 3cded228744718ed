/** The Internet group management protocol: RFC 1112, RFC 2236 and RFC 3376, with multicast traceroute. */

import {
  type Bytes,
  checksum,
  type Datagram,
  duration,
  type Emitter,
  type Fields,
  fields,
  fixed,
  hex,
  protocol,
} from "../../dissect/mod.ts";
import { decodeTime, dissectReport, type Membership, printSources } from "../common/group_records.ts";
import { IPV4_LENGTH } from "../common/prefix.ts";
import { dvmrp } from "./dvmrp.ts";
import { pimV1 } from "./pim/v1.ts";

const QUERY = 0x11, V1_REPORT = 0x12, DVMRP = 0x13, PIM = 0x14, V2_REPORT = 0x16, LEAVE = 0x17;
const TRACE_RESPONSE = 0x1e, TRACE_QUERY = 0x1f, V3_REPORT = 0x22;
const MESSAGE_LENGTH = 8, V3_QUERY_LENGTH = 12, V3_REPORT_LENGTH = 16, TRACE_LENGTH = 24;
/** In tenths of a second. */
const DEFAULT_RESPONSE_TIME = 100, ONE_MINUTE = 600;
const TIME_MANTISSA_BITS = 4;
const MULTICAST_PREFIX = 0xe;

const FIELDS = fields({
  type: "uint",
  version: "uint",
  maxResp: "uint",
  checksum: "uint",
  maddr: "ip",
  numSrc: "uint",
  saddr: "ip",
  numGrpRecs: "uint",
  record: "group",
  recordType: "uint",
  queryId: ["uint", "mtrace.q_id"],
  traceSource: ["ipv4", "mtrace.saddr"],
  receiver: ["ipv4", "mtrace.raddr"],
  responseAddress: ["ipv4", "mtrace.rspaddr"],
  responseTtl: ["uint", "mtrace.resp_ttl"],
});
type IgmpFields = Fields<typeof FIELDS>;

export const igmp = protocol(
  { name: "igmp", title: "Internet group management protocol", fields: FIELDS },
  (data, out, field, _: Datagram) => {
    if (out.options.quiet) return void out.text("igmp");
    dissectMessage(data, out, field);
    if (out.verbosity > 0 && data.length >= 4 && data.isComplete) {
      const stored = field.checksum(data.u16(2));
      if (checksum(data) !== 0) out.problem` bad igmp cksum ${hex(stored)}!`;
    }
  },
);

function dissectMessage(data: Bytes, out: Emitter, field: IgmpFields): void {
  const type = field.type(data.u8(0));
  switch (type) {
    case QUERY:
      return data.length >= V3_QUERY_LENGTH ? dissectV3Query(data, out, field) : dissectQuery(data, out, field);
    case V1_REPORT:
      field.version(1);
      out.print`igmp v1 report ${field.maddr(data.ipv4(4))}`;
      return printOddLength(data, out);
    case V2_REPORT:
    case LEAVE:
      field.version(2);
      return out.print`igmp ${type === LEAVE ? "leave" : "v2 report"} ${field.maddr(data.ipv4(4))}`;
    case V3_REPORT:
      out.print`igmp v${field.version(3)} report`;
      if (data.length < V3_REPORT_LENGTH || data.length % 4 !== 0) return out.invalid(` [invalid len ${data.length}]`);
      return dissectReport(data, out, membership(field));
    case DVMRP:
      return out.text("igmp dvmrp").dissect(dvmrp, data);
    case PIM:
      return out.text("igmp pimv1").dissect(pimV1, data);
    case TRACE_RESPONSE:
    case TRACE_QUERY:
      return dissectTrace(data, out, field, type === TRACE_QUERY ? "mtrace" : "mresp");
    default:
      out.print`igmp-${type}`;
  }
}

function printOddLength(data: Bytes, out: Emitter): void {
  if (data.length !== MESSAGE_LENGTH) out.print` [len ${data.length}]`;
}

function dissectQuery(data: Bytes, out: Emitter, field: IgmpFields): void {
  out.text("igmp query");
  const time = field.maxResp(data.u8(1));
  out.print` v${field.version(time === 0 ? 1 : 2)}`;
  if (time !== 0 && time !== DEFAULT_RESPONSE_TIME) out.print` [max resp time ${time}]`;
  const group = field.maddr(data.ipv4(4));
  if (group.bits !== 0) out.print` [gaddr ${group}]`;
  printOddLength(data, out);
}

function dissectV3Query(data: Bytes, out: Emitter, field: IgmpFields): void {
  out.print`igmp query v${field.version(3)}`;
  if (data.length % 4 !== 0) return out.invalid(` [invalid len ${data.length}]`);
  const time = field.maxResp(decodeTime(data.u8(1), TIME_MANTISSA_BITS));
  if (time !== DEFAULT_RESPONSE_TIME) {
    out.print` [max resp time ${time < ONE_MINUTE ? `${fixed(time / 10, 1)}s` : duration(Math.floor(time / 10))}]`;
  }
  const group = field.maddr(data.ipv4(4));
  if (group.bits === 0) return;
  out.print` [gaddr ${group}`;
  const count = field.numSrc(data.u16(10)), sources = data.from(V3_QUERY_LENGTH);
  if (count * IPV4_LENGTH > sources.length) out.invalid(" [invalid number of sources]");
  else if (count > 0) printSources(sources, out, count, membership(field));
  out.text("]");
}

function dissectTrace(data: Bytes, out: Emitter, field: IgmpFields, kind: string): void {
  if (data.length < TRACE_LENGTH) return out.invalid(` [invalid len ${data.length}]`);
  const replyTo = field.responseAddress(data.ipv4(16));
  out.print`${kind} ${field.queryId(data.u24(21))}: ${field.traceSource(data.ipv4(8))}`;
  out.print` to ${field.receiver(data.ipv4(12))} reply-to ${replyTo}`;
  if (replyTo.bits >>> 28 === MULTICAST_PREFIX) out.print` with-ttl ${field.responseTtl(data.u8(20))}`;
}

function membership({ numGrpRecs, record, recordType, maddr, numSrc, saddr }: IgmpFields): Membership {
  return {
    version: 3,
    addressLength: IPV4_LENGTH,
    recordCount: numGrpRecs,
    record,
    recordType,
    group: maddr,
    sourceCount: numSrc,
    source: saddr,
  };
}
