/** The security tag of media access control security: IEEE 802.1AE clause 9. */

import {
  bitNames,
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  type Frame,
  hex,
  protocol,
} from "../../dissect/mod.ts";

const TAG_LENGTH = 6, CHANNEL_LENGTH = 8, CHECK_VALUE_LENGTH = 16;
const VERSION = 0x80, HAS_CHANNEL = 0x20, ENCRYPTED = 0x08, CHANGED = 0x04;
const ASSOCIATION_MASK = 0x03, SHORT_LENGTH_MASK = 0x3f;

const FLAGS = bitNames([[ENCRYPTED, "E"], [CHANGED, "C"], [0x40, "S"], [0x10, "B"], [HAS_CHANNEL, "I"]], {
  separator: "",
});

const FIELDS = fields({ tci: "uint", an: "uint", sl: "uint", pn: "uint", sci: "bigint" });

interface Secured {
  /** What follows the tag. */
  readonly rest: Bytes;
  /** Whether that is an EtherType and its payload, for the caller to dissect. */
  readonly isClear: boolean;
}

export const macsec = protocol({
  name: "macsec",
  title: "Media access control security",
  fields: FIELDS,
}, (data, out, field, frame: Frame): Secured => {
  const available = Math.min(data.captured, data.length);
  if (available < TAG_LENGTH) return giveUp(data, out, "truncated");
  const control = field.tci(data.u8(0)), tagLength = TAG_LENGTH + (control & HAS_CHANNEL ? CHANNEL_LENGTH : 0);
  if (available < tagLength) return giveUp(data, out, "truncated");
  if (control & VERSION || data.u8(1) > SHORT_LENGTH_MASK) return giveUp(data, out, "invalid");

  const secured = out.payload(data.from(tagLength)), isOpaque = (control & (ENCRYPTED | CHANGED)) !== 0;
  if (isOpaque && !out.options.linkHeaders) {
    if (frame.source && frame.destination) out.print`${frame.source} > ${frame.destination} `;
    out.text("802.1AE MACsec, ");
  }
  if (isOpaque || out.options.linkHeaders || out.recording) printTag(data, out, field);
  if (isOpaque) {
    out.undecoded(secured);
    return { rest: secured, isClear: false };
  }
  const shortLength = data.u8(1), length = secured.length - CHECK_VALUE_LENGTH;
  // tcpdump takes the check value off what was captured too.
  const captured = Math.min(secured.captured - CHECK_VALUE_LENGTH, length);
  if (captured < shortLength) return giveUp(data, out, "truncated");
  const rest = secured.slice(0, shortLength || captured).window(0, shortLength || length);
  out.label = "ether";
  return { rest: out.payload(rest), isClear: true };
});

function giveUp(data: Bytes, out: Emitter, problem: "truncated" | "invalid"): Secured {
  out[problem]();
  return { rest: data.from(data.captured), isClear: false };
}

function printTag(data: Bytes, out: Emitter, field: Fields<typeof FIELDS>): void {
  const control = data.u8(0), shortLength = field.sl(data.u8(1));
  out.print`an ${field.an(control & ASSOCIATION_MASK)}, pn ${field.pn(data.u32(2))}, flags ${FLAGS.list(control)}`;
  if (shortLength > 0) out.print`, sl ${shortLength}`;
  if (control & HAS_CHANNEL) out.print`, sci ${hex(field.sci(data.u64(TAG_LENGTH)), 16)}`;
  out.text(", ");
}
