/** Forwarding and control element separation: RFC 5810, over SCTP as in RFC 5811. */

import { type Bytes, type Emitter, hex, protocol, valueNames } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import {
  beginsWithTlv,
  DETAILED,
  FIELDS,
  type ForcesFields,
  padded,
  Tlv,
  TLV_HEADER_LENGTH,
  TLV_NAMES,
  valueOf,
} from "./fields.ts";
import { printLfbSelection } from "./operations.ts";
import { printRedirect } from "./redirect.ts";

const HEADER_LENGTH = 24, WORD = 4;
const SETUP = 0x01, HEARTBEAT = 0x0f, RESERVED = 0x12;
const LAST_MULTICAST = 0xffffffef;
const MAX_REASON = 0xff;
/** The verbosity at which the whole message is also dumped. */
const RAW = 4;

interface Message {
  readonly name: string;
  /** How many top-level TLVs it may have. */
  readonly most: number;
  readonly print?: (value: Bytes, out: Emitter, field: ForcesFields) => boolean;
}

function operating(name: string, operations: readonly number[], most: number = Infinity): Message {
  return { name, most, print: (value, out, field) => printLfbSelection(value, out, field, operations) };
}

const MESSAGES: Readonly<Record<number, Message | undefined>> = {
  [SETUP]: operating("Association Setup", [11], 2),
  0x02: { name: "Association TearDown", most: 1, print: printTeardown },
  0x03: operating("Config", [1, 2, 5, 12, 14]),
  0x04: operating("Query", [7, 8]),
  0x05: operating("Event Notification", [11], 1),
  0x06: { name: "Packet Redirect", most: Infinity, print: printRedirect },
  [HEARTBEAT]: { name: "HeartBeat", most: 0 },
  0x11: { name: "Association Response", most: 1, print: printAssociationResult },
  0x13: operating("Config Response", [3, 4, 6, 13]),
  0x14: operating("Query Response", [9, 10]),
};
const TOP_LEVEL: readonly number[] = [Tlv.REDIRECT, Tlv.ASSOCIATION_RESULT, Tlv.TEARDOWN_REASON, Tlv.LFB_SELECT];

const ELEMENTS = valueNames({ 0: "FE", 1: "CE" }, "ForCESreserved");
const BROADCASTS = valueNames({
  0xfffffffd: "AllCEsBroadcast",
  0xfffffffe: "AllFEsBroadcast",
  0xffffffff: "AllBroadcast",
}, "ForCESreserved");
const ACKNOWLEDGEMENTS = ["NoACK", "SuccessACK", "FailureACK", "AlwaysACK"];
const EXECUTION_MODES = ["EMReserved", "execute-all-or-none", "execute-until-failure", "continue-execute-on-failure"];
const ATOMICITY = ["Standalone", "2PCtransaction"];
const PHASES = ["StartofTransaction", "MiddleofTransaction", "EndofTransaction", "abort"];
const ASSOCIATION_RESULTS = valueNames({ 0: "Success", 1: "FE ID invalid", 2: "permission denied" });
const TEARDOWN_REASONS = valueNames({
  0: "Normal Teardown",
  1: "Loss of Heartbeats",
  2: "Out of bandwidth",
  3: "Out of Memory",
  4: "Application Crash",
}, "Unknown Teardown reason");

export const forces = protocol(
  { name: "forces", title: "Forwarding and control element separation", carries: "nothing", fields: FIELDS },
  (data, out, field) => {
    data.need(0, HEADER_LENGTH);
    if (!printMessage(data, out, field)) {
      out.flag("invalid").hexDump(data, "\n\t[");
      out.text("\n\t]");
    } else if (out.verbosity >= RAW) {
      out.text("\n\t  Raw ForCES message\n\t [").hexDump(data, "\n\t ");
      out.text("\n\t ]");
    }
  },
);

