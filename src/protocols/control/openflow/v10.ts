/** The messages of OpenFlow 1.0: section 5 of its specification. */

import { bitNames, type Bytes, type Emitter, hex, Indent, valueNames } from "../../../dissect/mod.ts";
import { ethernet } from "../../link/ethernet.ts";
import { BIG_SWITCH, printBigSwitchMessage } from "./big_switch.ts";
import { V10_ERROR_CODES, V10_ERRORS } from "./errors.ts";
import { atLeast, exactly, type Kinds, type OpenflowFields } from "./fields.ts";
import {
  bitmap,
  bitsText,
  errorPrinter,
  FRAGMENT_HANDLING,
  invalid16,
  invalid8,
  PORT_REASONS,
  printData,
  printDatapath,
  printEntries,
  printPortFeatures,
  printPortIdentity,
  vendorText,
} from "./shared.ts";
import { MATCH_LENGTH, PORTS, printActions, printMatch } from "./v10_flow.ts";
import {
  printQueueConfigurations,
  printStatisticsReply,
  printStatisticsRequest,
  printTotals,
} from "./v10_statistics.ts";

const PORT_LENGTH = 48;
const ADD = 0, MODIFY = 1, MODIFY_STRICT = 2, DELETE = 3, DELETE_STRICT = 4;
const LINK_DOWN = 0x01, STP_STATE = 0x0300, RESERVED_CAPABILITY = 0x10;
/** A quoted frame is printed from this verbosity on, and this much less verbosely. */
const FRAME_VERBOSITY = 3;
const BODY = new Indent("\n\t ");

// deno-fmt-ignore
const CAPABILITIES = bitNames([
  [0x01, "FLOW_STATS"], [0x02, "TABLE_STATS"], [0x04, "PORT_STATS"], [0x08, "STP"], [RESERVED_CAPABILITY, "RESERVED"],
  [0x20, "IP_REASM"], [0x40, "QUEUE_STATS"], [0x80, "ARP_MATCH_IP"],
]);
// deno-fmt-ignore
const SUPPORTED_ACTIONS = bitNames([
  [0x01, "OUTPUT"], [0x02, "SET_VLAN_VID"], [0x04, "SET_VLAN_PCP"], [0x08, "STRIP_VLAN"], [0x10, "SET_DL_SRC"],
  [0x20, "SET_DL_DST"], [0x40, "SET_NW_SRC"], [0x80, "SET_NW_DST"], [0x100, "SET_NW_TOS"], [0x200, "SET_TP_SRC"],
  [0x400, "SET_TP_DST"], [0x800, "ENQUEUE"],
]);
// deno-fmt-ignore
const PORT_CONFIG = bitNames([
  [0x01, "PORT_DOWN"], [0x02, "NO_STP"], [0x04, "NO_RECV"], [0x08, "NO_RECV_STP"], [0x10, "NO_FLOOD"],
  [0x20, "NO_FWD"], [0x40, "NO_PACKET_IN"],
]);
// deno-fmt-ignore
const PORT_FEATURES = bitNames([
  [0x01, "10MB_HD"], [0x02, "10MB_FD"], [0x04, "100MB_HD"], [0x08, "100MB_FD"], [0x10, "1GB_HD"], [0x20, "1GB_FD"],
  [0x40, "10GB_FD"], [0x80, "COPPER"], [0x100, "FIBER"], [0x200, "AUTONEG"], [0x400, "PAUSE"], [0x800, "PAUSE_ASYM"],
]);
const STP_STATES = valueNames({ 0x000: "STP_LISTEN", 0x100: "STP_LEARN", 0x200: "STP_FORWARD", 0x300: "STP_BLOCK" });
const BUFFERS = valueNames({ 0xffffffff: "NONE" }, (id) => `0x${hex(id, 8)}`);
const PACKET_REASONS = valueNames({ 0: "NO_MATCH", 1: "ACTION" }, invalid8);
const REMOVAL_REASONS = valueNames(
  { 0: "IDLE_TIMEOUT", 1: "HARD_TIMEOUT", 2: "DELETE" },
  (reason) => `unknown (0x${hex(reason, 2)})`,
);
const COMMANDS = valueNames({
  [ADD]: "ADD",
  [MODIFY]: "MODIFY",
  [MODIFY_STRICT]: "MODIFY_STRICT",
  [DELETE]: "DELETE",
  [DELETE_STRICT]: "DELETE_STRICT",
}, invalid16);
const FLOW_FLAGS = bitNames([[0x01, "SEND_FLOW_REM"], [0x02, "CHECK_OVERLAP"], [0x04, "EMERG"]]);

