/** Babel's sub-TLVs: RFC 8966 section 4.4, with radio channels and the timestamps of RFC 9616. */

import { type Bytes, decimal, type Emitter, hex } from "../../../dissect/mod.ts";
import type { BabelFields } from "./fields.ts";

const PAD_1 = 0, PAD_N = 1, DIVERSITY = 2, TIMESTAMP = 3, MANDATORY = 0x80;
const CHANNELS: Readonly<Record<number, string | undefined>> = { 0: "reserved", 255: "all" };
const TIMESTAMP_COUNTS = { hello: 1, ihu: 2, update: 0 } as const;

export function printSubTlvs(
  data: Bytes,
  out: Emitter,
  field: BabelFields,
  parent: keyof typeof TIMESTAMP_COUNTS,
): void {
  for (let rest = data; rest.length > 0; rest = rest.from(rest.u8(0) === PAD_1 ? 1 : 2 + rest.u8(1))) {
    const type = field.subTlvType(rest.u8(0));
    if (type === PAD_1) {
      out.text(" sub-pad1");
      continue;
    }
    if (type & MANDATORY) out.text(" (M)");
    if (rest.length < 2 || 2 + rest.u8(1) > rest.length) return out.invalid();
    const value = rest.window(2, rest.u8(1));
    if (type === PAD_N) out.text(" sub-padn");
    else if (type === DIVERSITY) printChannels(value, out.text(" sub-diversity"), field, parent === "update");
    else if (type === TIMESTAMP) printTimestamps(value, out.text(" sub-timestamp"), field, TIMESTAMP_COUNTS[parent]);
    else out.print` sub-unknown-0x${hex(type, 2)}`;
  }
}

function printChannels(value: Bytes, out: Emitter, field: BabelFields, belongs: boolean): void {
  if (value.length === 0) return void out.text(" empty");
  for (let at = 0; at < value.length; at++) {
    out.print`${at === 0 ? " " : "-"}${CHANNELS[field.channel(value.u8(at))] ?? value.u8(at)}`;
  }
  if (!belongs) out.invalid(" (bogus)");
}

function printTimestamps(value: Bytes, out: Emitter, field: BabelFields, count: number): void {
  if (count === 0) return out.invalid(" (bogus)");
  if (value.length < 4 * count) return out.invalid();
  for (let index = 0; index < count; index++) {
    const microseconds = field.subTimestamp(value.u32(4 * index));
    out.print`${index === 0 ? " " : "|"}${decimal(Math.floor(microseconds / 1e6), microseconds % 1e6, 6)}s`;
  }
}
