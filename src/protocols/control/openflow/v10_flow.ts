/** The matches and actions of OpenFlow 1.0's flows: sections 5.2.3 and 5.2.4. */

import { type Bytes, type Emitter, hex, type Indent, valueNames } from "../../../dissect/mod.ts";
import { IPV4_BITS } from "../../common/prefix.ts";
import { EtherType } from "../../link/ether_type.ts";
import { IpProtocol } from "../../network/ip_protocol.ts";
import { BIG_SWITCH, printBigSwitchAction } from "./big_switch.ts";
import { atLeast, exactly, fits, type Kinds, type OpenflowFields } from "./fields.ts";
import { decimal, invalid16, printData, vendorText } from "./shared.ts";

export const MATCH_LENGTH = 40;
export const Wildcard = {
  IN_PORT: 0x01,
  DL_VLAN: 0x02,
  DL_SRC: 0x04,
  DL_DST: 0x08,
  DL_TYPE: 0x10,
  NW_PROTO: 0x20,
  TP_SRC: 0x40,
  TP_DST: 0x80,
  DL_VLAN_PCP: 0x100000,
  NW_TOS: 0x200000,
} as const;
export const ALL_WILDCARDS = 0x3fffff;
/** Where the wildcards count the ignored bits of each address. */
const SOURCE_SHIFT = 8, DESTINATION_SHIFT = 14, IGNORED_BITS = 0x3f;
const ACTION_HEADER_LENGTH = 4, ACTION_UNIT = 8;
const CONTROLLER = 0xfffd, NO_VLAN = 0xffff, MAX_VLAN = 0x0ffe, MAX_PRIORITY = 7;

// deno-fmt-ignore
export const PORTS = valueNames({
  0xff00: "MAX", 0xfff8: "IN_PORT", 0xfff9: "TABLE", 0xfffa: "NORMAL", 0xfffb: "FLOOD", 0xfffc: "ALL",
  0xfffd: "CONTROLLER", 0xfffe: "LOCAL", 0xffff: "NONE",
}, decimal);
export const QUEUES = valueNames({ 0xffffffff: "ALL" }, decimal);

const ACTIONS: Kinds = {
  0: exactly(4, "OUTPUT", (data, out, field) => {
    out.print`, port ${PORTS.name(field.outPort(data.u16(0)))}`;
    if (data.u16(0) === CONTROLLER) out.print`, max_len ${field.maxLen(data.u16(2))}`;
  }),
  1: exactly(4, "SET_VLAN_VID", (data, out, field) => out.print`, vlan_vid ${vlanText(field.dlVlan(data.u16(0)))}`),
  2: exactly(
    4,
    "SET_VLAN_PCP",
    (data, out, field) => out.print`, vlan_pcp ${priorityText(field.dlVlanPcp(data.u8(0)))}`,
  ),
  3: exactly(4, "STRIP_VLAN"),
  4: exactly(12, "SET_DL_SRC", (data, out, field) => out.print`, dl_addr ${field.ethSrc(data.mac(0))}`),
  5: exactly(12, "SET_DL_DST", (data, out, field) => out.print`, dl_addr ${field.ethDst(data.mac(0))}`),
  6: exactly(4, "SET_NW_SRC", (data, out, field) => out.print`, nw_addr ${field.nwSrc(data.ipv4(0))}`),
  7: exactly(4, "SET_NW_DST", (data, out, field) => out.print`, nw_addr ${field.nwDst(data.ipv4(0))}`),
  8: exactly(4, "SET_NW_TOS", (data, out, field) => out.print`, nw_tos 0x${hex(field.nwTos(data.u8(0)), 2)}`),
  9: exactly(4, "SET_TP_SRC", (data, out, field) => out.print`, tp_port ${field.tpSrc(data.u16(0))}`),
  10: exactly(4, "SET_TP_DST", (data, out, field) => out.print`, tp_port ${field.tpDst(data.u16(0))}`),
  11: exactly(12, "ENQUEUE", (data, out, field) => {
    out.print`, port ${PORTS.name(field.outPort(data.u16(0)))}`;
    out.print`, queue_id ${QUEUES.name(field.queueId(data.u32(8)))}`;
  }),
  0xffff: atLeast(4, "VENDOR", (data, out, field) => {
    out.print`, vendor ${vendorText(field.vendor(data.u32(0)))}`;
    (data.u32(0) === BIG_SWITCH ? printBigSwitchAction : printData)(data.from(4), out, field);
  }),
};