export const V10_MESSAGES: Kinds = {
  0: atLeast(0, "HELLO", printData),
  1: atLeast(4, "ERROR", errorPrinter(V10_ERRORS, V10_ERROR_CODES)),
  2: atLeast(0, "ECHO_REQUEST", printData),
  3: atLeast(0, "ECHO_REPLY", printData),
  4: atLeast(4, "VENDOR", (data, out, field) => {
    out.print`, vendor ${vendorText(field.vendor(data.u32(0)))}`;
    (data.u32(0) === BIG_SWITCH ? printBigSwitchMessage : printData)(data.from(4), out, field);
  }),
  5: exactly(0, "FEATURES_REQUEST"),
  6: atLeast(24, "FEATURES_REPLY", printFeatures),
  7: exactly(0, "GET_CONFIG_REQUEST"),
  8: exactly(4, "GET_CONFIG_REPLY", printConfiguration),
  9: exactly(4, "SET_CONFIG", printConfiguration),
  10: atLeast(10, "PACKET_IN", printPacketIn),
  11: exactly(80, "FLOW_REMOVED", printFlowRemoved),
  12: exactly(56, "PORT_STATUS", (data, out, field) => {
    out.print`\n\t reason ${PORT_REASONS.name(field.reason(data.u8(0)))}`;
    printPort(data.from(8), out, field);
  }),
  13: atLeast(8, "PACKET_OUT", printPacketOut),
  14: atLeast(64, "FLOW_MOD", printFlowChange),
  15: exactly(24, "PORT_MOD", printPortChange),
  16: atLeast(4, "STATS_REQUEST", printStatisticsRequest),
  17: atLeast(4, "STATS_REPLY", printStatisticsReply),
  18: exactly(0, "BARRIER_REQUEST"),
  19: exactly(0, "BARRIER_REPLY"),
  20: exactly(4, "QUEUE_GET_CONFIG_REQUEST", printQueuePort),
  21: atLeast(8, "QUEUE_GET_CONFIG_REPLY", (data, out, field) => {
    printQueuePort(data, out, field);
    printQueueConfigurations(data.from(8), out, field);
  }),
};

function printFeatures(data: Bytes, out: Emitter, field: OpenflowFields): void {
  printDatapath(data, out, field);
  const capabilities = field.capabilities(data.u32(16));
  out.print`\n\t capabilities ${bitmap(CAPABILITIES, capabilities, CAPABILITIES.mask & ~RESERVED_CAPABILITY)}`;
  out.print`\n\t actions ${bitmap(SUPPORTED_ACTIONS, field.actions(data.u32(20)))}`;
  printEntries(data.from(24), out, PORT_LENGTH, (port) => field.port(() => printPort(port, out, field)));
}

function printPort(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`\n\t  port_no ${PORTS.name(field.portNo(data.u16(0)))}`;
  printPortIdentity(data.from(2), out, field, 6);
  if (out.verbosity < 2) return;
  out.print`\n\t   config ${bitmap(PORT_CONFIG, field.portConfig(data.u32(24)))}`;
  const state = field.portState(data.u32(28));
  out.print`\n\t   state 0x${hex(state, 8)} (${STP_STATES.name(state & STP_STATE)}${
    state & LINK_DOWN ? ", LINK_DOWN" : ""
  })`;
  if (state & ~(STP_STATE | LINK_DOWN)) out.text(" (bogus)");
  printPortFeatures(data.from(32), out, field, PORT_FEATURES);
}

