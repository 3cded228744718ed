/** The TLVs of Babel that announce and ask for routes, plain and source-specific. */

import { type Bytes, type Emitter, hexBytes, zeroPadded } from "../../../dissect/mod.ts";
import type { BabelFields, DefaultPrefixes, Printer } from "./fields.ts";
import { type Prefix, printPrefix, readPrefix, WILDCARD } from "./prefix.ts";
import { printSubTlvs } from "./sub_tlvs.ts";

export const UPDATE_LENGTH = 10, SEQNO_REQUEST_LENGTH = 14;
const SETS_PREFIX = 0x80, SETS_ROUTER_ID = 0x40, OTHER_FLAGS = 0x3f, INFINITY = 0xffff, ID_LENGTH = 8;
export const NO_WILDCARD = "invalid AE 0";

export function intervalText(centiseconds: number): string {
  return centiseconds === 0
    ? "0.0s (bogus)"
    : `${Math.floor(centiseconds / 100)}.${zeroPadded(centiseconds % 100, 2)}s`;
}

export function routerIdText(data: Bytes, offset: number, field: BabelFields): string {
  return hexBytes(field.routerId(data.array(offset, ID_LENGTH)), ":");
}

export function updateFlagsText(flags: number): string {
  return (flags & SETS_PREFIX ? "/prefix" : "") + (flags & SETS_ROUTER_ID ? "/id" : "") +
    (flags & OTHER_FLAGS ? "/unknown" : "");
}

function readUpdated(value: Bytes, defaults: DefaultPrefixes): Prefix | undefined {
  const encoding = value.u8(0);
  return readPrefix(value.from(UPDATE_LENGTH), encoding, value.u8(2), {
    omitted: value.u8(3),
    base: defaults.get(encoding),
  });
}

function printMetric(value: Bytes, out: Emitter, field: BabelFields, subTlvsAt: number): void {
  const interval = field.interval(value.u16(4));
  out.print` metric ${field.metric(value.u16(8))} seqno ${field.seqno(value.u16(6))}`;
  out.print` interval ${interval === INFINITY ? "infinity" : intervalText(interval)}`;
  printSubTlvs(value.from(subTlvsAt), out, field, "update");
}

export const printUpdate: Printer = (value, out, field, defaults) => {
  const prefix = readUpdated(value, defaults), flags = field.flags(value.u8(1));
  if (prefix === undefined) return false;
  if (flags & SETS_PREFIX) defaults.set(prefix.encoding, prefix.bytes);
  printPrefix(prefix, out.text(`${updateFlagsText(flags)} `), field);
  printMetric(value, out, field, UPDATE_LENGTH + prefix.size);
};

export const printSourceUpdate: Printer = (value, out, field, defaults) => {
  const prefix = readUpdated(value, defaults);
  const source = prefix && readPrefix(value.from(UPDATE_LENGTH + prefix.size), prefix.encoding, value.u8(1));
  if (prefix === undefined || source === undefined) return false;
  printPrefix(prefix, out.text(" "), field);
  printPrefix(source, out.text(" from "), field);
  printMetric(value, out, field, UPDATE_LENGTH + prefix.size + source.size);
};

export const printRouteRequest: Printer = (value, out, field) => {
  const prefix = readPrefix(value.from(2), value.u8(0), value.u8(1));
  if (prefix === undefined) return false;
  printPrefix(prefix, out.text("for "), field);
};

export const printSeqnoRequest: Printer = (value, out, field) => {
  const prefix = readPrefix(value.from(SEQNO_REQUEST_LENGTH), value.u8(0), value.u8(1));
  if (prefix === undefined) return false;
  out.print`(${field.hopCount(value.u8(4))} hops) for `;
  printPrefix(prefix, out, field, NO_WILDCARD);
  printWantedSeqno(value, out, field);
};

export const printSourceRequest: Printer = (value, out, field) => {
  const pair = readPair(value, 3, value.u8(2));
  if (pair === undefined) return false;
  if (pair[0].encoding === WILDCARD) out.text("for any");
  else printPair(pair, out, field);
};

export const printSourceSeqnoRequest: Printer = (value, out, field) => {
  const pair = readPair(value, SEQNO_REQUEST_LENGTH, value.u8(5));
  if (pair === undefined) return false;
  out.print`(${field.hopCount(value.u8(4))} hops) `;
  printPair(pair, out, field);
  printWantedSeqno(value, out, field);
};

function printWantedSeqno(value: Bytes, out: Emitter, field: BabelFields): void {
  out.print` seqno ${field.seqno(value.u16(2))} id ${routerIdText(value, 6, field)}`;
}

function readPair(value: Bytes, offset: number, sourceBits: number): readonly [Prefix, Prefix] | undefined {
  const prefix = readPrefix(value.from(offset), value.u8(0), value.u8(1));
  const source = prefix && readPrefix(value.from(offset + prefix.size), prefix.encoding, sourceBits);
  return prefix && source && [prefix, source];
}

function printPair([prefix, source]: readonly [Prefix, Prefix], out: Emitter, field: BabelFields): void {
  printPrefix(prefix, out.text("for ("), field, NO_WILDCARD);
  printPrefix(source, out.text(", "), field, NO_WILDCARD);
  out.text(")");
}
