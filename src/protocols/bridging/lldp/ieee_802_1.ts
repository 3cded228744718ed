/** The LLDP TLVs of bridges: IEEE 802.1Q annex D. */

import { bitNames, type Bytes, type Emitter, type Fields, fields, hex } from "../../../dissect/mod.ts";
import { AGGREGATION_FIELDS, LINK_AGGREGATION } from "./ieee_802_3.ts";
import type { Subtypes } from "./subtypes.ts";

const PRIORITIES = [0, 1, 2, 3, 4, 5, 6, 7], ENTRY_LENGTH = 3, TWELVE_BITS = 0xfff;
const VLAN_FLAGS = bitNames([[0x02, "supported"], [0x04, "enabled"]]);
const EVB_MODES = ["Not Supported", "EVB Bridge", "EVB Station", "Reserved for future Standardization"];

export const IEEE_802_1_FIELDS = fields({
  ...AGGREGATION_FIELDS,
  portVlan: ["uint", "ieee.802_1.port_vlan.id"],
  protocolVlan: ["uint", "ieee.802_1.port_proto_vlan.id"],
  protocolVlanFlags: ["uint", "ieee.802_1.port_and_vlan_id_flag"],
  vlan: ["uint", "ieee.802_1.vlan.id"],
  vlanName: ["string", "ieee.802_1.vlan.name"],
  protocolIdentity: ["string", "ieee.802_1.proto.id"],
  congestionPriorities: ["uint", "ieee.802_1qau.cnpv"],
  readyPriorities: ["uint", "ieee.802_1qau.ready"],
  bridgingFlags: ["uint", "dcbx.ieee.flags"],
  trafficClass: ["uint", "dcbx.ieee.ets.class"],
  bandwidth: ["uint", "dcbx.ieee.ets.bandwidth"],
  algorithm: ["uint", "dcbx.ieee.ets.tsa"],
  flowControlled: ["uint", "dcbx.ieee.pfc.enabled"],
  applicationPriority: ["uint", "dcbx.ieee.app.prio"],
  applicationSelector: ["uint", "dcbx.ieee.app.sf"],
  applicationProtocol: ["uint", "dcbx.ieee.app.proto"],
  bridgeStatus: ["uint", "ieee.802_1qbg.evb.bridge_status"],
  stationStatus: ["uint", "ieee.802_1qbg.evb.station_status"],
  evbMode: ["uint", "ieee.802_1qbg.evb.mode"],
  channelCapacity: ["uint", "ieee.802_1qbg.cdcp.capacity"],
  channel: ["uint", "ieee.802_1qbg.cdcp.scid"],
  channelVlan: ["uint", "ieee.802_1qbg.cdcp.svid"],
});
type BridgeFields = Fields<typeof IEEE_802_1_FIELDS>;

export const IEEE_802_1: Subtypes<BridgeFields> = {
  1: [
    "Port VLAN Id",
    2,
    (value, out, field) => out.print`\n\t    port vlan id (PVID): ${field.portVlan(value.u16(0))}`,
  ],
  2: ["Port and Protocol VLAN ID", 3, printProtocolVlan],
  3: ["VLAN name", 2, printVlanName],
  4: ["Protocol Identity", 1, printProtocolIdentity],
  7: LINK_AGGREGATION,
  8: ["Congestion Notification", 2, printCongestionNotification],
  9: ["ETS Configuration", 21, printSelectionConfiguration],
  10: ["ETS Recommendation", 21, printSelectionRecommendation],
  11: ["Priority Flow Control Configuration", 2, printFlowControl],
  12: ["Application Priority", 1, printApplicationPriorities],
  13: ["EVB", 5, printEdgeVirtualBridging],
  14: ["CDCP", 4, printChannels],
};

function printProtocolVlan(value: Bytes, out: Emitter, field: BridgeFields): void {
  const flags = field.protocolVlanFlags(value.u8(0));
  out.print`\n\t    port and protocol vlan id (PPVID): ${field.protocolVlan(value.u16(1))}`;
  out.print`, flags [${VLAN_FLAGS.list(flags)}] (0x${hex(flags, 2)})`;
}

/** The text after a length byte, if it is all there. */
function countedText(data: Bytes): string | undefined {
  return data.length > 0 && data.u8(0) < data.length ? data.cString(1, data.u8(0)) : undefined;
}

function printVlanName(value: Bytes, out: Emitter, field: BridgeFields): void {
  out.print`\n\t    vlan id (VID): ${field.vlan(value.u16(0))}`;
  const name = countedText(value.from(2));
  if (name !== undefined) out.print`\n\t    vlan name: ${field.vlanName(name)}`;
}

function printProtocolIdentity(value: Bytes, out: Emitter, field: BridgeFields): void {
  const identity = countedText(value);
  if (identity !== undefined) out.print`\n\t    protocol identity: ${field.protocolIdentity(identity)}`;
}

/** A value for each priority or traffic class, in columns under their numbers. */
function printTable(
  out: Emitter,
  title: string,
  heads: readonly [string, string],
  cells: number[],
  width: number,
): void {
  out.print`\n\t    ${title}\n\t     ${heads[0]}:`;
  for (const priority of PRIORITIES) printCell(out, priority, priority < PRIORITIES.length - 1 ? width : 1);
  out.print`\n\t     ${heads[1].padEnd(heads[0].length)}:`;
  for (const cell of cells) printCell(out, cell, width);
  if (width === 2) out.text(" ");
}

