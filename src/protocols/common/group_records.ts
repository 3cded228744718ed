/** The source lists and group records that IGMPv3 (RFC 3376) and MLDv2 (RFC 3810) share. */

import { type Bytes, type Emitter, type IpAddress, valueNames } from "../../dissect/mod.ts";
import { IPV4_LENGTH } from "./prefix.ts";

const REPORT_HEADER_LENGTH = 8, RECORD_HEADER_LENGTH = 4;
const RECORD_NAMES = valueNames({ 1: "is_in", 2: "is_ex", 3: "to_in", 4: "to_ex", 5: "allow", 6: "block" });

/** How one of the two protocols differs from the other, and where its values go. */
export interface Membership {
  readonly version: number;
  readonly addressLength: number;
  readonly recordCount: (count: number) => number;
  readonly record: (body: () => number) => number;
  readonly recordType: (type: number) => number;
  readonly group: (address: IpAddress) => IpAddress;
  readonly sourceCount: (count: number) => number;
  readonly source: (address: IpAddress) => IpAddress;
}

export function dissectReport(report: Bytes, out: Emitter, membership: Membership): void {
  const fixedLength = RECORD_HEADER_LENGTH + membership.addressLength;
  if (report.length < REPORT_HEADER_LENGTH) return out.invalid(` [invalid len ${report.length}]`);
  const count = membership.recordCount(report.u16(6));
  out.print`, ${count} group record(s)`;
  for (let index = 0, at = REPORT_HEADER_LENGTH; out.verbosity > 0 && index < count; index++) {
    if (at + fixedLength > report.length) return out.invalid(" [invalid number of groups]");
    const length = membership.record(() => dissectRecord(report.from(at), out, membership));
    if (length === 0) return;
    at += length;
  }
}

/** Returns the record's length, or zero if it is invalid. */
function dissectRecord(record: Bytes, out: Emitter, membership: Membership): number {
  const { addressLength, version } = membership;
  out.print` [gaddr ${membership.group(addressAt(record, RECORD_HEADER_LENGTH, addressLength))}`;
  out.print` ${RECORD_NAMES.name(membership.recordType(record.u8(0)), (type) => ` [v${version}-report-#${type}]`)}`;
  const count = membership.sourceCount(record.u16(2)), sources = record.from(RECORD_HEADER_LENGTH + addressLength);
  if (count * addressLength > sources.length) {
    out.invalid(` [invalid number of sources ${count}]`);
    return 0;
  }
  printSources(sources, out, count, membership);
  out.text("]");
  return RECORD_HEADER_LENGTH + (count + 1) * addressLength;
}

export function printSources(sources: Bytes, out: Emitter, count: number, { addressLength, source }: Membership): void {
  if (out.verbosity < 2) return out.print`, ${count} source(s)`;
  out.text(" {");
  for (let index = 0; index < count; index++) {
    out.print` ${source(addressAt(sources, index * addressLength, addressLength))}`;
  }
  out.text(" }");
}

/** A time code: itself when small, and otherwise a floating-point number with this many bits of mantissa. */
export function decodeTime(code: number, mantissaBits: number): number {
  if (code < 8 << mantissaBits) return code;
  return (code & (1 << mantissaBits) - 1 | 1 << mantissaBits) << (code >> mantissaBits & 0x7) + 3;
}

function addressAt(data: Bytes, offset: number, length: number): IpAddress {
  return length === IPV4_LENGTH ? data.ipv4(offset) : data.ipv6(offset);
}
