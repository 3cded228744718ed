/** OpenFlow 1.0's statistics and queues: sections 5.3.4 and 5.3.5. */

import { bitNames, type Bytes, type Emitter, hex, Indent, valueNames } from "../../../dissect/mod.ts";
import { atLeast, exactly, fits, type Kinds, type OpenflowFields, type Printer } from "./fields.ts";
import { bitmap, bitsText, decimal, invalid16, printData, printEntries, printQuoted, vendorText } from "./shared.ts";
import { ALL_WILDCARDS, MATCH_LENGTH, PORTS, printActions, printMatch, QUEUES, Wildcard } from "./v10_flow.ts";

const DESCRIPTION_LENGTH = 256, NAME_LENGTH = 32, FLOW_LENGTH = 88, QUEUE_HEADER_LENGTH = 8;
const MAX_RATE = 1000;
const BODY = new Indent("\n\t "), ENTRY = new Indent("\n\t  ");

const TABLES = valueNames({ 0xfe: "EMERG", 0xff: "ALL" }, decimal);
const REPLY_FLAGS = bitNames([[0x01, "MORE"]]);
const WILDCARDS = bitNames(Object.entries(Wildcard).map(([name, bit]) => [bit, name]));
// deno-fmt-ignore
const PORT_COUNTERS = [
  ["rx_packets", "rxPackets"], ["tx_packets", "txPackets"], ["rx_bytes", "rxBytes"], ["tx_bytes", "txBytes"],
  ["rx_dropped", "rxDropped"], ["tx_dropped", "txDropped"], ["rx_errors", "rxErrors"], ["tx_errors", "txErrors"],
  ["rx_frame_err", "rxFrameErr"], ["rx_over_err", "rxOverErr"], ["rx_crc_err", "rxCrcErr"],
  ["collisions", "collisions"],
] as const;

const REQUESTS: Kinds = {
  0: exactly(0, "DESC"),
  1: exactly(44, "FLOW", printFlowRequest),
  2: exactly(44, "AGGREGATE", printFlowRequest),
  3: exactly(0, "TABLE"),
  4: exactly(8, "PORT", (data, out, field) => out.print`\n\t port_no ${PORTS.name(field.portNo(data.u16(0)))}`),
  5: exactly(8, "QUEUE", (data, out, field) => {
    out.print`\n\t port_no ${PORTS.name(field.portNo(data.u16(0)))}`;
    out.print`, queue_id ${QUEUES.name(field.queueId(data.u32(4)))}`;
  }),
  0xffff: atLeast(4, "VENDOR", printVendor),
};

const REPLIES: Kinds = {
  0: exactly(1056, "DESC", printDescription),
  1: atLeast(0, "FLOW", printFlows),
  2: exactly(24, "AGGREGATE", (data, out, field) => {
    printTotals(data, out, field, "\n\t ");
    out.print`, flow_count ${field.flowCount(data.u32(16))}`;
  }),
  3: atLeast(0, "TABLE", entriesOf(64, printTable)),
  4: atLeast(0, "PORT", entriesOf(104, printPort)),
  5: atLeast(0, "QUEUE", entriesOf(32, printQueue)),
  0xffff: atLeast(4, "VENDOR", printVendor),
};

const PROPERTIES: Kinds = {
  0: exactly(0, "NONE"),
  1: exactly(8, "MIN_RATE", (data, out, field) => {
    const rate = field.queueRate(data.u16(0));
    out.print`, rate ${rate > MAX_RATE ? "disabled" : `${(rate / 10).toFixed(1)}%`}`;
  }),
};

export const printStatisticsRequest = statisticsPrinter(REQUESTS, (flags) => flags === 0 ? "" : " (bogus)");
export const printStatisticsReply = statisticsPrinter(REPLIES, (flags) => bitsText(REPLY_FLAGS, flags));

function statisticsPrinter(kinds: Kinds, flagsText: (flags: number) => string): Printer {
  return (data, out, field) => {
    const type = field.statsType(data.u16(0)), kind = kinds[type], body = data.from(4);
    out.print`\n\t type ${kind?.name ?? invalid16(type)}`;
    out.print`, flags 0x${hex(field.flags(data.u16(2)), 4)}${flagsText(data.u16(2))}`;
    if (kind !== undefined && !fits(kind, body)) out.invalid();
    else kind?.print?.(body, out, field);
  };
}

function entriesOf(size: number, print: Printer): Printer {
  return (data, out, field) => printEntries(data, out, size, (entry) => field.entry(() => print(entry, out, field)));
}

export function printTotals(data: Bytes, out: Emitter, field: OpenflowFields, lead: string): void {
  const packets = field.packetCount(data.u64(0));
  out.text(lead).print`packet_count ${packets}`;
  out.print`, byte_count ${field.byteCount(data.u64(8))}`;
}

function printVendor(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`, vendor ${vendorText(field.vendor(data.u32(0)))}`;
  printData(data.from(4), out, field);
}

