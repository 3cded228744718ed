/** IPv4 options: RFC 791 section 3.1, and the router alert of RFC 2113. */

import { type Bytes, type Emitter, type Fields, fields, type Ipv4Address, valueNames } from "../../dissect/mod.ts";

const END = 0, NO_OPERATION = 1, RECORD_ROUTE = 7, TIMESTAMP = 68, LOOSE_ROUTE = 131, STRICT_ROUTE = 137;
const ROUTER_ALERT = 148;

const OPTION_NAMES = valueNames({
  [END]: "EOL",
  [NO_OPERATION]: "NOP",
  [RECORD_ROUTE]: "RR",
  [TIMESTAMP]: "timestamp",
  82: "traceroute",
  130: "security",
  [LOOSE_ROUTE]: "LSRR",
  [STRICT_ROUTE]: "SSRR",
  [ROUTER_ALERT]: "RA",
}, (type) => `unknown ${type}`);

const ADDRESS_LENGTH = 4, ROUTE_HEADER_LENGTH = 3, TIMESTAMP_HEADER_LENGTH = 4, ROUTER_ALERT_LENGTH = 4;
const TIMES_ONLY = 0;
const TIMESTAMP_KINDS = valueNames({ [TIMES_ONLY]: "TSONLY", 1: "TS+ADDR", 3: "PRESPEC" });

export const OPTION_FIELDS = fields({
  optionType: ["uint", "opt.type"],
  optionLength: ["uint", "opt.len"],
  optionPointer: ["uint", "opt.ptr"],
  routeAddress: ["ipv4", "opt.route"],
  timeStamp: ["uint", "opt.time_stamp"],
  timeStampAddress: ["ipv4", "opt.time_stamp_addr"],
  overflow: ["uint", "opt.overflow"],
  routerAlert: ["uint", "opt.ra"],
});
type OptionFields = Fields<typeof OPTION_FIELDS>;

/** Returns false if an option is cut short. */
export function dissectOptions(data: Bytes, out: Emitter, field: OptionFields): boolean {
  for (let at = 0, length = 1; at < data.length; at += length) {
    if (at > 0) out.text(",");
    const type = field.optionType(data.u8(at));
    out.text(OPTION_NAMES.name(type));
    if (type === END) break;
    length = type === NO_OPERATION ? 1 : field.optionLength(data.u8(at + 1));
    if ((type !== NO_OPERATION && length < 2) || at + length > data.length) {
      out.invalid(` [bad length ${length}]`);
      break;
    }
    if (!data.has(at, length)) return false;
    const option = data.window(at, length);
    if (type === TIMESTAMP) dissectTimestamps(option, out, field);
    else if (type === ROUTER_ALERT) dissectRouterAlert(option, out, field);
    else if (type === RECORD_ROUTE || type === LOOSE_ROUTE || type === STRICT_ROUTE) {
      if (!dissectRoute(option, out, field)) return false;
    }
  }
  return true;
}

/** The last hop of a source route, which is the destination that transport checksums cover. */
export function sourceRouteDestination(data: Bytes, { ifUnfinished = false } = {}): Ipv4Address | undefined {
  for (let at = 0; at < data.length && data.u8(at) !== END;) {
    const type = data.u8(at);
    if (type === NO_OPERATION) {
      at++;
      continue;
    }
    const length = data.has(at + 1, 1) ? data.u8(at + 1) : 0;
    if (length < 2 || !data.has(at, length)) return undefined;
    if ((type === LOOSE_ROUTE || type === STRICT_ROUTE) && length >= ROUTE_HEADER_LENGTH + ADDRESS_LENGTH) {
      return ifUnfinished && data.u8(at + 2) > length ? undefined : data.ipv4(at + length - ADDRESS_LENGTH);
    }
    at += length;
  }
}

function dissectRoute(option: Bytes, out: Emitter, field: OptionFields): boolean {
  const { length } = option;
  if (length < ROUTE_HEADER_LENGTH || (length - ROUTE_HEADER_LENGTH) % ADDRESS_LENGTH) {
    out.invalid(` [bad length ${length}]`);
  }
  if (length < ROUTE_HEADER_LENGTH) return true;
  const pointer = field.optionPointer(option.u8(2));
  // The pointer counts from 1, and 0 wraps round to the far end.
  const next = pointer - 1 >>> 0;
  if (next < ROUTE_HEADER_LENGTH || pointer % ADDRESS_LENGTH || next > length + 1) out.invalid(` [bad ptr ${pointer}]`);
  for (let at = ROUTE_HEADER_LENGTH; at < length; at += ADDRESS_LENGTH) {
    if (!option.has(at, ADDRESS_LENGTH)) return false;
    out.print` ${field.routeAddress(option.ipv4(at))}${next > at ? "," : ""}`;
  }
  return true;
}

function dissectTimestamps(option: Bytes, out: Emitter, field: OptionFields): void {
  const { length } = option;
  if (length < TIMESTAMP_HEADER_LENGTH) return out.invalid(`[bad length ${length}]`);
  out.text(" TS{");
  const kind = option.u8(3) & 0xf, entryLength = kind === TIMES_ONLY ? 4 : 8;
  if ((length - TIMESTAMP_HEADER_LENGTH) % entryLength) out.invalid(`[bad length ${length}]`);
  const pointer = field.optionPointer(option.u8(2)), next = pointer - 1;
  if (next < TIMESTAMP_HEADER_LENGTH || (next - TIMESTAMP_HEADER_LENGTH) % entryLength || next > length + 1) {
    out.invalid(`[bad ptr ${pointer}]`);
  }
  if (!TIMESTAMP_KINDS.has(kind)) out.invalid(`[bad ts type ${kind}]`);
  else {
    out.text(TIMESTAMP_KINDS.name(kind));
    let at = TIMESTAMP_HEADER_LENGTH;
    for (; at < length; at += entryLength) {
      const time = field.timeStamp(option.u32(at + entryLength - 4));
      const address = kind === TIMES_ONLY ? "" : field.timeStampAddress(option.ipv4(at));
      out.print`${at === next ? " ^ " : " "}${time}@${address}`;
    }
    if (at === next) out.text(" ^ ");
  }
  const overflow = field.overflow(option.u8(3) >> 4);
  out.text(overflow > 0 ? ` [${overflow} hops not recorded]} ` : "}");
}

function dissectRouterAlert(option: Bytes, out: Emitter, field: OptionFields): void {
  if (option.length < ROUTER_ALERT_LENGTH) return out.invalid(` [bad length ${option.length}]`);
  const value = field.routerAlert(option.u16(2));
  if (value !== 0) out.print` value ${value}`;
}
