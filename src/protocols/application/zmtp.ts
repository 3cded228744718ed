/** ZeroMQ's message transport protocol 1.0 (13/ZMTP), in a TCP stream and in the datagrams of PGM. */

import { type Bytes, type Emitter, type Fields, fields, hex, protocol } from "../../dissect/mod.ts";

const LONG_LENGTH = 0xff, NO_FRAME_START = 0xffff, OFFSET_LENGTH = 2;
const MORE = 0x01, RESERVED_FLAGS = [0x80, 0x40, 0x20, 0x10, 0x08, 0x04, 0x02];
const MAX_SHOWN = 128;

const FIELDS = fields({
  frameOffset: "uint",
  frame: "group",
  length: "bigint",
  flags: "uint",
  more: "bool",
  data: "bytes",
});
type ZmtpFields = Fields<typeof FIELDS>;

const DESCRIPTION = {
  name: "zmtp",
  title: "ZeroMQ message transport",
  label: "zmtp1",
  carries: "nothing",
  fields: FIELDS,
} as const;

export const zmtp = protocol(DESCRIPTION, (data, out, field) => {
  out.text(": ZMTP/1.0");
  printFrames(data.slice(0, data.length), out, field);
});

/** Frames after the offset of the first that begins in this datagram. */
export const zmtpDatagram = protocol(DESCRIPTION, (data, out, field) => {
  const offset = field.frameOffset(data.u16(0)), rest = data.slice(OFFSET_LENGTH, data.length - OFFSET_LENGTH);
  out.print`\n\t frame offset 0x${hex(offset, 4)}`;
  if (offset !== NO_FRAME_START && offset > rest.length) {
    out.invalid(" (exceeds datagram declared length)");
    return out.truncated();
  }
  const continued = rest.slice(0, offset === NO_FRAME_START ? rest.length : offset);
  if (continued.length > 0) {
    out.print`\n\t frame intermediate part, ${continued.length} bytes`;
    if (!continued.isComplete) out.print` (${continued.captured} captured)`;
    // tcpdump shows no single byte here.
    if (continued.captured > 1 || out.recording) printBody(continued, out, field, "");
    if (!continued.isComplete) return void out.flag("truncated");
  }
  printFrames(rest.from(continued.length), out, field);
});

function printFrames(data: Bytes, out: Emitter, field: ZmtpFields): void {
  for (let at = 0; at < data.captured;) at += field.frame(() => printFrame(data.from(at), out, field));
}

/** Returns the frame's size. */
function printFrame(data: Bytes, out: Emitter, field: ZmtpFields): number {
  const isLong = data.u8(0) === LONG_LENGTH, headerLength = isLong ? 9 : 1;
  out.print`\n\t frame flags+body ${isLong ? "(64" : " (8"}-bit) length`;
  const length = field.length(isLong ? data.u64(1) : BigInt(data.u8(0))),
    frame = data.slice(headerLength, Number(length));
  out.print` ${length}`;
  if (length === 0n) return headerLength;
  const flags = field.flags(frame.u8(0)), more = field.more((flags & MORE) !== 0);
  if (!frame.isComplete) out.print` (${frame.captured} captured)`;
  out.print`, flags 0x${hex(flags, 2)}`;
  if (out.verbosity > 0) {
    out.print` (${RESERVED_FLAGS.map((bit) => flags & bit ? "MBZ" : "-").join("|")}|${more ? "MORE" : "-"})`;
  }
  printBody(frame.from(1), out, field, " of body");
  frame.need(0, frame.length);
  return headerLength + frame.length;
}

function printBody(body: Bytes, out: Emitter, field: ZmtpFields, what: string): void {
  if (out.verbosity === 0 || body.captured === 0) return;
  const shown = Math.min(field.data(body.capturedBytes()).length, MAX_SHOWN);
  out.print`, first ${shown} byte(s)${what}:`;
  out.hexAsciiDump(body.slice(0, shown), "\n\t ");
}