function printFlowRequest(data: Bytes, out: Emitter, field: OpenflowFields): void {
  printMatch(data, out, field, BODY);
  out.print`\n\t table_id ${TABLES.name(field.tableId(data.u8(MATCH_LENGTH)))}`;
  out.print`, out_port ${PORTS.name(field.outPort(data.u16(MATCH_LENGTH + 2)))}`;
}

function printDescription(data: Bytes, out: Emitter, field: OpenflowFields): void {
  let at = 0;
  const print = (name: string, record: (text: string) => string, length: number = DESCRIPTION_LENGTH): void => {
    printQuoted(data.slice(at, length), out.text(`\n\t  ${name} `), record);
    at += length;
  };
  print("mfr_desc", field.mfrDesc);
  print("hw_desc", field.hwDesc);
  print("sw_desc", field.swDesc);
  print("serial_num", field.serialNum, NAME_LENGTH);
  print("dp_desc", field.dpDesc);
}

function printFlows(data: Bytes, out: Emitter, field: OpenflowFields): void {
  for (let rest = data; rest.length > 0;) {
    if (rest.length < FLOW_LENGTH) return out.invalid();
    const length = rest.u16(0);
    out.print`\n\t length ${length}`;
    if (length < FLOW_LENGTH || length > rest.length) return out.invalid();
    field.entry(() => printFlow(rest.window(0, length), out, field));
    rest = rest.from(length);
  }
}

function printFlow(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`, table_id ${TABLES.name(field.tableId(data.u8(2)))}`;
  printMatch(data.from(4), out, field, ENTRY);
  out.print`\n\t  duration_sec ${field.durationSec(data.u32(44))}`;
  out.print`, duration_nsec ${field.durationNsec(data.u32(48))}`;
  out.print`, priority ${field.priority(data.u16(52))}`;
  out.print`, idle_timeout ${field.idleTimeout(data.u16(54))}`;
  out.print`, hard_timeout ${field.hardTimeout(data.u16(56))}`;
  out.print`, cookie 0x${hex(field.cookie(data.u64(64)), 16)}`;
  printTotals(data.from(72), out, field, ", ");
  printActions(data.from(FLOW_LENGTH), out, field, ENTRY);
}

function printTable(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`\n\t table_id ${TABLES.name(field.tableId(data.u8(0)))}`;
  printQuoted(data.slice(4, NAME_LENGTH), out.text(", name "), field.tableName);
  out.print`\n\t  wildcards ${bitmap(WILDCARDS, field.wildcards(data.u32(36)), ALL_WILDCARDS)}`;
  out.print`\n\t  max_entries ${field.maxEntries(data.u32(40))}`;
  out.print`, active_count ${field.flowCount(data.u32(44))}`;
  out.print`, lookup_count ${field.lookupCount(data.u64(48))}`;
  out.print`, matched_count ${field.matchedCount(data.u64(56))}`;
}

function printPort(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`\n\t  port_no ${PORTS.name(field.portNo(data.u16(0)))}`;
  if (out.verbosity < 2) return;
  PORT_COUNTERS.forEach(([name, key], index) => out.print`, ${name} ${field[key](data.u64(8 + 8 * index))}`);
}

function printQueue(data: Bytes, out: Emitter, field: OpenflowFields): void {
  out.print`\n\t  port_no ${PORTS.name(field.portNo(data.u16(0)))}`;
  out.print`, queue_id ${field.queueId(data.u32(4))}`;
  out.print`, tx_bytes ${field.txBytes(data.u64(8))}`;
  out.print`, tx_packets ${field.txPackets(data.u64(16))}`;
  out.print`, tx_errors ${field.txErrors(data.u64(24))}`;
}

export function printQueueConfigurations(data: Bytes, out: Emitter, field: OpenflowFields): void {
  for (let rest = data; rest.length > 0;) {
    if (rest.length < QUEUE_HEADER_LENGTH) return out.invalid();
    out.print`\n\t  queue_id ${field.queueId(rest.u32(0))}`;
    const length = rest.u16(4);
    out.print`, len ${length}`;
    if (length < QUEUE_HEADER_LENGTH || length > rest.length) return out.invalid();
    if (out.verbosity > 1) printProperties(rest.window(0, length).from(QUEUE_HEADER_LENGTH), out, field);
    rest.need(0, length);
    rest = rest.from(length);
  }
}

function printProperties(data: Bytes, out: Emitter, field: OpenflowFields): void {
  for (let rest = data; rest.length > 0;) {
    if (rest.length < QUEUE_HEADER_LENGTH) return out.invalid();
    const type = field.queueProperty(rest.u16(0)), kind = PROPERTIES[type];
    out.print`\n\t   property ${kind?.name ?? invalid16(type)}`;
    const length = rest.u16(2), body = rest.window(0, length).from(QUEUE_HEADER_LENGTH);
    out.print`, len ${length}`;
    if (length < QUEUE_HEADER_LENGTH || length > rest.length) return out.invalid();
    if (kind !== undefined && !fits(kind, body)) out.invalid(" (bogus)");
    else kind?.print?.(body, out, field);
    rest.need(0, length);
    rest = rest.from(length);
  }
}
