/** The messages of OpenFlow 1.3: section 7 of its specification. Flows, groups, meters and statistics are only named. */

import { bitNames, type Bytes, type Emitter, hex, valueNames } from "../../../dissect/mod.ts";
import { V13_ERROR_CODES, V13_ERRORS } from "./errors.ts";
import { atLeast, exactly, type Kinds, type OpenflowFields } from "./fields.ts";
import {
  bitmap,
  decimal,
  errorPrinter,
  FRAGMENT_HANDLING,
  PORT_REASONS,
  printData,
  printDatapath,
  printPortFeatures,
  printPortIdentity,
  vendorText,
} from "./shared.ts";

const VERSION_BITMAP = 1, ELEMENT_HEADER_LENGTH = 4, BITMAP_LENGTH = 8;

/** tcpdump names each bit one version too high. */
const VERSIONS = bitNames([[0x01, "1.0"], [0x02, "1.1"], [0x04, "1.2"], [0x08, "1.3"], [0x10, "1.4"], [0x20, "1.5"]]);
// deno-fmt-ignore
const CAPABILITIES = bitNames([
  [0x01, "FLOW_STATS"], [0x02, "TABLE_STATS"], [0x04, "PORT_STATS"], [0x08, "GROUP_STATS"], [0x20, "IP_REASM"],
  [0x40, "QUEUE_STATS"], [0x100, "PORT_BLOCKED"],
]);
// deno-fmt-ignore
const PORTS = valueNames({
  0xffffff00: "MAX", 0xfffffff8: "IN_PORT", 0xfffffff9: "TABLE", 0xfffffffa: "NORMAL", 0xfffffffb: "FLOOD",
  0xfffffffc: "ALL", 0xfffffffd: "CONTROLLER", 0xfffffffe: "LOCAL", 0xffffffff: "ANY",
}, decimal);
const PORT_CONFIG = bitNames([[0x01, "PORT_DOWN"], [0x04, "NO_RECV"], [0x20, "NO_FWD"], [0x40, "NO_PACKET_IN"]]);
const PORT_STATE = bitNames([[0x01, "LINK_DOWN"], [0x02, "BLOCKED"], [0x04, "LIVE"]]);
// deno-fmt-ignore
const PORT_FEATURES = bitNames([
  [0x01, "10MB_HD"], [0x02, "10MB_FD"], [0x04, "100MB_HD"], [0x08, "100MB_FD"], [0x10, "1GB_HD"], [0x20, "1GB_FD"],
  [0x40, "10GB_FD"], [0x80, "40GB_FD"], [0x100, "100GB_FD"], [0x200, "1TB_FD"], [0x400, "OTHER"], [0x800, "COPPER"],
  [0x1000, "FIBER"], [0x2000, "AUTONEG"], [0x4000, "PAUSE"], [0x8000, "PAUSE_ASYM"],
]);
const SEND_LENGTHS = valueNames({ 0xffe5: "MAX", 0xffff: "NO_BUFFER" }, decimal);
const TABLES = valueNames({ 0xfe: "MAX", 0xff: "ALL" }, decimal);
const ROLES = valueNames(
  { 0: "NOCHANGE", 1: "EQUAL", 2: "MASTER", 3: "SLAVE" },
  (role) => `invalid (0x${hex(role, 8)})`,
);
const PACKET_EVENTS = bitNames([[0x01, "NO_MATCH"], [0x02, "ACTION"], [0x04, "INVALID_TTL"]]);
const PORT_EVENTS = bitNames([[0x01, "ADD"], [0x02, "DELETE"], [0x04, "MODIFY"]]);
/** tcpdump gives the reasons for a flow's removal the names of port events, and has none for the fourth. */
const REMOVAL_EVENTS = 0x0f;

