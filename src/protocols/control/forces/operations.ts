/** The operations of ForCES on a logical function block: RFC 5810 sections 7.1.5 and 7.1.6. */

import { type Bytes, type Emitter, hex, valueNames } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import {
  beginsWithTlv,
  DETAILED,
  type ForcesFields,
  isFinished,
  newLine,
  padded,
  TLV_HEADER_LENGTH,
  TLV_NAMES,
  valueOf,
} from "./fields.ts";
import { Content, printPath, printPaths } from "./paths.ts";

const SELECTOR_LENGTH = 8, LEAST_OPERATION_LENGTH = 8;
const COMMIT = 12, COMMIT_RESPONSE = 13, TRANSACTION_COMPLETE = 14;
const SELECTOR_DEPTH = 9, PATH_DEPTH = 11;
const VALUES = Content.FULL | Content.SPARSE;

const CLASSES = valueNames({ 0: "Invalid TLV", 1: "FEObj LFB", 2: "FEProtoObj LFB" }, (id) => `#${id | 0}`);
/** With what their paths may end in. */
const OPERATIONS: Readonly<Record<number, readonly [name: string, content: number]>> = {
  1: ["Set", VALUES],
  2: ["SetProp", VALUES],
  3: ["SetResp", Content.RESULT],
  4: ["SetPropResp", Content.RESULT],
  5: ["Del", 0],
  6: ["DelResp", Content.RESULT],
  7: ["Get", 0],
  8: ["GetProp", 0],
  9: ["GetResp", VALUES | Content.RESULT],
  10: ["GetPropResp", Content.FULL | Content.RESULT],
  11: ["Report", VALUES],
  [COMMIT]: ["Commit", 0],
  [COMMIT_RESPONSE]: ["RCommit", Content.RESULT],
  [TRANSACTION_COMPLETE]: ["RTRCOMP", 0],
};

/** `allowed` lists the operations that the message may carry. */
export function printLfbSelection(data: Bytes, out: Emitter, field: ForcesFields, allowed: readonly number[]): boolean {
  if (data.length <= SELECTOR_LENGTH + TLV_HEADER_LENGTH) {
    return refuse(
      out,
      `\n\t\ttruncated lfb selector: ${SELECTOR_LENGTH + TLV_HEADER_LENGTH - data.length} bytes missing! `,
    );
  }
  const lfb = field.lfbClass(data.u32(0)), instance = field.lfbInstance(data.u32(4));
  if (out.verbosity >= DETAILED) {
    out.print`${newLine(SELECTOR_DEPTH)}${CLASSES.name(lfb)}(Classid ${hex(lfb)}) instance ${hex(instance)}\n`;
  }
  let rest = data.from(SELECTOR_LENGTH);
  for (; beginsWithTlv(rest); rest = rest.from(padded(rest.u16(2)))) {
    if (allowed.includes(rest.u16(0))) field.operation(() => printOperation(rest, out, field));
    else {
      if (out.verbosity < DETAILED) out.text("\n");
      out.invalid(`\t\tINValid oper-TLV type 0x${hex(rest.u16(0))} length ${rest.u16(2)} for this ForCES message\n`);
      dumpUnread(rest.window(0, rest.length), out);
    }
  }
  return isFinished(rest, out, "oper");
}

function printOperation(data: Bytes, out: Emitter, field: ForcesFields): void {
  const type = field.operationType(data.u16(0)), [name, content] = OPERATIONS[type], value = valueOf(data);
  const heading = `Oper TLV  ${name}(0x${hex(type)}) length ${data.u16(2)}\n`;
  if (out.verbosity >= DETAILED) out.text(`          ${heading}`);
  if (data.u16(2) < LEAST_OPERATION_LENGTH) {
    out.text(`\t\t${heading}\t\tTruncated data size ${value.length} minimum required ${LEAST_OPERATION_LENGTH}\n`);
    dumpUnread(value, out);
  } else if (type === COMMIT_RESPONSE) printCommitResponse(value, out, field);
  else if (type !== COMMIT && type !== TRANSACTION_COMPLETE) printPaths(value, { out, field, content }, PATH_DEPTH);
}

/** It holds a bare result, which tcpdump reads as a path. */
function printCommitResponse(data: Bytes, out: Emitter, field: ForcesFields): void {
  const type = data.u16(0), length = data.u16(2), value = valueOf(data);
  out.print`genoptlvprint - ${TLV_NAMES.name(type)} TLV type 0x${hex(type)} len ${length}\n`;
  if (!beginsWithTlv(data)) return out.invalid(`\t\t\tInvalid ForCES TLV type=${hex(type)}`);
  if (out.verbosity >= DETAILED) {
    out.print`           ${TLV_NAMES.name(type)}, length ${length} (data length ${value.length} Bytes)\n`;
  }
  printPath(value, { out, field, content: Content.RESULT }, PATH_DEPTH + 1);
}

function dumpUnread(data: Bytes, out: Emitter): void {
  if (out.verbosity < DETAILED) return;
  out.text("         Data[").hexDump(data, newLine(SELECTOR_DEPTH).text);
  out.print`${newLine(SELECTOR_DEPTH)}]\n`;
}
