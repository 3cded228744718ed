/** The fast networking protocol of communications access for land mobiles: ISO 29281. */

import { type Frame, protocol } from "../../dissect/mod.ts";
import { dumpAll } from "../common/partial_text.ts";

const HEADER_LENGTH = 2;

export const calmFast = protocol({
  name: "calm_fast",
  title: "CALM fast networking",
  fields: { srcNwref: "uint", dstNwref: "uint" },
}, (data, out, field, { source }: Frame) => {
  out.text("CALM FAST");
  if (source !== undefined) out.print` src:${source}`;
  out.text("; ");
  if (data.length < HEADER_LENGTH) return out.invalid(` (length ${data.length} < ${HEADER_LENGTH}) (invalid)`);
  out.print`SrcNwref:${field.srcNwref(data.u8(0))}; `;
  out.print`DstNwref:${field.dstNwref(data.u8(1))}; `;
  const payload = out.payload(data.from(HEADER_LENGTH));
  if (out.verbosity > 0) dumpAll(payload, out);
});
