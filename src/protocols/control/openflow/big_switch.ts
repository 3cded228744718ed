/** Big Switch Networks' extensions to OpenFlow 1.0. */

import { type Bytes, type Emitter, hex, valueNames } from "../../../dissect/mod.ts";
import { printCountedText } from "../../common/partial_text.ts";
import { EtherType } from "../../link/ether_type.ts";
import { atLeast, exactly, fits, type Kinds, type OpenflowFields } from "./fields.ts";

export const BIG_SWITCH = 0x005c16c7;
const SUBTYPE_LENGTH = 4, MIRROR = 1, MIRROR_LENGTH = 16;
const DROP_ELIGIBLE = 0x1000, VLAN_ID = 0x0fff, PRIORITY_SHIFT = 13;

const unknown = (value: number): string => `unknown (0x${hex(value, 8)})`;
const MESSAGES: Kinds = {
  0: exactly(8, "SET_IP_MASK", printMask),
  1: exactly(8, "GET_IP_MASK_REQUEST", (data, out, field) => out.print`, index ${field.maskIndex(data.u8(0))}`),
  2: exactly(8, "GET_IP_MASK_REPLY", printMask),
  3: exactly(4, "SET_MIRRORING", printMirroring),
  4: exactly(4, "GET_MIRRORING_REQUEST", printMirroring),
  5: exactly(4, "GET_MIRRORING_REPLY", printMirroring),
  6: atLeast(4, "SHELL_COMMAND", (data, out, field) => {
    out.print`, service ${field.service(data.u32(0))}`;
    printShellText(data.from(4), out, field);
  }),
  7: atLeast(0, "SHELL_OUTPUT", printShellText),
  8: exactly(4, "SHELL_STATUS", (data, out, field) => out.print`, status 0x${hex(field.shellStatus(data.u32(0)), 8)}`),
  9: exactly(0, "GET_INTERFACES_REQUEST"),
  13: exactly(0, "GET_L2_TABLE_REQUEST"),
  19: exactly(0, "BW_ENABLE_GET_REQUEST"),
  21: exactly(0, "BW_CLEAR_DATA_REQUEST"),
  27: exactly(0, "HYBRID_GET_REQUEST"),
};
// deno-fmt-ignore
const UNDECODED_MESSAGES = valueNames({
  10: "GET_INTERFACES_REPLY", 11: "SET_PKTIN_SUPPRESSION_REQUEST", 12: "SET_L2_TABLE_REQUEST",
  14: "GET_L2_TABLE_REPLY", 15: "VIRTUAL_PORT_CREATE_REQUEST",
  16: "VIRTUAL_PORT_CREATE_REPLY", 17: "VIRTUAL_PORT_REMOVE_REQUEST", 18: "BW_ENABLE_SET_REQUEST",
  20: "BW_ENABLE_GET_REPLY", 22: "BW_CLEAR_DATA_REPLY",
  23: "BW_ENABLE_SET_REPLY", 24: "SET_L2_TABLE_REPLY", 25: "SET_PKTIN_SUPPRESSION_REPLY",
  26: "VIRTUAL_PORT_REMOVE_REPLY", 28: "HYBRID_GET_REPLY", 31: "PDU_TX_REQUEST",
  32: "PDU_TX_REPLY", 33: "PDU_RX_REQUEST", 34: "PDU_RX_REPLY", 35: "PDU_RX_TIMEOUT",
}, unknown);
const ACTIONS = valueNames({ [MIRROR]: "MIRROR", 2: "SET_TUNNEL_DST", 4: "CHECKSUM" }, unknown);
const SWITCH_POSITIONS = valueNames({ 0: "OFF", 1: "ON" }, (value) => `bogus (${value})`);
const STAGES = valueNames({ 0: "INGRESS", 1: "EGRESS" }, (stage) => `unknown (${stage})`);

export function printBigSwitchMessage(data: Bytes, out: Emitter, field: OpenflowFields): void {
  if (data.length < SUBTYPE_LENGTH) return out.invalid();
  const subtype = field.subtype(data.u32(0)), kind = MESSAGES[subtype], body = data.from(SUBTYPE_LENGTH);
  out.print`\n\t subtype ${kind?.name ?? UNDECODED_MESSAGES.name(subtype)}`;
  if (kind !== undefined && !fits(kind, body)) out.invalid();
  else kind?.print?.(body, out, field);
}

export function printBigSwitchAction(data: Bytes, out: Emitter, field: OpenflowFields): void {
  if (data.length < SUBTYPE_LENGTH) return out.invalid();
  const subtype = field.subtype(data.u32(0));
  out.print`\n\t  subtype ${ACTIONS.name(subtype)}`;
  if (subtype !== MIRROR) return;
  if (data.length !== MIRROR_LENGTH) return out.invalid();
  out.print`, dest_port ${field.outPort(data.u32(4))}`;
  const tagType = data.u32(8) >>> 16, tag = data.u16(10);
  if (tagType !== EtherType.VLAN) out.print`, vlan_tag ${tagType === 0 ? "none" : `unknown (0x${hex(tagType, 4)})`}`;
  else {
    out.print`, vlan_tag 802.1Q (vlan ${field.dlVlan(tag & VLAN_ID)}, p ${field.dlVlanPcp(tag >> PRIORITY_SHIFT)}`;
    out.text(tag & DROP_ELIGIBLE ? ", DEI)" : ")");
  }
  out.print`, copy_stage ${STAGES.name(field.copyStage(data.u8(12)))}`;
}

function printMask(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`, index ${field.maskIndex(data.u8(0))}`;
  out.print`, mask ${field.mask(data.ipv4(4))}`;
}

function printMirroring(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`, report_mirror_ports ${SWITCH_POSITIONS.name(field.mirroring(data.u8(0)))}`;
}

function printShellText(data: Bytes, out: Emitter, field: OpenflowFields): void {
  printCountedText(data, out.text(", data '"), field.shellText);
  out.text("'");
}