export const V13_MESSAGES: Kinds = {
  0: atLeast(0, "HELLO", printHello),
  1: atLeast(4, "ERROR", errorPrinter(V13_ERRORS, V13_ERROR_CODES)),
  2: atLeast(0, "ECHO_REQUEST", printData),
  3: atLeast(0, "ECHO_REPLY", printData),
  4: atLeast(8, "EXPERIMENTER", (data, out, field) => {
    out.print`\n\t experimenter ${vendorText(field.vendor(data.u32(0)))}`;
    out.print`, exp_type 0x${hex(field.subtype(data.u32(4)), 8)}`;
    printData(data.from(8), out, field);
  }),
  5: exactly(0, "FEATURES_REQUEST"),
  6: exactly(24, "FEATURES_REPLY", (data, out, field) => {
    printDatapath(data, out, field);
    out.print`, auxiliary_id ${field.auxiliaryId(data.u8(13))}`;
    out.print`\n\t capabilities ${bitmap(CAPABILITIES, field.capabilities(data.u32(16)))}`;
  }),
  7: exactly(0, "GET_CONFIG_REQUEST"),
  8: exactly(4, "GET_CONFIG_REPLY", printConfiguration),
  9: exactly(4, "SET_CONFIG", printConfiguration),
  10: atLeast(0, "PACKET_IN"),
  11: atLeast(0, "FLOW_REMOVED"),
  12: exactly(72, "PORT_STATUS", (data, out, field) => {
    out.print`\n\t reason ${PORT_REASONS.name(field.reason(data.u8(0)))}`;
    printPort(data.from(8), out, field);
  }),
  13: atLeast(0, "PACKET_OUT"),
  14: atLeast(0, "FLOW_MOD"),
  15: atLeast(0, "GROUP_MOD"),
  16: exactly(32, "PORT_MOD", printPortChange),
  17: exactly(8, "TABLE_MOD", (data, out, field) => {
    out.print`\n\t table_id ${TABLES.name(field.tableId(data.u8(0)))}`;
    out.print`, config 0x${hex(field.tableConfig(data.u32(4)), 8)}`;
  }),
  18: atLeast(0, "MULTIPART_REQUEST"),
  19: atLeast(0, "MULTIPART_REPLY"),
  20: exactly(0, "BARRIER_REQUEST"),
  21: exactly(0, "BARRIER_REPLY"),
  22: exactly(
    8,
    "QUEUE_GET_CONFIG_REQUEST",
    (data, out, field) => out.print`\n\t port ${PORTS.name(field.portNo(data.u32(0)))}`,
  ),
  23: atLeast(0, "QUEUE_GET_CONFIG_REPLY"),
  24: exactly(16, "ROLE_REQUEST", printRole),
  25: exactly(16, "ROLE_REPLY", printRole),
  26: exactly(0, "GET_ASYNC_REQUEST"),
  27: exactly(24, "GET_ASYNC_REPLY", printEventMasks),
  28: exactly(24, "SET_ASYNC", printEventMasks),
  29: atLeast(0, "METER_MOD"),
};

function printHello(data: Bytes, out: Emitter, field: OpenflowFields): void {
  for (let rest = data; rest.length > 0;) {
    if (rest.length < ELEMENT_HEADER_LENGTH) return out.invalid();
    const type = field.helloElement(rest.u16(0));
    out.print`\n\t type ${type === VERSION_BITMAP ? "VERSIONBITMAP" : `unknown (0x${hex(type, 4)})`}`;
    const length = rest.u16(2);
    out.print`, length ${length}`;
    if (length < ELEMENT_HEADER_LENGTH || length > rest.length) return out.invalid();
    if (type === VERSION_BITMAP) {
      if (length === BITMAP_LENGTH) out.print`, bitmap ${bitmap(VERSIONS, field.versions(rest.u32(4)))}`;
      else out.invalid(" (bogus)");
    }
    rest.need(0, length);
    rest = rest.from(length);
  }
}

function printConfiguration(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`\n\t flags ${FRAGMENT_HANDLING.name(field.configFlags(data.u16(0)))}`;
  out.print`, miss_send_len ${SEND_LENGTHS.name(field.missSendLen(data.u16(2)))}`;
}

function printPort(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`\n\t  port_no ${PORTS.name(field.portNo(data.u32(0)))}`;
  printPortIdentity(data.from(8), out, field, 8);
  if (out.verbosity < 2) return;
  out.print`\n\t   config ${bitmap(PORT_CONFIG, field.portConfig(data.u32(32)))}`;
  out.print`\n\t   state ${bitmap(PORT_STATE, field.portState(data.u32(36)))}`;
  printPortFeatures(data.from(40), out, field, PORT_FEATURES);
  out.print`\n\t   curr_speed ${field.portCurrSpeed(data.u32(56))}kbps`;
  out.print`\n\t   max_speed ${field.portMaxSpeed(data.u32(60))}kbps`;
}

function printPortChange(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`\n\t port_no ${PORTS.name(field.portNo(data.u32(0)))}`;
  out.print`, hw_addr ${field.hwAddr(data.mac(8))}`;
  out.print`\n\t  config ${bitmap(PORT_CONFIG, field.portConfig(data.u32(16)))}`;
  out.print`\n\t  mask ${bitmap(PORT_CONFIG, field.portMask(data.u32(20)))}`;
  out.print`\n\t  advertise ${bitmap(PORT_FEATURES, field.portAdvertised(data.u32(24)))}`;
}

function printRole(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`\n\t role ${ROLES.name(field.role(data.u32(0)))}`;
  out.print`, generation_id 0x${hex(field.generationId(data.u64(8)), 16)}`;
}

/** Each mask comes twice: for an equal or master controller, and for a slave. */
function printEventMasks(data: Bytes, out: Emitter, field: OpenflowFields): void {
  const printPair = (name: string, at: number, text: (mask: number) => string): void => {
    out.print`\n\t ${name}[EM] ${text(data.u32(at))}`;
    out.print`\n\t ${name}[S] ${text(data.u32(at + 4))}`;
  };
  printPair("packet_in_mask", 0, (mask) => bitmap(PACKET_EVENTS, field.packetInMask(mask)));
  printPair("port_status_mask", 8, (mask) => bitmap(PORT_EVENTS, field.portStatusMask(mask)));
  printPair("flow_removed_mask", 16, (mask) => bitmap(PORT_EVENTS, field.flowRemovedMask(mask), REMOVAL_EVENTS));
}
