/** The values of HNCP's TLVs: RFC 7787 section 7 and RFC 7788 section 10. */

import { type Bytes, type Emitter, hex, hexBytes, zeroPadded } from "../../../dissect/mod.ts";
import { printPaddedText } from "../../common/partial_text.ts";
import { ipv4Prefix, IPV6_BITS, IPV6_LENGTH, ipv6Prefix, prefixSize } from "../../common/prefix.ts";
import { alignedTo } from "../../common/tlv.ts";
import type { HncpFields } from "./fields.ts";

const NODE_ID_LENGTH = 4, HASH_LENGTH = 8, KEY_LENGTH = 32, MAX_LABEL_LENGTH = 63;
const IPV4_MAPPED = "\0".repeat(10) + "\xff\xff", IPV4_MAPPED_BITS = 96;
const Policy = { INTERNET: 0, DOMAIN: 129, OPAQUE: 130, RESTRICTIVE: 131 } as const;

/** Gives where the nested TLVs begin, if there may be any, or false for a malformed value. */
export type Printer = (value: Bytes, out: Emitter, field: HncpFields) => number | false | void;

export function nodeIdText(value: Bytes, field: HncpFields): string {
  return hexBytes(field.nodeId(value.array(0, NODE_ID_LENGTH)), ":");
}

export function endpointText(value: Bytes, offset: number, field: HncpFields): string {
  return `EPID: ${hex(field.endpointId(value.u32(offset)), 8)}`;
}

export function hashText(value: Bytes, offset: number, field: HncpFields): string {
  return `hash: ${hexBytes(field.hash(value.array(offset, HASH_LENGTH)))}`;
}

export function secondsText(milliseconds: number): string {
  return `${Math.floor(milliseconds / 1000)}.${zeroPadded(milliseconds % 1000, 3)}s`;
}

export const printNodeState: Printer = (value, out, field) => {
  out.print` NID: ${nodeIdText(value, field)} seqno: ${field.sequence(value.u32(4))} ${
    secondsText(field.age(value.u32(8)))
  } ${hashText(value, 12, field)}`;
  return 12 + HASH_LENGTH;
};

export const printPeer: Printer = (value, out, field) => {
  out.print` Peer-NID: ${nodeIdText(value, field)} Peer-EPID: ${hex(field.peerEndpointId(value.u32(4)), 8)} Local-${
    endpointText(value, 8, field)
  }`;
};

export const printVerdict: Printer = (value, out, field) => {
  out.print` Verdict: ${field.verdict(value.u8(0))} Fingerprint: ${
    hexBytes(field.fingerprint(value.array(4, KEY_LENGTH)))
  } Common Name: `;
  printPaddedText(value.from(4 + KEY_LENGTH), out, field.commonName);
};

export const printVersion: Printer = (value, out, field) => {
  const bits = field.capabilities(value.u16(2));
  out.print` M: ${bits >> 12} P: ${bits >> 8 & 0xf} H: ${bits >> 4 & 0xf} L: ${bits & 0xf} User-agent: `;
  printPaddedText(value.from(4), out, field.userAgent);
};

export const printDelegatedPrefix: Printer = (value, out, field) => {
  if (value.length < 9 + prefixSize(value.u8(8))) return false;
  out.print` VLSO: ${secondsText(field.validLifetime(value.u32(0)))} PLSO: ${
    secondsText(field.preferredLifetime(value.u32(4)))
  } Prefix: `;
  return printPrefix(value.from(8), out, field) ? alignedTo(4, 9 + prefixSize(value.u8(8))) : undefined;
};

export const printAssignedPrefix: Printer = (value, out, field) => {
  if (value.length < 6 + prefixSize(value.u8(5))) return false;
  out.print` ${endpointText(value, 0, field)} Prty: ${field.priority(value.u8(4) & 0xf)} Prefix: `;
  return printPrefix(value.from(5), out, field) ? alignedTo(4, 6 + prefixSize(value.u8(5))) : undefined;
};

