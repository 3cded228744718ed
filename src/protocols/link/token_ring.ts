/** Token Ring: IEEE 802.5, with the source routing of IEEE 802.1D annex C. */

import { type Bytes, type Emitter, type Fields, fields, hex, MacAddress, protocol } from "../../dissect/mod.ts";
import { llc } from "./llc.ts";

const HEADER_LENGTH = 14;
const LLC_FRAME = 1;
/** The top bit of a source address says that routing information follows. */
const SOURCE_ROUTED = 0x800000;
const BACKWARD = 0x0080;
const LARGEST_FRAMES = ["516", "1500", "2052", "4472", "8144", "11407", "17800", "??"];

const FIELDS = fields({ ac: "uint", fc: "uint", dst: "mac", src: "mac", rif: "uint", ring: "uint", bridge: "uint" });

export const tokenRing = protocol({
  name: "tr",
  title: "Token Ring",
  label: "token-ring",
  fields: FIELDS,
}, (data, out, field): number => {
  data.need(0, HEADER_LENGTH);
  const access = field.ac(data.u8(0)), control = field.fc(data.u8(1)), isLlc = control >> 6 === LLC_FRAME;
  const destination = field.dst(data.mac(2));
  const source = field.src(new MacAddress(data.u24(8) & ~SOURCE_ROUTED, data.u24(11)));
  const printHeader = (): void => {
    if (!out.options.quiet) out.print`${hex(access, 2)} ${hex(control, 2)} `;
    out.print`${source} > ${destination}, length ${data.length}: `;
  };
  if (out.options.linkHeaders) printHeader();
  const length = HEADER_LENGTH + (data.u24(8) & SOURCE_ROUTED ? printRoute(data.from(HEADER_LENGTH), out, field) : 0);
  const payload = out.payload(data.from(length));
  if (isLlc) return length + out.dissect(llc, payload, { source, destination }).length;
  if (!out.options.linkHeaders) printHeader();
  out.undecoded(payload);
  return length;
});

/** Returns the length of the routing information. */
function printRoute(data: Bytes, out: Emitter, field: Fields<typeof FIELDS>): number {
  const control = field.rif(data.u16(0)), length = control >> 8 & 0x1f, broadcast = control >> 13;
  data.need(0, length);
  if (out.verbosity === 0) out.print`rt = ${hex(control)}`;
  else {
    out.text(broadcast < 4 ? "Non-Broadcast " : broadcast < 6 ? "All-routes " : "Single-route ");
    out.text(control & BACKWARD ? "Backward" : "Forward");
  }
  for (let at = 2; at + 2 <= length; at += 2) {
    const segment = data.u16(at);
    if (out.verbosity === 0) out.print`:${hex(segment)}`;
    else out.print` [${field.ring(segment >> 4)}:${field.bridge(segment & 0xf)}]`;
  }
  out.print` (${LARGEST_FRAMES[control >> 4 & 0x7]}) `;
  return length;
}
