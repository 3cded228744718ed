/** The paths to a ForCES component, and the data at their ends: RFC 5810 sections 7.1.2 and 7.1.7, and RFC 7391. */

import { type Bytes, type Emitter, hex, valueNames, zeroPadded } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import {
  beginsWithTlv,
  DETAILED,
  type ForcesFields,
  isFinished,
  newLine,
  padded,
  spaces,
  Tlv,
  TLV_HEADER_LENGTH,
  TLV_NAMES,
  valueOf,
} from "./fields.ts";

const PATH_HEADER_LENGTH = 4, ID_LENGTH = 4, ILV_HEADER_LENGTH = 8, RANGE_LENGTH = 12, KEY_HEADER_LENGTH = 8;
const SELECT_KEY = 0x01, TABLE_RANGE = 0x02, TABLE_APPEND = 0x04;

/** What an operation expects at the end of a path. tcpdump prints these numbers when it finds something else. */
export const Content = { FULL: 0x01, SPARSE: 0x02, RESULT: 0x04, APPENDED: 0x10 } as const;

// deno-fmt-ignore
const RESULTS = valueNames({
  0: "SUCCESS", 1: "INVALID HEADER", 2: "LENGTH MISMATCH", 3: "VERSION MISMATCH", 4: "INVALID DESTINATION PID",
  5: "LFB UNKNOWN", 6: "LFB NOT FOUND", 7: "LFB INSTANCE ID NOT FOUND", 8: "INVALID PATH",
  9: "COMPONENT DOES NOT EXIST", 10: "EXISTS ALREADY", 11: "NOT FOUND", 12: "READ ONLY", 13: "INVALID ARRAY CREATION",
  14: "VALUE OUT OF RANGE", 15: "CONTENTS TOO LONG", 16: "INVALID PARAMETERS", 17: "INVALID MESSAGE TYPE",
  18: "INVALID FLAGS", 19: "INVALID TLV", 20: "EVENT ERROR", 21: "NOT SUPPORTED", 22: "MEMORY ERROR",
  23: "INTERNAL ERROR", 255: "UNSPECIFIED ERROR",
});

interface Operation {
  readonly out: Emitter;
  readonly field: ForcesFields;
  readonly content: number;
}

/** `depth` is the number of spaces before each heading. */
export function printPaths(data: Bytes, operation: Operation, depth: number): boolean {
  const { out } = operation;
  let rest = data;
  for (; beginsWithTlv(rest); rest = rest.from(padded(rest.u16(2)))) {
    if (!printEnclosedPath(rest, operation, depth)) return false;
  }
  return isFinished(rest, out, "PATHDATA");
}

function printEnclosedPath(tlv: Bytes, operation: Operation, depth: number): boolean {
  const { out, field } = operation, value = valueOf(tlv);
  if (out.verbosity >= DETAILED) {
    out.print`${spaces(depth)}${TLV_NAMES.name(tlv.u16(0))}, length ${
      tlv.u16(2)
    } (data encapsulated ${value.length} Bytes)\n`;
  }
  return out.nest(() => field.path(() => printPath(value, operation, depth + 1)));
}

export function printPath(data: Bytes, operation: Operation, depth: number): boolean {
  const { out, field } = operation, indent = spaces(depth), isDetailed = out.verbosity >= DETAILED;
  if (data.length < PATH_HEADER_LENGTH) return refuse(out, " [|forces]");
  const flags = field.pathFlags(data.u16(0)), count = data.u16(2), ids = data.from(PATH_HEADER_LENGTH);
  if (isDetailed) out.print`${indent}Pathdata: Flags 0x${hex(flags)} ID count ${count}\n`;
  if (ids.length < count * ID_LENGTH) {
    out.invalid(`\t\t\ttruncated IDs expected ${count * ID_LENGTH}B got ${ids.length}B\n`);
    out.hexDump(ids, "\t\t\tID Data[");
    return refuse(out, "]\n");
  }
  if (flags & TABLE_RANGE && flags & SELECT_KEY) {
    return refuse(out, "\t\t\tIllegal to have both Table ranges and keys\n");
  }
  if (isDetailed && flags & TABLE_APPEND) out.print`${indent}TABLE APPEND\n`;
  for (let index = 0; index < count; index++) {
    const id = field.id(ids.u32(index * ID_LENGTH));
    if (isDetailed) out.print`${indent}ID#${zeroPadded(index + 1, 2)}: ${id}\n`;
  }
  const rest = printSelectors(ids.from(count * ID_LENGTH), operation, flags, indent);
  if (rest === false) return false;
  return rest.length === 0 ||
    printContent(rest, flags & TABLE_APPEND ? { ...operation, content: Content.APPENDED } : operation, depth);
}

