/** LSP ping, the echo request and reply of MPLS: RFC 8029. */

import { type Bytes, type Emitter, hex, protocol, valueNames } from "../../../dissect/mod.ts";
import { ENTERPRISE_NAMES } from "../../common/enterprise.ts";
import { ntpTimeText, ntpUnixTime } from "../../common/ntp_time.ts";
import { addressOfSize, IPV4_LENGTH, IPV6_LENGTH } from "../../common/prefix.ts";
import { alignedTo } from "../../common/tlv.ts";
import { printFecStack, refuseShort, TLV_HEADER_LENGTH, TLV_UNIT } from "./fec.ts";
import { FIELDS, type LspPingFields } from "./fields.ts";

const VERSION = 1, HEADER_LENGTH = 32;
const FEC_STACK = 1, DOWNSTREAM = 2, VENDOR = 5, BFD_DISCRIMINATOR = 15;
const IPV4 = 1, UNNUMBERED_IPV4 = 2, IPV6 = 3, UNNUMBERED_IPV6 = 4;
const TOO_SHORT = "\n\t\t packet is too short";

const TYPES = valueNames({ 1: "MPLS Echo Request", 2: "MPLS Echo Reply" }, "unknown");
// deno-fmt-ignore
const REPLY_MODES = valueNames({
  1: "Do not reply", 2: "Reply via an IPv4/IPv6 UDP packet", 3: "Reply via an IPv4/IPv6 UDP packet with Router Alert",
  4: "Reply via application level control channel",
}, "unknown");
const RETURN_CODES = valueNames({
  0: "No return code or return code contained in the Error Code TLV",
  1: "Malformed echo request received",
  2: "One or more of the TLVs was not understood",
  5: "Reserved",
  6: "Reserved",
  7: "Reserved",
  9: "Label switched but no MPLS forwarding at stack-depth",
  13: "Premature termination of ping due to label stack shrinking to a single label",
}, "unknown");
/** The subcode, which is a depth in the label stack, completes these. */
const RETURN_CODES_AT_DEPTH = valueNames({
  3: "Replying router is an egress for the FEC at stack depth",
  4: "Replying router has no mapping for the FEC at stack depth",
  8: "Label switched at stack-depth",
  10: "Mapping for this FEC is not the given label at stack depth",
  11: "No label entry at stack-depth",
  12: "Protocol not associated with interface at FEC stack depth",
});
// deno-fmt-ignore
const TLVS = valueNames({
  [FEC_STACK]: "Target FEC Stack", [DOWNSTREAM]: "Downstream Mapping", 3: "Pad", [VENDOR]: "Vendor Enterprise Code",
  7: "Interface Label Stack", 9: "Error Code", 10: "Reply TOS Byte", [BFD_DISCRIMINATOR]: "BFD Discriminator",
  0xfc00: "Vendor Private Code",
});
const ADDRESS_TYPES = valueNames({
  [IPV4]: "IPv4",
  [UNNUMBERED_IPV4]: "Unnumbered IPv4",
  [IPV6]: "IPv6",
  [UNNUMBERED_IPV6]: "IPv6",
}, "unknown");

export const lspPing = protocol(
  { name: "mpls_echo", title: "LSP ping", label: "lspping", carries: "nothing", fields: FIELDS },
  (data, out, field) => {
    if (data.length < HEADER_LENGTH) return out.invalid(TOO_SHORT);
    data.need(0, HEADER_LENGTH);
    const version = field.version(data.u16(0)), type = field.msgType(data.u8(4));
    if (version !== VERSION) return out.print`LSP-PING version ${version} packet not supported`;
    if (out.verbosity === 0) {
      return out.print`LSP-PINGv1, ${TYPES.name(type, `unknown (${type})`)}, seq ${
        data.u32(12)
      }, length: ${data.length}`;
    }
    out.print`\n\tLSP-PINGv1, msg-type: ${TYPES.name(type)} (${type}), length: ${data.length}`;
    printHeader(data, out, field);
    for (let rest = data.from(HEADER_LENGTH); rest.length > 0;) {
      if (rest.length < TLV_HEADER_LENGTH) return out.invalid(TOO_SHORT);
      rest = rest.from(field.tlv(() => printTlv(rest, out, field)));
      if (rest.length < 0) return out.invalid(TOO_SHORT);
    }
  },
);

