/** Cisco's dynamic trunking protocol. */

import { hex, protocol, valueNames } from "../../dissect/mod.ts";
import { printPaddedText } from "../common/partial_text.ts";
import { tlvs } from "../common/tlv.ts";

const Type = { DOMAIN: 1, STATUS: 2, TRUNK_TYPE: 3, NEIGHBOR: 4 } as const;
const TYPES = valueNames({
  [Type.DOMAIN]: "Domain",
  [Type.STATUS]: "Status",
  [Type.TRUNK_TYPE]: "DTP type",
  [Type.NEIGHBOR]: "Neighbor",
});
const VALUE_LENGTHS: Readonly<Record<number, number>> = { [Type.STATUS]: 1, [Type.TRUNK_TYPE]: 1, [Type.NEIGHBOR]: 6 };

export const dtp = protocol({
  name: "dtp",
  title: "Dynamic trunking protocol",
  fields: { version: "uint", tlvType: "uint", domain: "string", status: "uint", trunkType: "uint", senderid: "mac" },
}, (data, out, field) => {
  if (data.length < 1) return out.invalid("[zero packet length] (invalid)");
  out.print`DTPv${field.version(data.u8(0))}, length ${data.length}`;
  if (out.verbosity === 0) return;
  for (const tlv of tlvs(data.from(1), { typeSize: 2, lengthSize: 2, inclusive: true })) {
    const { type, length, value } = tlv;
    if (type === 0) return;
    out.print`\n\t${TYPES.name(type)} (0x${hex(field.tlvType(type), 4)}) TLV, length ${length}`;
    if (tlv.undersized || tlv.overruns) return out.invalid(`[invalid TLV length ${length}] (invalid)`);
    if (value.length !== (VALUE_LENGTHS[type] ?? value.length)) return out.invalid();
    if (type === Type.DOMAIN) printPaddedText(value, out.text(", "), field.domain);
    else if (type === Type.STATUS) out.print`, 0x${hex(field.status(value.u8(0)))}`;
    else if (type === Type.TRUNK_TYPE) out.print`, 0x${hex(field.trunkType(value.u8(0)))}`;
    else if (type === Type.NEIGHBOR) out.print`, ${field.senderid(value.mac(0))}`;
    value.need(0, value.length);
  }
});