/** Returns what follows them. */
function printSelectors(data: Bytes, { out, field }: Operation, flags: number, indent: string): Bytes | false {
  let rest = data;
  if (rest.length > 0 && flags & TABLE_RANGE) {
    if (rest.length < RANGE_LENGTH) return refuse(out, `pathlen ${rest.length} < ptlength ${RANGE_LENGTH}\n`);
    const start = field.rangeStart(rest.u32(4)), end = field.rangeEnd(rest.u32(8));
    if (out.verbosity >= DETAILED) out.print`${indent}Table range: [${start},${end}]\n`;
    rest = rest.from(RANGE_LENGTH);
  }
  if (rest.length > 0 && flags & SELECT_KEY) {
    if (rest.length < KEY_HEADER_LENGTH) return refuse(out, `pathlen ${rest.length} < ptlength ${KEY_HEADER_LENGTH}\n`);
    field.key(rest.u32(4));
    // tcpdump takes the key's number for a TLV header.
    const length = rest.u16(6);
    if (length < TLV_HEADER_LENGTH) return refuse(out, `key content length ${length} < ${TLV_HEADER_LENGTH}\n`);
    rest = rest.from(KEY_HEADER_LENGTH);
    if (rest.length < length - TLV_HEADER_LENGTH) return refuse(out, "key content too short\n");
    rest = rest.from(length - TLV_HEADER_LENGTH);
  }
  return rest;
}

function printContent(data: Bytes, operation: Operation, depth: number): boolean {
  const { out } = operation, type = data.u16(0), length = data.u16(2);
  const fault = lengthFault(data);
  if (fault !== undefined) {
    out.invalid(`${fault} Outstanding bytes ${data.length} for TLV type 0x${hex(type)} TLV len ${length}\n`);
    return dumpBadData(data, out);
  }
  if (padded(length) > data.length) {
    return refuse(
      out,
      `Invalid padded pathdata TLV type 0x${hex(type)} len ${length} missing ${
        padded(length) - data.length
      } pad bytes\n`,
    );
  }
  if (type !== Tlv.PATH_DATA && !(type in ENDINGS)) {
    out.invalid(`Invalid path data content type 0x${hex(type)} len ${length}\n`);
    return dumpBadData(data, out);
  }
  if (
    !(type === Tlv.PATH_DATA ? printEnclosedPath(data, operation, depth + 2) : printEnding(data, operation, depth + 2))
  ) return false;
  return printPaths(data.from(padded(length)), operation, depth + 1);
}

function lengthFault(tlv: Bytes): string | undefined {
  if (tlv.length < TLV_HEADER_LENGTH) return "Invalid total length";
  if (tlv.u16(2) < TLV_HEADER_LENGTH) return "xLV too short";
  return tlv.u16(2) > tlv.length ? "xLV too long" : undefined;
}

function dumpBadData(data: Bytes, out: Emitter): false {
  out.hexDump(data, "Bad Data val\n\t  [");
  return refuse(out, "]\n");
}

type Ending = readonly [content: number, print: (value: Bytes, operation: Operation, depth: number) => boolean];

const ENDINGS: Readonly<Record<number, Ending>> = {
  [Tlv.FULL_DATA]: [Content.FULL, printFullData],
  [Tlv.SPARSE_DATA]: [Content.SPARSE, printSparseData],
  [Tlv.RESULT]: [Content.RESULT, printResult],
};

function printEnding(tlv: Bytes, operation: Operation, depth: number): boolean {
  const { out, content } = operation, type = tlv.u16(0), length = tlv.u16(2), [kind, print] = ENDINGS[type];
  const padding = padded(length) - length;
  if (out.verbosity >= DETAILED) {
    out.print`${spaces(depth)}${TLV_NAMES.name(type)} (Length ${length} DataLen ${length - TLV_HEADER_LENGTH}`;
    out.print`${padding > 0 ? ` pad ${padding}` : ""} Bytes)\n`;
  }
  if (!(content & kind)) {
    out.invalid(`Illegal DATA encoding for type 0x${hex(type)} programmed ${kind} got ${hex(content)}\n`);
  }
  return print(tlv.window(TLV_HEADER_LENGTH, padded(length) - TLV_HEADER_LENGTH), operation, depth + 1);
}

function printFullData(value: Bytes, { out, field }: Operation, depth: number): boolean {
  field.data(value.array(0, value.length));
  if (out.verbosity < DETAILED) return true;
  out.text(`${spaces(depth)}[`).hexDump(value, newLine(depth).text);
  out.print`${newLine(depth)}]`;
  return true;
}

function printSparseData(data: Bytes, { out, field }: Operation, depth: number): boolean {
  for (const { id, length, value } of ilvs(data)) {
    field.ilvId(id);
    field.data(value.capturedBytes());
    if (out.verbosity < DETAILED) continue;
    out.print`${newLine(depth)}ILV: type ${hex(id)} length ${length}\n`;
    out.hexDump(value, "\t\t[");
  }
  return true;
}

function printResult(value: Bytes, { out, field }: Operation, depth: number): boolean {
  if (value.length !== 4) return refuse(out, `illegal RESULT-TLV: ${value.length} bytes!\n`);
  const code = field.result(value.u8(0));
  if (!RESULTS.has(code)) return refuse(out, `illegal reserved result code: 0x${hex(code)}!\n`);
  if (out.verbosity >= DETAILED) out.print`${spaces(depth + 1)}Result: ${RESULTS.name(code)} (code 0x${hex(code)})\n`;
  return true;
}

/** Identifier-length-value items, up to the first that does not fit: section 6.3. */
export function* ilvs(data: Bytes): Generator<{ id: number; length: number; value: Bytes }, void> {
  for (let rest = data; rest.length >= ILV_HEADER_LENGTH; rest = rest.from(padded(rest.u32(4)))) {
    const length = rest.u32(4);
    if (length < ILV_HEADER_LENGTH || padded(length) > rest.length) return;
    yield { id: rest.u32(0), length, value: rest.window(ILV_HEADER_LENGTH, length - ILV_HEADER_LENGTH) };
  }
}