export const printPolicy: Printer = (value, out, field) => {
  const type = field.policyType(value.u8(0));
  out.text(" type: ");
  if (type === Policy.INTERNET || type === Policy.RESTRICTIVE) {
    if (value.length !== 1) return false;
    out.text(type === Policy.INTERNET ? "Internet connectivity" : "Restrictive assignment");
  } else if (type <= IPV6_BITS) printPrefix(value, out.text("Dest-Prefix: "), field);
  else if (type === Policy.DOMAIN) printDomain(value.from(1), out.text("DNS domain: "), field);
  else if (type === Policy.OPAQUE) printPaddedText(value.from(1), out.text("Opaque UTF-8: "), field.policyText);
  else out.print`Unknown (${type})`;
};

export const printNodeAddress: Printer = (value, out, field) => {
  out.print` ${endpointText(value, 0, field)} IP Address: `;
  printAddress(value.from(4), out, field);
  return 4 + IPV6_LENGTH;
};

export const printZone: Printer = (value, out, field) => {
  const flags = field.zoneFlags(value.u8(IPV6_LENGTH));
  printAddress(value, out.text(" IP-Address: "), field);
  out.print` ${flags & 4 ? "l" : "-"}${flags & 2 ? "b" : "-"}${flags & 1 ? "s" : "-"} `;
  const size = printDomain(value.from(IPV6_LENGTH + 1), out, field);
  return size !== undefined && alignedTo(4, IPV6_LENGTH + 1 + size);
};

export const printNodeName: Printer = (value, out, field) => {
  const name = value.window(IPV6_LENGTH + 1, value.u8(IPV6_LENGTH)), end = IPV6_LENGTH + 1 + name.length;
  if (end > value.length) return false;
  printAddress(value, out.text(" IP-Address: "), field);
  out.text(" Name: ");
  if (name.length > MAX_LABEL_LENGTH) out.invalid();
  else out.print`"${field.nodeName(name.cString(0, name.length))}"`;
  return alignedTo(4, end);
};

export const printKey: Printer = (value, out, field) => {
  out.print` PSK: ${hexBytes(field.psk(value.array(0, KEY_LENGTH)))}`;
  return KEY_LENGTH;
};

function printAddress(data: Bytes, out: Emitter, field: HncpFields): void {
  const address = field.address(data.ipv6(0));
  out.host(data.startsWith(IPV4_MAPPED) ? data.ipv4(IPV4_MAPPED.length) : address);
}

/** A length and then that many bits. Returns whether they make a prefix. */
function printPrefix(data: Bytes, out: Emitter, field: HncpFields): boolean {
  const bits = data.u8(0), fits = bits <= IPV6_BITS && 1 + prefixSize(bits) <= data.length;
  if (!fits) out.invalid(bits > IPV6_BITS ? "(length is invalid)" : " (invalid)");
  else if (bits >= IPV4_MAPPED_BITS && data.startsWith(IPV4_MAPPED, 1)) {
    const length = field.prefixLength(bits - IPV4_MAPPED_BITS);
    out.print`${field.prefix(ipv4Prefix(data, 1 + IPV4_MAPPED.length, length))}/${length}`;
  } else out.print`${field.prefix(ipv6Prefix(data, 1, bits))}/${field.prefixLength(bits)}`;
  return fits;
}

/** Uncompressed labels. Returns their size, unless the empty one is missing. */
export function printDomain(data: Bytes, out: Emitter, field: HncpFields): number | undefined {
  const labels: string[] = [];
  let at = 0;
  for (; at < data.length && data.u8(at) !== 0; at += 1 + data.u8(at)) {
    labels.push(data.cString(at + 1, Math.min(data.u8(at), data.length - at - 1)));
  }
  out.print`${field.domain(labels.join("."))}`;
  if (at < data.length) return at + 1;
  out.invalid("[|DNS]");
}