function printPortChange(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`\n\t port_no ${PORTS.name(field.portNo(data.u16(0)))}`;
  out.print`, hw_addr ${field.hwAddr(data.mac(2))}`;
  out.print`\n\t config ${bitmap(PORT_CONFIG, field.portConfig(data.u32(8)))}`;
  out.print`\n\t mask ${bitmap(PORT_CONFIG, field.portMask(data.u32(12)))}`;
  out.print`\n\t advertise ${bitmap(PORT_FEATURES, field.portAdvertised(data.u32(16)))}`;
}

function printQueuePort(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`\n\t port ${PORTS.name(field.portNo(data.u16(0)))}`;
}

function printConfiguration(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`\n\t flags ${FRAGMENT_HANDLING.name(field.configFlags(data.u16(0)))}`;
  out.print`, miss_send_len ${field.missSendLen(data.u16(2))}`;
}

function printPacketIn(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`\n\t buffer_id ${BUFFERS.name(field.bufferId(data.u32(0)))}`;
  out.print`, total_len ${field.totalLen(data.u16(4))}`;
  out.print`, in_port ${PORTS.name(field.inPort(data.u16(6)))}`;
  out.print`, reason ${PACKET_REASONS.name(field.reason(data.u8(8)))}`;
  data.need(0, 10);
  printFrame(data.from(10), out);
}

function printPacketOut(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`\n\t buffer_id 0x${hex(field.bufferId(data.u32(0)), 8)}`;
  out.print`, in_port ${PORTS.name(field.inPort(data.u16(4)))}`;
  const actionsLength = data.u16(6), rest = data.from(8);
  if (actionsLength > rest.length) return out.invalid();
  printActions(rest.window(0, actionsLength), out, field, BODY);
  printFrame(rest.from(actionsLength), out);
}

function printFrame(data: Bytes, out: Emitter): void {
  if (data.length === 0) return;
  out.print`\n\t data (${data.length} octets)`;
  if (out.verbosity < FRAME_VERBOSITY) return;
  const verbosity = out.recording ? out.verbosity : out.verbosity - FRAME_VERBOSITY;
  out.text(", frame decoding below\n");
  out.withOptions({ verbosity, absoluteSequence: true }, () => out.dissect(ethernet, data));
}

function printFlowRemoved(data: Bytes, out: Emitter, field: OpenflowFields): void {
  const flow = printFlowKey(data, out, field);
  if (field.priority(flow.u16(0)) !== 0) out.print`, priority ${flow.u16(0)}`;
  out.print`, reason ${REMOVAL_REASONS.name(field.reason(flow.u8(2)))}`;
  out.print`, duration_sec ${field.durationSec(flow.u32(4))}`;
  out.print`, duration_nsec ${field.durationNsec(flow.u32(8))}`;
  if (field.idleTimeout(flow.u16(12)) !== 0) out.print`, idle_timeout ${flow.u16(12)}`;
  printTotals(flow.from(16), out, field, ", ");
}

function printFlowChange(data: Bytes, out: Emitter, field: OpenflowFields): void {
  const flow = printFlowKey(data, out, field), command = field.command(flow.u16(0));
  out.print`, command ${COMMANDS.name(command)}`;
  if (field.idleTimeout(flow.u16(2)) !== 0) out.print`, idle_timeout ${flow.u16(2)}`;
  if (field.hardTimeout(flow.u16(4)) !== 0) out.print`, hard_timeout ${flow.u16(4)}`;
  if (field.priority(flow.u16(6)) !== 0) out.print`, priority ${flow.u16(6)}`;
  if (command <= MODIFY_STRICT) out.print`, buffer_id ${BUFFERS.name(field.bufferId(flow.u32(8)))}`;
  else if (command <= DELETE_STRICT) out.print`, out_port ${PORTS.name(field.outPort(flow.u16(12)))}`;
  const flags = field.flags(flow.u16(14));
  out.print`, flags 0x${hex(flags, 4)}${bitsText(FLOW_FLAGS, flags)}`;
  printActions(flow.from(16), out, field, BODY);
}

/** Prints a flow's match and cookie, and returns what follows them. */
function printFlowKey(data: Bytes, out: Emitter, field: OpenflowFields): Bytes {
  printMatch(data, out, field, BODY);
  out.print`\n\t cookie 0x${hex(field.cookie(data.u64(MATCH_LENGTH)), 16)}`;
  return data.from(MATCH_LENGTH + 8);
}
