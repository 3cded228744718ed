/** The Babel routing protocol: RFC 8966, with the authentication of RFC 7298 and RFC 8967. */

import { type Bytes, type Emitter, hex, protocol, upperHexBytes } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import { type BabelFields, type DefaultPrefixes, FIELDS, type Printer } from "./fields.ts";
import { readPrefix, WILDCARD } from "./prefix.ts";
import {
  intervalText,
  NO_WILDCARD,
  printRouteRequest,
  printSeqnoRequest,
  printSourceRequest,
  printSourceSeqnoRequest,
  printSourceUpdate,
  printUpdate,
  routerIdText,
  SEQNO_REQUEST_LENGTH,
  UPDATE_LENGTH,
  updateFlagsText,
} from "./routes.ts";
import { printSubTlvs } from "./sub_tlvs.ts";

const MAGIC = 42, VERSION = 2, HEADER_LENGTH = 4;
const PAD_1 = 0, UPDATE = 8, UNICAST = 0x8000;

const printLength: Printer = (value, out) => out.print`len ${value.length}`;

const KINDS: Readonly<
  Record<number, readonly [brief: string, heading: string, minimumLength: number, print: Printer] | undefined>
> = {
  1: ["padN", "Pad ", 0, (value, out) => out.print`${value.length + 2}`],
  2: [
    "ack-req",
    "Acknowledgment Request ",
    6,
    (value, out, field) =>
      out.print`${hex(field.nonce(value.u16(2)), 4)} ${intervalText(field.interval(value.u16(4)))}`,
  ],
  3: ["ack", "Acknowledgment ", 2, (value, out, field) => out.print`${hex(field.nonce(value.u16(0)), 4)}`],
  4: ["hello", "Hello ", 6, printHello],
  5: ["ihu", "IHU ", 6, printHeardYou],
  6: ["router-id", "Router Id", 10, (value, out, field) => out.print` ${routerIdText(value, 2, field)}`],
  7: ["nh", "Next Hop", 2, printNextHop],
  [UPDATE]: ["update", "Update", UPDATE_LENGTH, printUpdate],
  9: ["route-request", "Route Request ", 2, printRouteRequest],
  10: ["seqno-request", "Seqno Request ", SEQNO_REQUEST_LENGTH, printSeqnoRequest],
  11: [
    "tspc",
    "TS/PC ",
    6,
    (value, out, field) =>
      out.print`timestamp ${field.timestamp(value.u32(2))} packetcounter ${field.packetCounter(value.u16(0))}`,
  ],
  12: ["hmac", "HMAC ", 18, printDigest],
  13: ["ss-update", "SS-Update", UPDATE_LENGTH, printSourceUpdate],
  14: ["ss-request", "SS-Request ", 3, printSourceRequest],
  15: ["ss-mh-request", "SS-MH-Request ", SEQNO_REQUEST_LENGTH, printSourceSeqnoRequest],
  16: ["mac", "MAC ", 0, printLength],
  17: [
    "pc",
    "PC",
    4,
    (value, out, field) => out.print` value ${field.packetCounter(value.u32(0))} index len ${value.length - 4}`,
  ],
  18: ["challenge_request", "Challenge Request ", 0, printLength],
  19: ["challenge_reply", "Challenge Reply ", 0, printLength],
};

export const babel = protocol(
  { name: "babel", title: "Babel routing protocol", fields: FIELDS, carries: "nothing" },
  (data, out, field) => {
    out.text("babel");
    data.need(0, HEADER_LENGTH);
    if (data.u8(0) !== MAGIC) return out.invalid(" invalid header");
    out.print` ${field.version(data.u8(1))}`;
    if (data.u8(1) !== VERSION) return void out.text(" unknown version");
    const body = data.window(HEADER_LENGTH, field.bodylen(data.u16(2))),
      trailer = data.from(HEADER_LENGTH + body.length);
    out.print` (${body.length})`;
    if (trailer.length < 0) return out.invalid();
    if (!printTlvs(body, out, field) || trailer.length === 0) return;
    printTlvs(trailer, out.text(out.verbosity > 0 ? "\n\t----" : " |"), field);
  },
);

function printTlvs(data: Bytes, out: Emitter, field: BabelFields): boolean {
  const defaults: DefaultPrefixes = new Map();
  for (let rest = data; rest.length > 0; rest = rest.from(rest.u8(0) === PAD_1 ? 1 : 2 + rest.u8(1))) {
    if (rest.u8(0) === PAD_1) out.text(out.verbosity > 0 ? "\n\tPad 1" : " pad1");
    else if (!field.message(() => printTlv(rest, out, field, defaults))) return refuse(out);
  }
  return true;
}

function printTlv(data: Bytes, out: Emitter, field: BabelFields, defaults: DefaultPrefixes): boolean {
  if (data.length < 2) return false;
  const type = field.type(data.u8(0)), value = data.window(2, field.length(data.u8(1))), kind = KINDS[type];
  if (2 + value.length > data.length) return false;
  value.need(0, value.length);
  if (out.verbosity === 0) {
    out.print` ${kind?.[0] ?? "unknown"}`;
    if (type === UPDATE) out.text(value.length < UPDATE_LENGTH ? "/truncated" : updateFlagsText(value.u8(1)));
  } else if (kind === undefined) out.print`\n\tUnknown message type ${type}`;
  else {
    const [, heading, minimumLength, print] = kind;
    out.print`\n\t${heading}`;
    return value.length >= minimumLength && print(value, out, field, defaults) !== false;
  }
  return true;
}

function printHello(value: Bytes, out: Emitter, field: BabelFields): void {
  const interval = field.interval(value.u16(4));
  out.print`${field.flags(value.u16(0)) & UNICAST ? "(Unicast) " : ""}seqno ${field.seqno(value.u16(2))} `;
  out.text(interval === 0 ? "unscheduled" : `interval ${intervalText(interval)}`);
  printSubTlvs(value.from(6), out, field, "hello");
}

function printHeardYou(value: Bytes, out: Emitter, field: BabelFields): boolean | void {
  const peer = readPrefix(value.from(6), field.encoding(value.u8(0)), undefined);
  if (peer === undefined) return false;
  out.print`${peer.encoding === WILDCARD ? "any" : field.address(peer.address)} rxcost ${field.rxcost(value.u16(2))}`;
  out.print` interval ${intervalText(field.interval(value.u16(4)))}`;
  printSubTlvs(value.from(6 + peer.size), out, field, "ihu");
}

function printNextHop(value: Bytes, out: Emitter, field: BabelFields): boolean | void {
  const hop = readPrefix(value.from(2), field.encoding(value.u8(0)), undefined);
  if (hop === undefined) return false;
  out.print` ${hop.encoding === WILDCARD ? NO_WILDCARD : field.address(hop.address)}`;
}

function printDigest(value: Bytes, out: Emitter, field: BabelFields): void {
  const digest = field.digest(value.from(2).capturedBytes());
  out.print`key-id ${field.keyId(value.u16(0))} digest-${digest.length} ${upperHexBytes(digest)}`;
}