function printCell(out: Emitter, value: number, width: number): void {
  const start = out.text(" ").end;
  for (let size = out.uint(value).end - start; size < width; size++) out.text(" ");
}

function printPriorityBits(out: Emitter, title: string, bits: number): void {
  printTable(out, title, ["Priority ", "Value"], PRIORITIES.map((priority) => bits >> priority & 1), 2);
}

function printCongestionNotification(value: Bytes, out: Emitter, field: BridgeFields): void {
  printPriorityBits(out, "Pre-Priority CNPV Indicator", field.congestionPriorities(value.u8(0)));
  printPriorityBits(out, "Pre-Priority Ready Indicator", field.readyPriorities(value.u8(1)));
}

function printSelectionConfiguration(value: Bytes, out: Emitter, field: BridgeFields): void {
  const flags = field.bridgingFlags(value.u8(0));
  out.print`\n\t    Willing:${flags >> 7}, CBS:${flags >> 6 & 0x2}, RES:${flags >> 3 & 0x7}, Max TCs:${flags & 0x7}`;
  printSelectionTables(value, out, field);
}

function printSelectionRecommendation(value: Bytes, out: Emitter, field: BridgeFields): void {
  out.print`\n\t    RES: ${value.u8(0)}`;
  printSelectionTables(value, out, field);
}

function perClass(value: Bytes, offset: number, record: (byte: number) => number): number[] {
  value.need(offset, PRIORITIES.length);
  return PRIORITIES.map((index) => record(value.u8(offset + index)));
}

function printSelectionTables(value: Bytes, out: Emitter, field: BridgeFields): void {
  const classes = PRIORITIES.map((priority) => field.trafficClass(value.u32(1) >>> 28 - 4 * priority & 0xf));
  printTable(out, "Priority Assignment Table", ["Priority ", "Value"], classes, 3);
  printTable(out, "TC Bandwidth Table", ["TC%   ", "Value"], perClass(value, 5, field.bandwidth), 3);
  printTable(out, "TSA Assignment Table", ["Traffic Class", "Value"], perClass(value, 13, field.algorithm), 3);
}

function printFlowControl(value: Bytes, out: Emitter, field: BridgeFields): void {
  const flags = field.bridgingFlags(value.u8(0));
  out.print`\n\t    Willing: ${flags >> 7}, MBC: ${flags >> 6 & 1}, RES: ${flags >> 4 & 0x3}, PFC cap:${flags & 0xf} `;
  printPriorityBits(out, "PFC Enable", field.flowControlled(value.u8(1)));
}

function printApplicationPriorities(value: Bytes, out: Emitter, field: BridgeFields): void {
  out.print`\n\t    RES: ${value.u8(0)}`;
  if (value.length === 1 || (value.length - 1) % ENTRY_LENGTH !== 0) return;
  out.text("\n\t    Application Priority Table");
  for (let at = 1; at < value.length; at += ENTRY_LENGTH) {
    const first = value.u8(at);
    out.print`\n\t      Priority: ${field.applicationPriority(first >> 5)}, RES: ${first >> 3 & 0x3}`;
    out.print`, Sel: ${field.applicationSelector(first & 0x7)}, Protocol ID: ${
      field.applicationProtocol(value.u16(at + 1))
    }`;
  }
}

function printEdgeVirtualBridging(value: Bytes, out: Emitter, field: BridgeFields): void {
  const [bridge, station, retries, wait, keepAlive] = value.array(0, 5), mode = field.evbMode(wait >> 6);
  out.print`\n\t    EVB Bridge Status\n\t      RES: ${field.bridgeStatus(bridge) >> 3}, BGID: ${bridge >> 2 & 1}`;
  out.print`, RRCAP: ${bridge >> 1 & 1}, RRCTR: ${bridge & 1}`;
  out.print`\n\t    EVB Station Status\n\t      RES: ${field.stationStatus(station) >> 4}, SGID: ${station >> 3 & 1}`;
  out.print`, RRREQ: ${station >> 2 & 1},RRSTAT: ${station & 0x3}`;
  out.print`\n\t    R: ${retries >> 5}, RTE: ${retries & 0x1f}, EVB Mode: ${EVB_MODES[mode]} [${mode}]`;
  out.print`\n\t    ROL: ${wait >> 5 & 1}, RWD: ${wait & 0x1f}`;
  out.print`, RES: ${keepAlive >> 6}, ROL: ${keepAlive >> 5 & 1}, RKA: ${keepAlive & 0x1f}`;
}

function printChannels(value: Bytes, out: Emitter, field: BridgeFields): void {
  const first = value.u8(0);
  out.print`\n\t    Role: ${first >> 7}, RES: ${first >> 4 & 0x7}, Scomp: ${first >> 3 & 1}`;
  out.print` ChnCap: ${field.channelCapacity(value.u16(2) & TWELVE_BITS)}`;
  if ((value.length - 4) % ENTRY_LENGTH !== 0) return;
  for (let at = 4; at < value.length; at += ENTRY_LENGTH) {
    const pair = value.u24(at);
    out.print`\n\t    SCID: ${field.channel(pair >> 12)}, SVID: ${field.channelVlan(pair & TWELVE_BITS)}`;
  }
}
