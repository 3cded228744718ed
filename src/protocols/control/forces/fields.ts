/** The fields of ForCES, and the TLVs in which all of its content comes: RFC 5810 section 6.2. */

import { type Bytes, type Emitter, type Fields, fields, hex, Indent, valueNames } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import { alignedTo } from "../../common/tlv.ts";

export const TLV_HEADER_LENGTH = 4;
/** From this verbosity on, TLVs are printed. Below it, only their faults are. */
export const DETAILED = 3;

export const Tlv = {
  REDIRECT: 0x0001,
  ASSOCIATION_RESULT: 0x0010,
  TEARDOWN_REASON: 0x0011,
  LFB_SELECT: 0x1000,
  PATH_DATA: 0x0110,
  KEY_INFO: 0x0111,
  FULL_DATA: 0x0112,
  SPARSE_DATA: 0x0113,
  RESULT: 0x0114,
  METADATA: 0x0115,
  REDIRECT_DATA: 0x0116,
  TABLE_RANGE: 0x0117,
} as const;

export const TLV_NAMES = valueNames({
  [Tlv.REDIRECT]: "REDIRECT TLV",
  [Tlv.ASSOCIATION_RESULT]: "ASResult TLV",
  [Tlv.TEARDOWN_REASON]: "ASTreason TLV",
  [Tlv.LFB_SELECT]: "LFBselect TLV",
  [Tlv.PATH_DATA]: "PATH-DATA TLV",
  [Tlv.KEY_INFO]: "KEYINFO TLV",
  [Tlv.FULL_DATA]: "FULLDATA TLV",
  [Tlv.SPARSE_DATA]: "SPARSEDATA TLV",
  [Tlv.RESULT]: "RESULT TLV",
  [Tlv.METADATA]: "METADATA TLV",
  [Tlv.REDIRECT_DATA]: "REDIRECTDATA TLV",
}, (type) => `#${type}`);

export const FIELDS = fields({
  version: ["uint", "flags.version"],
  messagetype: "uint",
  length: "uint",
  sid: "uint",
  did: "uint",
  correlator: "bigint",
  flags: "uint",
  tlvType: ["uint", "tlv.type"],
  associationResult: ["uint", "teardown.result"],
  reason: ["uint", "teardown.reason"],
  lfbClass: ["uint", "lfbselect.class_id"],
  lfbInstance: ["uint", "lfbselect.instance_id"],
  operation: "group",
  operationType: ["uint", "operation.type"],
  path: "group",
  pathFlags: ["uint", "path.flags"],
  id: ["uint", "path.id"],
  rangeStart: ["uint", "path.range_start"],
  rangeEnd: ["uint", "path.range_end"],
  key: ["uint", "path.key"],
  data: "bytes",
  result: "uint",
  ilvId: ["uint", "ilv.id"],
});
export type ForcesFields = Fields<typeof FIELDS>;

export function spaces(count: number): string {
  return " ".repeat(count);
}

export function newLine(count: number): Indent {
  return new Indent(`\n${spaces(count)}`);
}

export function padded(length: number): number {
  return alignedTo(4, length);
}

/** The value of the TLV that begins `data`. */
export function valueOf(data: Bytes): Bytes {
  return data.window(TLV_HEADER_LENGTH, data.u16(2) - TLV_HEADER_LENGTH);
}

/** Whether a whole TLV, with its padding, begins `data`. */
export function beginsWithTlv(data: Bytes): boolean {
  return data.length >= TLV_HEADER_LENGTH && data.u16(2) >= TLV_HEADER_LENGTH && padded(data.u16(2)) <= data.length;
}

/** Whether a list of TLVs was read to its end. If not, says what is left. */
export function isFinished(rest: Bytes, out: Emitter, list: string): boolean {
  if (rest.length === 0) return true;
  const excess = rest.length - rest.u16(2) >>> 0;
  return refuse(out, `\n\t\tMessy ${list} TLV header, type (0x${hex(rest.u16(0))})\n\t\texcess of ${excess} Bytes `);
}