function printMessage(data: Bytes, out: Emitter, field: ForcesFields): boolean {
  const type = field.messagetype(data.u8(1)), length = field.length(data.u16(2) * WORD), message = MESSAGES[type];
  if (type === RESERVED) return refuse(out, `\n\tUnknown ForCES message type=0x${hex(type)}`);
  if (message === undefined) return refuse(out, `Invalid ForCES message type ${type}\n`);
  out.print`\n\tForCES ${message.name} `;
  if (length !== data.length) {
    return refuse(
      out,
      `Illegal ForCES pkt len - min ${HEADER_LENGTH}, total recvd ${data.length}, advertised ${length} `,
    );
  }
  if (out.verbosity > 0) printHeader(data, out, field);
  const body = data.window(0, length).from(HEADER_LENGTH);
  if (body.length === 0) return type === SETUP || type === HEARTBEAT || refuse(out, "\tTop level TLV Data missing!\n");
  if (type === HEARTBEAT) return refuse(out, "<0x1>Illegal Top level TLV!\n");
  return printBody(body, out, field, message);
}

function printHeader(data: Bytes, out: Emitter, field: ForcesFields): void {
  const flags = field.flags(data.u32(20)),
    bits = (first: number, count: number): number => flags << first >>> 32 - count;
  const named = (names: readonly string[], first: number, count: number): string =>
    `${names[bits(first, count)]}(0x${bits(first, count)})`;
  out.print`\n\tForCES Version ${field.version(data.u8(0) >> 4)} len ${data.u16(2) * WORD}B flags 0x${hex(flags, 8)} `;
  out.print`\n\tSrcID ${elementText(field.sid(data.u32(4)))} DstID ${elementText(field.did(data.u32(8)))}`;
  out.print` Correlator 0x${hex(field.correlator(data.u64(12)))}`;
  if (out.verbosity < 2) return;
  out.print`\n\tForCES flags:\n\t  ${named(ACKNOWLEDGEMENTS, 0, 2)}, prio=${bits(2, 3)}, ${
    named(EXECUTION_MODES, 8, 2)
  },`;
  out.print`\n\t  ${named(ATOMICITY, 10, 1)}, ${named(PHASES, 11, 2)}`;
  out.print`\n\t  Extra flags: rsv(b5-7) 0x${bits(5, 3)} rsv(b13-31) 0x${hex(bits(13, 19))}\n`;
}

function elementText(id: number): string {
  const kind = id >>> 30;
  return `0x${hex(id)}(${
    kind < 3 ? ELEMENTS.name(kind) : id <= LAST_MULTICAST ? "AllMulticast" : BROADCASTS.name(id)
  })`;
}

function printBody(data: Bytes, out: Emitter, field: ForcesFields, { most, print }: Message): boolean {
  let rest = data;
  for (let count = 0; rest.length > 0 && count < most; count++, rest = rest.from(padded(rest.u16(2)))) {
    if (!beginsWithTlv(rest)) break;
    const type = field.tlvType(rest.u16(0)), value = valueOf(rest);
    if (!TOP_LEVEL.includes(type)) return refuse(out, `\n\tInvalid ForCES Top TLV type=0x${hex(type)}`);
    if (out.verbosity >= DETAILED) {
      out.print`\t${TLV_NAMES.name(type)}, length ${
        value.length + TLV_HEADER_LENGTH
      } (data length ${value.length} Bytes)`;
    }
    if (!print?.(value, out, field)) return false;
  }
  return rest.length === 0 ||
    refuse(out, `\tMess TopTLV header: min ${TLV_HEADER_LENGTH}, total ${rest.length} advertised ${rest.u16(2)} `);
}

function printAssociationResult(value: Bytes, out: Emitter, field: ForcesFields): boolean {
  if (value.length !== WORD) return refuse(out, `illegal ASRresult-TLV: ${value.length} bytes!\n`);
  const result = field.associationResult(value.u32(0));
  if (!ASSOCIATION_RESULTS.has(result)) return refuse(out, `illegal ASRresult result code: ${result}!\n`);
  if (out.verbosity >= DETAILED) out.print`\n         ${ASSOCIATION_RESULTS.name(result)} (${result})\n         `;
  return true;
}

function printTeardown(value: Bytes, out: Emitter, field: ForcesFields): boolean {
  if (value.length !== WORD) return refuse(out, `illegal ASTresult-TLV: ${value.length} bytes!\n`);
  const reason = field.reason(value.u32(0));
  if (reason > MAX_REASON) return refuse(out, `illegal ASTresult result code: ${reason}!\n`);
  if (out.verbosity >= DETAILED) {
    out.print`Teardown reason:\n         ${TEARDOWN_REASONS.name(reason)}(${hex(reason)})\n         `;
  }
  return true;
}
