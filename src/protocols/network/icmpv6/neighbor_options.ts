/** Neighbour discovery options: RFC 4861 section 4.6, RFC 4191, RFC 6275 and RFC 8106. */

import {
  bitNames,
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  hexBytes,
  TRUNCATED,
  valueNames,
} from "../../../dissect/mod.ts";
import { dissectName } from "../../common/domain_name.ts";
import { IPV6_LENGTH, ipv6Prefix } from "../../common/prefix.ts";

const SOURCE_ADDRESS = 1, TARGET_ADDRESS = 2, PREFIX = 3, REDIRECTED = 4, MTU = 5, INTERVAL = 7, HOME_AGENT = 8;
const ROUTE = 24, DNS_SERVERS = 25, SEARCH_LIST = 31;
const UNIT = 8, HEADER_LENGTH = 2, MAX_ROUTE_LENGTH = 24;
const INFINITE = 0xffffffff;

const OPTION_NAMES = valueNames({
  [SOURCE_ADDRESS]: "source link-address",
  [TARGET_ADDRESS]: "destination link-address",
  [PREFIX]: "prefix info",
  [REDIRECTED]: "redirected header",
  [MTU]: "mtu",
  [INTERVAL]: "advertisement interval",
  [HOME_AGENT]: "homeagent information",
  [ROUTE]: "route info",
  [DNS_SERVERS]: "rdnss",
  [SEARCH_LIST]: "dnssl",
}, "unknown");
const PREFIX_FLAGS = bitNames([[0x80, "onlink"], [0x40, "auto"], [0x20, "router"]]);
export const PREFERENCE_NAMES: readonly string[] = ["medium", "high", "rsv", "low"];

export const OPTION_FIELDS = fields({
  option: ["group", "opt"],
  optionType: ["uint", "opt.type"],
  optionLength: ["uint", "opt.length"],
  linkAddress: ["mac", "opt.linkaddr"],
  optionData: ["bytes", "opt.data"],
  prefix: ["ipv6", "opt.prefix"],
  prefixLength: ["uint", "opt.prefix.length"],
  prefixFlags: ["uint", "opt.prefix.flag"],
  validLifetime: ["uint", "opt.prefix.valid_lifetime"],
  preferredLifetime: ["uint", "opt.prefix.preferred_lifetime"],
  linkMtu: ["uint", "opt.mtu"],
  interval: ["uint", "opt.advertisement_interval"],
  agentPreference: ["uint", "opt.home_agent_preference"],
  agentLifetime: ["uint", "opt.home_agent_lifetime"],
  routePreference: ["uint", "opt.route_info.flag.route_preference"],
  routeLifetime: ["uint", "opt.route_lifetime"],
  serverLifetime: ["uint", "opt.rdnss.lifetime"],
  server: ["ipv6", "opt.rdnss"],
  searchLifetime: ["uint", "opt.dnssl.lifetime"],
  searchDomain: ["string", "opt.dnssl"],
});
type OptionFields = Fields<typeof OPTION_FIELDS>;

export function dissectOptions(options: Bytes, out: Emitter, field: OptionFields): void {
  for (let at = 0; at < options.captured;) {
    const length = options.u8(at + 1) * UNIT;
    if (length === 0) throw TRUNCATED;
    options.need(at, length);
    if (!field.option(() => dissectOption(options.window(at, length), out, field, options))) return;
    at += length;
  }
}

/** Returns whether to go on. Without `-vv`, tcpdump stops at an unknown option; fields need the rest. */
function dissectOption(option: Bytes, out: Emitter, field: OptionFields, list: Bytes): boolean {
  const type = field.optionType(option.u8(0)), value = option.from(HEADER_LENGTH);
  out.print`\n\t  ${OPTION_NAMES.name(type)} option (${type}), length ${option.length} (${
    field.optionLength(option.u8(1))
  }): `;
  if (type === REDIRECTED) {
    field.optionData(option.from(UNIT).capturedBytes());
    // tcpdump dumps from the start of the first option, not of this one.
    out.hexDump(list.window(0, option.length), "\n\t    ");
  } else if (OPTION_NAMES.has(type)) dissectValue(option, out, field, type);
  else if (out.verbosity > 1) field.optionData(value.capturedBytes());
  else {
    out.hexDump(value, "\n\t  ");
    return false;
  }
  if (out.verbosity > 1) out.hexDump(value, "\n\t    ");
  return true;
}

function dissectValue(option: Bytes, out: Emitter, field: OptionFields, type: number): void {
  switch (type) {
    case SOURCE_ADDRESS:
    case TARGET_ADDRESS: {
      const address = option.from(HEADER_LENGTH).capturedBytes();
      if (option.length === UNIT) field.linkAddress(option.mac(HEADER_LENGTH));
      else field.optionData(address);
      return void out.text(hexBytes(address, ":"));
    }
    case PREFIX:
      out.print`${field.prefix(option.ipv6(16))}/${field.prefixLength(option.u8(2))}${
        option.length === 4 * UNIT ? "" : "badlen"
      }`;
      out.print`, Flags [${PREFIX_FLAGS.list(field.prefixFlags(option.u8(3)))}]`;
      out.print`, valid time ${lifetime(field.validLifetime(option.u32(4)))}`;
      return out.print`, pref. time ${lifetime(field.preferredLifetime(option.u32(8)))}`;
    case MTU:
      return out.print` ${field.linkMtu(option.u32(4))}${option.length === UNIT ? "" : "bad option length"}`;
    case INTERVAL:
      return out.print` ${field.interval(option.u32(4))}ms`;
    case HOME_AGENT:
      return out.print` preference ${field.agentPreference(option.u16(4))}, lifetime ${
        field.agentLifetime(option.u16(6))
      }`;
    case ROUTE:
      if (option.length > MAX_ROUTE_LENGTH) throw TRUNCATED;
      out.print` ${field.prefix(ipv6Prefix(option, UNIT, 8 * (option.length - UNIT)))}/${
        field.prefixLength(option.u8(2))
      }`;
      out.print`, pref=${PREFERENCE_NAMES[field.routePreference(option.u8(3) >> 3 & 0x3)]}`;
      return out.print`, lifetime=${lifetime(field.routeLifetime(option.u32(4)))}`;
    case DNS_SERVERS:
      out.print` lifetime ${field.serverLifetime(option.u32(4))}s,`;
      for (let at = UNIT; at + IPV6_LENGTH <= option.length; at += IPV6_LENGTH) {
        out.print` addr: ${field.server(option.ipv6(at))}`;
      }
      return;
    case SEARCH_LIST:
      out.print` lifetime ${field.searchLifetime(option.u32(4))}s, domain(s):`;
      for (let at = UNIT; at < option.length && option.u8(at) !== 0;) {
        at = dissectName(option, out.text(" "), at, field.searchDomain);
      }
  }
}

function lifetime(seconds: number): string {
  return seconds === INFINITE ? "infinity" : `${seconds}s`;
}
