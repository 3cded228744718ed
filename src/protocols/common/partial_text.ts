/** Text that tcpdump prints as far as it was captured, before it gives up on the packet. */

import type { Bytes, Emitter } from "../../dissect/mod.ts";

type Recorder = (text: string) => string;

/** Prints all of `data`'s declared bytes, NULs too. */
export function printCountedText(data: Bytes, out: Emitter, record: Recorder): void {
  const available = Math.max(0, Math.min(data.captured, data.length));
  out.escaped(record(data.string(0, available)));
  if (available < data.length) data.need(0, data.length);
}

/** Prints `data` up to its first NUL. The padding after that need not have been captured. */
export function printPaddedText(data: Bytes, out: Emitter, record: Recorder): void {
  const available = Math.min(data.captured, data.length);
  let end = 0;
  while (end < available && data.u8(end) !== 0) end++;
  printCountedText(end < available ? data.slice(0, end) : data, out, record);
}

/** Dumps `data` in hexadecimal and ASCII. */
export function dumpAll(data: Bytes, out: Emitter): void {
  out.hexAsciiDump(data);
  data.need(0, data.length);
}
