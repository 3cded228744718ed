/** IP payload compression: RFC 3173. */

import { hex, protocol } from "../../dissect/mod.ts";

const HEADER_LENGTH = 4;

export const ipcomp = protocol({
  name: "ipcomp",
  title: "IP payload compression",
  fields: { nextHeader: "uint", flags: "uint", cpi: "uint" },
}, (data, out, field) => {
  field.nextHeader(data.u8(0));
  field.flags(data.u8(1));
  out.print`IPComp(cpi=0x${hex(field.cpi(data.u16(2)), 4)})`;
  out.payload(data.from(HEADER_LENGTH));
});
