/** The options of an OPT record: RFC 6891. */

import { type Bytes, type Emitter, type Fields, fields, hexBytes, valueNames } from "../../../dissect/mod.ts";
import { dissectName } from "../../common/domain_name.ts";
import {
  IPV4_BITS,
  IPV4_LENGTH,
  ipv4Prefix,
  IPV6_BITS,
  IPV6_LENGTH,
  ipv6Prefix,
  prefixSize,
} from "../../common/prefix.ts";

const DAU = 5, DHU = 6, N3U = 7, CLIENT_SUBNET = 8, EXPIRE = 9, COOKIE = 10, KEEPALIVE = 11, PADDING = 12;
const CHAIN = 13, KEY_TAG = 14;
const OPTION_HEADER_LENGTH = 4, SUBNET_HEADER_LENGTH = 4;
const CLIENT_COOKIE_LENGTH = 8, MIN_FULL_COOKIE = 16, MAX_FULL_COOKIE = 40;
const IPV4_FAMILY = 1, IPV6_FAMILY = 2;

// deno-fmt-ignore
const OPTION_NAMES = valueNames({
  1: "LLQ", 2: "UL", 3: "NSID", [DAU]: "DAU", [DHU]: "DHU", [N3U]: "N3U", [CLIENT_SUBNET]: "ECS", [EXPIRE]: "EXPIRE",
  [COOKIE]: "COOKIE", [KEEPALIVE]: "KEEPALIVE", [PADDING]: "PADDING", [CHAIN]: "CHAIN", [KEY_TAG]: "KEY-TAG",
  16: "CLIENT-TAG", 17: "SERVER-TAG",
}, (code) => `Opt${code}`);

const unknownAlgorithm = (number: number): string => `Alg_${number}`;
// deno-fmt-ignore
const ALGORITHM_NAMES = {
  [DAU]: valueNames({
    0: "DELETE", 1: "RSAMD5", 2: "DH", 3: "DS", 5: "RSASHA1", 6: "DSA-NSEC3-SHA1", 7: "RSASHA1-NSEC3-SHA1",
    8: "RSASHA256", 10: "RSASHA512", 12: "ECC-GOST", 13: "ECDSAP256SHA256", 14: "ECDSAP384SHA384", 15: "ED25519",
    16: "ED448", 252: "INDIRECT", 253: "PRIVATEDNS", 254: "PRIVATEOID",
  }, unknownAlgorithm),
  [DHU]: valueNames({ 1: "SHA-1", 2: "SHA-256", 3: "GOST_R_34.11-94", 4: "SHA-384" }, unknownAlgorithm),
  [N3U]: valueNames({ 1: "SHA-1" }, unknownAlgorithm),
};

export const EDNS_FIELDS = fields({
  opt: "group",
  optionCode: ["uint", "opt.code"],
  optionLength: ["uint", "opt.len"],
  optionData: ["bytes", "opt.data"],
  algorithm: ["uint", "opt.algorithm"],
  clientFamily: ["uint", "opt.client.family"],
  clientNetmask: ["uint", "opt.client.netmask"],
  clientScope: ["uint", "opt.client.scope"],
  clientAddress: ["ip", "opt.client.addr"],
  expire: ["uint", "opt.expire"],
  clientCookie: ["bytes", "opt.cookie.client"],
  serverCookie: ["bytes", "opt.cookie.server"],
  keepalive: ["uint", "opt.edns_tcp_keepalive.timeout"],
  chain: ["string", "opt.chain.fqdn"],
  keyTag: ["uint", "opt.key_tag"],
});
type EdnsFields = Fields<typeof EDNS_FIELDS>;

export function dissectEdnsOptions(options: Bytes, out: Emitter, field: EdnsFields): void {
  out.text(" [");
  for (let at = 0; at < options.length;) {
    if (at > 0) out.text(",");
    at += field.opt(() => dissectOption(options.from(at), out, field));
  }
  out.text("]");
}

function dissectOption(option: Bytes, out: Emitter, field: EdnsFields): number {
  const code = field.optionCode(option.u16(0));
  out.text(OPTION_NAMES.name(code));
  const length = field.optionLength(option.u16(2));
  option.need(OPTION_HEADER_LENGTH, length);
  if (length > 0) dissectValue(option.window(OPTION_HEADER_LENGTH, length), out.text(" "), field, code);
  return OPTION_HEADER_LENGTH + length;
}

function dissectValue(value: Bytes, out: Emitter, field: EdnsFields, code: number): void {
  const { length } = value;
  switch (code) {
    case CLIENT_SUBNET:
      return dissectClientSubnet(value, out, field);
    case COOKIE:
      if (length !== CLIENT_COOKIE_LENGTH && (length < MIN_FULL_COOKIE || length > MAX_FULL_COOKIE)) {
        return out.invalid();
      }
      out.text(hexBytes(field.clientCookie(value.array(0, CLIENT_COOKIE_LENGTH))));
      if (length === CLIENT_COOKIE_LENGTH) return;
      return out.print` ${hexBytes(field.serverCookie(value.from(CLIENT_COOKIE_LENGTH).capturedBytes()))}`;
    case KEEPALIVE:
      if (length !== 2) return out.invalid();
      return out.print`${Math.floor(field.keepalive(value.u16(0)) / 10)}.${value.u16(0) % 10} sec`;
    case EXPIRE:
      return length === 4 ? out.print`${field.expire(value.u32(0))} sec` : out.invalid();
    case PADDING:
      return out.print`(${length})`;
    case KEY_TAG:
      if (length % 2 !== 0) return out.invalid();
      for (let at = 0; at < length; at += 2) out.print`${at > 0 ? " " : ""}${field.keyTag(value.u16(at))}`;
      return;
    case DAU:
    case DHU:
    case N3U:
      for (let at = 0; at < length; at++) {
        out.print`${at > 0 ? " " : ""}${ALGORITHM_NAMES[code].name(field.algorithm(value.u8(at)))}`;
      }
      return;
    case CHAIN:
      return void dissectName(value, out, 0, field.chain);
    default:
      out.text(hexBytes(field.optionData(value.capturedBytes())));
  }
}

/** RFC 7871 section 6. */
function dissectClientSubnet(value: Bytes, out: Emitter, field: EdnsFields): void {
  const size = value.length - SUBNET_HEADER_LENGTH;
  if (size < 0) return out.invalid();
  const family = field.clientFamily(value.u16(0));
  if (size > (family === IPV4_FAMILY ? IPV4_LENGTH : family === IPV6_FAMILY ? IPV6_LENGTH : -1)) return out.invalid();
  if (Math.max(value.u8(2), value.u8(3)) > (family === IPV4_FAMILY ? IPV4_BITS : IPV6_BITS)) return out.invalid();
  if (prefixSize(value.u8(2)) !== size) return out.invalid();
  const address = (family === IPV4_FAMILY ? ipv4Prefix : ipv6Prefix)(value, SUBNET_HEADER_LENGTH, 8 * size);
  out.print`${String(field.clientAddress(address))}/${field.clientNetmask(value.u8(2))}`;
  out.print`/${field.clientScope(value.u8(3))}`;
}