export function printActions(data: Bytes, out: Emitter, field: OpenflowFields, indent: Indent): void {
  for (let rest = data; rest.length > 0;) {
    if (rest.length < ACTION_UNIT) return out.invalid();
    rest = rest.from(field.action(() => printAction(rest, out, field, indent)));
  }
}

/** Returns how many bytes to pass over. */
function printAction(data: Bytes, out: Emitter, field: OpenflowFields, indent: Indent): number {
  const type = field.actionType(data.u16(0)), kind = ACTIONS[type];
  out.print`${indent}action type ${kind?.name ?? invalid16(type)}`;
  const length = field.actionLen(data.u16(2));
  out.print`, len ${length}`;
  if (length < ACTION_UNIT || length > data.length) {
    out.invalid();
    return data.length;
  }
  const body = data.window(ACTION_HEADER_LENGTH, length - ACTION_HEADER_LENGTH);
  if (kind !== undefined && !(fits(kind, body) && length % ACTION_UNIT === 0)) out.invalid(" (bogus)");
  else kind?.print?.(body, out, field);
  data.need(0, length);
  return length;
}

export function printMatch(data: Bytes, out: Emitter, field: OpenflowFields, indent: Indent): void {
  field.match(() => {
    const wildcards = field.wildcards(data.u32(0));
    if (wildcards & ~ALL_WILDCARDS) out.print`${indent}wildcards 0x${hex(wildcards, 8)} (bogus)`;
    printLinkMatch(data, out, field, indent);
    printNetworkMatch(data, out, field, indent);
  });
}

function printLinkMatch(data: Bytes, out: Emitter, field: OpenflowFields, indent: Indent): void {
  const matched = ~data.u32(0);
  if (matched & Wildcard.IN_PORT) out.print`${indent}match in_port ${PORTS.name(field.inPort(data.u16(4)))}`;
  if (matched & Wildcard.DL_SRC) out.print`${indent}match dl_src ${field.ethSrc(data.mac(6))}`;
  if (matched & Wildcard.DL_DST) out.print`${indent}match dl_dst ${field.ethDst(data.mac(12))}`;
  if (matched & Wildcard.DL_VLAN) out.print`${indent}match dl_vlan ${vlanText(field.dlVlan(data.u16(18)))}`;
  if (matched & Wildcard.DL_VLAN_PCP) {
    out.print`${indent}match dl_vlan_pcp ${priorityText(field.dlVlanPcp(data.u8(20)))}`;
  }
  if (matched & Wildcard.DL_TYPE) out.print`${indent}match dl_type 0x${hex(field.dlType(data.u16(22)), 4)}`;
}

function printNetworkMatch(data: Bytes, out: Emitter, field: OpenflowFields, indent: Indent): void {
  const wildcards = data.u32(0),
    matched = ~wildcards,
    etherType = matched & Wildcard.DL_TYPE ? data.u16(22) : undefined;
  if (matched & Wildcard.NW_TOS) out.print`${indent}match nw_tos 0x${hex(field.nwTos(data.u8(24)), 2)}`;
  if (matched & Wildcard.NW_PROTO) {
    out.print`${indent}match ${etherType === EtherType.ARP ? "arp_opcode" : "nw_proto"} ${field.nwProto(data.u8(25))}`;
  }
  const sourceBits = IPV4_BITS - (wildcards >> SOURCE_SHIFT & IGNORED_BITS);
  const destinationBits = IPV4_BITS - (wildcards >> DESTINATION_SHIFT & IGNORED_BITS);
  if (sourceBits > 0) out.print`${indent}match nw_src ${field.nwSrc(data.ipv4(28))}/${sourceBits}`;
  if (destinationBits > 0) out.print`${indent}match nw_dst ${field.nwDst(data.ipv4(32))}/${destinationBits}`;
  const isIcmp = etherType === EtherType.IPV4 && matched & Wildcard.NW_PROTO && data.u8(25) === IpProtocol.ICMP;
  if (matched & Wildcard.TP_SRC) {
    out.print`${indent}match ${isIcmp ? "icmp_type" : "tp_src"} ${field.tpSrc(data.u16(36))}`;
  }
  if (matched & Wildcard.TP_DST) {
    out.print`${indent}match ${isIcmp ? "icmp_code" : "tp_dst"} ${field.tpDst(data.u16(38))}`;
  }
}

function vlanText(id: number): string {
  return id === NO_VLAN ? "NONE" : `${id}${id === 0 || id > MAX_VLAN ? " (bogus)" : ""}`;
}

function priorityText(priority: number): string {
  return `${priority}${priority > MAX_PRIORITY ? " (bogus)" : ""}`;
}
