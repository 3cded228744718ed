/** The AppleTalk transaction protocol: Inside AppleTalk, chapter 9. */

import { bitNames, hex, protocol } from "../../../dissect/mod.ts";

const HEADER_LENGTH = 8;
const REQUEST = 1, RESPONSE = 2, RELEASE = 3;
const EXACTLY_ONCE = 0x20, END_OF_MESSAGE = 0x10, SEND_STATUS = 0x08;
const FLAGS = bitNames([[EXACTLY_ONCE, "XO"], [END_OF_MESSAGE, "EOM"], [SEND_STATUS, "STS"]], { separator: "," });

export const atp = protocol({
  name: "atp",
  title: "AppleTalk transaction",
  label: "atalk",
  fields: { function: "uint", xo: "bool", eom: "bool", sts: "bool", bitmap: "uint", tid: "uint", userBytes: "uint" },
}, (data, out, field) => {
  data.need(0, HEADER_LENGTH);
  if (data.length < HEADER_LENGTH) return out.truncated(`atp ${data.length}`);
  const control = data.u8(0), kind = field.function(control >> 6), bitmap = field.bitmap(data.u8(1));
  const id = field.tid(data.u16(2)), { length } = out.payload(data.from(HEADER_LENGTH));
  const exactlyOnce = field.xo((control & EXACTLY_ONCE) !== 0), isLast = field.eom((control & END_OF_MESSAGE) !== 0);
  field.sts((control & SEND_STATUS) !== 0);
  const printUnusual = (lead: string, mask: number): void => {
    if (control & mask) out.print`${lead}[${FLAGS.list(control & mask)}]`;
  };

  if (kind === RESPONSE) {
    out.print` atp-resp${isLast ? "*" : " "}${id}:${bitmap} (${length})`;
    printUnusual(" ", EXACTLY_ONCE | SEND_STATUS);
  } else if (kind === REQUEST || kind === RELEASE) {
    out.print` atp-${kind === RELEASE ? "rel " : exactlyOnce ? "req " : "req*"} ${id}<${wantedPackets(bitmap)}>`;
    if (length > 0) out.print` [len=${length}]`;
    if (kind === REQUEST) printUnusual(" ", END_OF_MESSAGE | SEND_STATUS);
    else printUnusual("", EXACTLY_ONCE | END_OF_MESSAGE | SEND_STATUS);
  } else out.print` atp-0x${hex(control)}  ${id} (${length})`;
  if (field.userBytes(data.u32(4)) !== 0) out.print` 0x${hex(data.u32(4))}`;
});

/** A range if the bits run on from the lowest, and otherwise a list. */
function wantedPackets(bitmap: number): string {
  if ((bitmap & bitmap + 1) === 0) return bitmap > 1 ? `0-${31 - Math.clz32(bitmap)}` : "0";
  return [0, 1, 2, 3, 4, 5, 6, 7].filter((bit) => bitmap >> bit & 1).join(",");
}
