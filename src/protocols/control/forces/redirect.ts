/** The packets that ForCES elements hand to each other: RFC 5810 section 7.9. */

import { type Bytes, type Emitter, hex } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import { beginsWithTlv, DETAILED, type ForcesFields, isFinished, padded, Tlv, valueOf } from "./fields.ts";
import { ilvs } from "./paths.ts";

const LEAST_LENGTH = 20;

export function printRedirect(data: Bytes, out: Emitter, field: ForcesFields): boolean {
  if (data.length <= LEAST_LENGTH) {
    return refuse(out, `\n\t\ttruncated Redirect TLV: ${LEAST_LENGTH - data.length} bytes missing! `);
  }
  let rest = data;
  for (; beginsWithTlv(rest); rest = rest.from(padded(rest.u16(2)))) {
    const type = field.tlvType(rest.u16(0));
    if (type === Tlv.METADATA) printMetadata(valueOf(rest), out, field);
    else if (type === Tlv.REDIRECT_DATA) printPacket(valueOf(rest), out, field);
    else out.invalid(`Unknown REDIRECT TLV 0x${hex(type)} len ${rest.u16(2)}\n`);
  }
  return isFinished(rest, out, "Redirect");
}

function printMetadata(data: Bytes, out: Emitter, field: ForcesFields): void {
  out.print`\n           METADATA length ${data.length}\n`;
  for (const { id, length, value } of ilvs(data)) {
    out.print`           MetaID 0x${hex(field.ilvId(id))} length ${length}\n`;
    field.data(value.capturedBytes());
    if (out.verbosity < DETAILED) continue;
    out.hexDump(value, "\t\t[");
    out.text(" ]\n");
  }
}

function printPacket(data: Bytes, out: Emitter, field: ForcesFields): void {
  out.print`\n           Redirect Data length ${data.length}\n`;
  field.data(data.capturedBytes());
  if (out.verbosity < DETAILED) return;
  out.text("\t\t[").hexDump(data, "\n\t\t");
  out.text("\n\t\t]");
}
