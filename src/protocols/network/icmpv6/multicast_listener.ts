/** Multicast listener discovery: RFC 2710 and RFC 3810. */

import { type Bytes, type Emitter, type Fields, fields } from "../../../dissect/mod.ts";
import { decodeTime, dissectReport, type Membership, printSources } from "../../common/group_records.ts";
import { IPV6_LENGTH } from "../../common/prefix.ts";

const V1_LENGTH = 24, V2_QUERY_LENGTH = 28;
const DELAY_MANTISSA_BITS = 12, INTERVAL_MANTISSA_BITS = 4;
const SUPPRESS = 0x08, ROBUSTNESS_MASK = 0x07;

export const LISTENER_FIELDS = fields({
  responseDelay: ["uint", "mld.maximum_response_delay"],
  listenerGroup: ["ipv6", "mld.multicast_address"],
  suppress: ["bool", "mld.flag.s"],
  robustness: ["uint", "mld.flag.qrv"],
  queryInterval: ["uint", "mld.qqi"],
  querySourceCount: ["uint", "mld.nb_sources"],
  querySource: ["ip", "mld.source_address"],
  recordCount: ["uint", "mldr.nb_mcast_records"],
  record: ["group", "mldr.mar"],
  recordType: ["uint", "mldr.mar.record_type"],
  recordGroup: ["ip", "mldr.mar.multicast_address"],
  sourceCount: ["uint", "mldr.mar.nb_sources"],
  recordSource: ["ip", "mldr.mar.source_address"],
});
type ListenerFields = Fields<typeof LISTENER_FIELDS>;

export function dissectListenerV1(data: Bytes, out: Emitter, field: ListenerFields): void {
  if (!data.has(0, V1_LENGTH)) return;
  out.print`max resp delay: ${field.responseDelay(data.u16(4))} addr: ${field.listenerGroup(data.ipv6(8))}`;
}

export function dissectListenerQuery(data: Bytes, out: Emitter, field: ListenerFields): void {
  if (data.length === V1_LENGTH) return dissectListenerV1(data, out, field);
  if (data.length < V2_QUERY_LENGTH) return out.invalid(` unknown-version (len ${data.length}) `);
  out.text(" v2");
  const delay = field.responseDelay(decodeTime(data.u16(4), DELAY_MANTISSA_BITS));
  if (out.verbosity > 0) out.print` [max resp delay=${delay}]`;
  out.print` [gaddr ${field.listenerGroup(data.ipv6(8))}`;
  if (out.verbosity > 0) {
    const flags = data.u8(24);
    if (field.suppress((flags & SUPPRESS) !== 0)) out.text(" sflag");
    if (field.robustness(flags & ROBUSTNESS_MASK)) out.print` robustness=${flags & ROBUSTNESS_MASK}`;
    out.print` qqi=${field.queryInterval(decodeTime(data.u8(25), INTERVAL_MANTISSA_BITS))}`;
  }
  const count = field.querySourceCount(data.u16(26)), sources = data.from(V2_QUERY_LENGTH);
  if (count * IPV6_LENGTH > sources.length) out.invalid(" [invalid number of sources]");
  else if (count > 0) printSources(sources, out, count, { ...membership(field), source: field.querySource });
  out.text("]");
}

export function dissectListenerReport(data: Bytes, out: Emitter, field: ListenerFields): void {
  dissectReport(data, out, membership(field));
}

function membership(
  { recordCount, record, recordType, recordGroup, sourceCount, recordSource }: ListenerFields,
): Membership {
  return {
    version: 2,
    addressLength: IPV6_LENGTH,
    recordCount,
    record,
    recordType,
    group: recordGroup,
    sourceCount,
    source: recordSource,
  };
}