function printHeader(data: Bytes, out: Emitter, field: LspPingFields): void {
  const mode = field.replyMode(data.u8(5)),
    code = field.returnCode(data.u8(6)),
    subcode = field.returnSubcode(data.u8(7));
  const meaning = RETURN_CODES_AT_DEPTH.has(code)
    ? `${RETURN_CODES_AT_DEPTH.name(code)} ${subcode}`
    : RETURN_CODES.name(code);
  out.print`\n\t  reply-mode: ${REPLY_MODES.name(mode)} (${mode})`;
  out.print`\n\t  Return Code: ${meaning} (${code})\n\t  Return Subcode: (${subcode})`;
  out.print`\n\t  Sender Handle: 0x${hex(field.senderHandle(data.u32(8)), 8)}, Sequence: ${
    field.sequence(data.u32(12))
  }`;
  field.timestampSent(ntpUnixTime(data, 16));
  field.timestampRec(ntpUnixTime(data, 24));
  const received = data.u64(24) !== 0n ? ntpTimeText(data, 24) : "no timestamp";
  out.print`\n\t  Sender Timestamp: ${ntpTimeText(data, 16)} Receiver Timestamp: ${received}`;
}

/** Returns its size with padding. */
function printTlv(data: Bytes, out: Emitter, field: LspPingFields): number {
  const type = field.type(data.u16(0)), value = data.window(TLV_HEADER_LENGTH, field.length(data.u16(2)));
  out.print`\n\t  ${TLVS.name(type)} TLV (${type}), length: ${value.length}`;
  if (value.length > 0 && TLV_HEADER_LENGTH + value.length <= data.length) {
    value.need(0, value.length);
    if (!printValue(type, value, out, field) || out.verbosity > 1) out.hexDump(value, "\n\t    ");
  }
  return TLV_HEADER_LENGTH + alignedTo(TLV_UNIT, value.length);
}

/** Whether all of it was decoded. */
function printValue(type: number, value: Bytes, out: Emitter, field: LspPingFields): boolean {
  if (type === FEC_STACK) return printFecStack(value, out, field);
  if (type !== DOWNSTREAM && type !== VENDOR && type !== BFD_DISCRIMINATOR) return false;
  if (value.length < 4) return refuseShort(out);
  const word = value.u32(0);
  if (type === DOWNSTREAM) printDownstream(value, out, field);
  else if (type === VENDOR) out.print`\n\t    Vendor: ${ENTERPRISE_NAMES.name(field.vendor(word))} (0x${hex(word, 4)})`;
  else out.print`\n\t    BFD Discriminator 0x${hex(field.bfdDiscriminator(word), 8)}`;
  return type !== DOWNSTREAM;
}

function printDownstream(value: Bytes, out: Emitter, field: LspPingFields): void {
  const type = field.addressType(value.u8(2));
  out.print`\n\t    MTU: ${field.mtu(value.u16(0))}, Address-Type: ${ADDRESS_TYPES.name(type)} (${type})`;
  if (!ADDRESS_TYPES.has(type)) return;
  const size = type < IPV6 ? IPV4_LENGTH : IPV6_LENGTH,
    isNumbered = type === IPV4 || type === IPV6,
    link = value.from(4 + size);
  if (link.length < (isNumbered ? size : 4)) return void refuseShort(out);
  out.print`\n\t    Downstream IP: ${field.downstream(addressOfSize(value, 4, size))}`;
  if (isNumbered) out.print`\n\t    Downstream Interface IP: ${field.interfaceAddress(addressOfSize(link, 0, size))}`;
  else out.print`\n\t    Downstream Interface Index: 0x${hex(field.interfaceIndex(link.u32(0)), 8)}`;
}
