/** The fixed part and the options that CLNP and ES-IS headers have in common. */

import { type Bytes, type Emitter, upperHexBytes, type ValueNames } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";

export const FIXED_LENGTH = 9, CHECKSUM_OFFSET = 7, VERSION = 1;

/** Whether the length indicator fits the PDU. If not, it says so. */
export function checkHeaderLength(data: Bytes, out: Emitter, minimum: number): boolean {
  const length = data.u8(1);
  if (length > data.length) out.invalid(` length indicator(${length}) > PDU size (${data.length})!`);
  else if (length < minimum) {
    out.invalid(` length indicator ${length} < min PDU size:${upperHexBytes(data.array(0, data.captured))}`);
  } else return true;
  return false;
}

interface OptionDecoder {
  readonly names: ValueNames;
  readonly recordType: (type: number) => number;
  /** An option that `-vv` does not dump. */
  readonly undumped?: number;
  /** Returns false to end the packet. */
  readonly print: (type: number, value: Bytes) => boolean | void;
}

/** Returns whether all of the options were well formed. */
export function printOptions(
  data: Bytes,
  out: Emitter,
  { names, recordType, print, undumped }: OptionDecoder,
): boolean {
  for (let rest = data; rest.length > 0; rest = rest.from(2 + rest.u8(1))) {
    if (rest.length < 2) return refuse(out, ", bad opts/li");
    const type = recordType(rest.u8(0)), value = rest.window(2, rest.u8(1));
    if (2 + value.length > rest.length) return refuse(out, `, opt (${type}) too long`);
    value.need(0, value.length);
    out.print`\n\t  ${names.name(type)} Option #${type}, length ${value.length}, value: `;
    if (print(type, value) === false) return false;
    if (out.verbosity > 1 && type !== undumped) out.hexDump(value, "\n\t  ");
  }
  return true;
}
