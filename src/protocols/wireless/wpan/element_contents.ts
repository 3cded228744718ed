/** The contents of IEEE 802.15.4 information elements: clauses 7.4.2 to 7.4.4, and IEEE 802.15.9 clause 7.3. */

import { bitNames, type Bytes, type Emitter, hex, hexBytes } from "../../../dissect/mod.ts";
import { printPendingAddresses, printSuperframe } from "./beacon.ts";
import { addressBytes, fail, type Field, spacedBytes } from "./common.ts";

export type ContentPrinter = (content: Bytes, out: Emitter, field: Field) => void;
type Printers = Readonly<Record<number, ContentPrinter | undefined>>;

export const HEADER_CONTENTS: Printers = {
  0x00: printVendorSpecific,
  0x1a: (content, out) => {
    if (content.length < 4) return fail(out, "Truncated CSL IE");
    out.print`CSL Phase = ${content.u16le(0)}, CSL Period = ${content.u16le(2)}`;
    if (content.length >= 6) out.print`, Rendezvous time = ${content.u16le(4)}`;
    if (content.length !== 4 && content.length !== 6) fail(out.text(" "), "CSL IE length wrong");
  },
  0x1b: (content, out) => {
    if (content.length < 4) return fail(out, "Truncated RIT IE");
    out.print`Time to First Listen = ${content.u8(0)}, # of Repeat Listen = ${content.u8(1)}`;
    out.print`, Repeat Listen Interval = ${content.u16le(2)}`;
  },
  0x1c: (content, out, field) => printPanDescriptor(content, out, field, 1),
  0x1d: (content, out) => {
    if (content.length !== 4) return fail(out, "Length != 2");
    out.print`Rendezvous time = ${content.u16le(0)}, Wake-up Interval = ${content.u16le(2)}`;
  },
  0x1e: (content, out) => {
    if (content.length !== 2) return fail(out, "Length != 2");
    const bits = content.u16le(0);
    out.print`${bits & 0x8000 ? "Negative " : ""}Ack time correction = ${bits << 20 >> 20}, `;
  },
  0x21: (content, out, field) => printPanDescriptor(content, out, field, 2),
};

export const PAYLOAD_CONTENTS: Printers = {
  0x2: printVendorSpecific,
  0x3: printMultiplexed,
  0x5: (content, out) =>
    out.print`Subtype ID = 0x${hex(content.u8(0), 2)}, Subtype content = ${spacedBytes(content.from(1))}`,
};

export const NESTED_CONTENTS: Printers = {
  0x08: printVendorSpecific,
  0x09: printChannelHopping,
  0x1a: (content, out) => {
    if (content.length < 6) return fail(out, "Length != 6");
    out.print`ASN = ${hexBytes(addressBytes(content, 0, 5))}, Join Metric = ${content.u8(5)} `;
  },
  0x1b: printSlotframes,
  0x1c: printTimeslot,
};

function printVendorSpecific(content: Bytes, out: Emitter): void {
  if (content.length < 3) return fail(out, "Vendor OUI missing");
  out.print`OUI = 0x${hex(content.u24(0), 6)}, Data = ${spacedBytes(content.from(3))}`;
}

const CHANNEL_HOPPING = 0x10, CAP_REDUCTION = 0x40, DEFERRED_BEACON = 0x80;

function printPanDescriptor(content: Bytes, out: Emitter, field: Field, specificationLength: number): void {
  if (content.length < 3) return fail(out, "Truncated DSME PAN IE");
  printSuperframe(content.u16le(0), out, field);
  const specification = printPendingAddresses(content.from(2), out, field);
  if (specification === undefined) return;
  if (specification.length < specificationLength) return fail(out, "Truncated before DSME Superframe Specification");
  const bits = specification.u8(0), rest = specification.from(specificationLength);
  out.print`Multi-superframe Order = ${bits & 0xf}, Channel ${bits & CHANNEL_HOPPING ? "hopping" : "adaptation"} mode`;
  out.print`${bits & CAP_REDUCTION ? ", CAP reduction enabled" : ""}${
    bits & DEFERRED_BEACON ? ", Deferred beacon enabled" : ""
  }`;
  if (rest.length < 8) return fail(out.text(" "), "Truncated before Time synchronization specification");
  out.print`Beacon timestamp = ${rest.u32le(0) + rest.u16le(4) * 2 ** 32}, offset = ${rest.u16le(6)}`;
  if (rest.length < 12) return fail(out.text(" "), "Truncated before Beacon Bitmap");
  const bitmap = rest.slice(12, rest.u16le(10));
  out.print`SD Index = ${rest.u16le(8)}, Bitmap len = ${bitmap.length}, `;
  if (!bitmap.isComplete) return fail(out.text(" "), "Truncated in SD bitmap");
  out.print` SD Bitmap = ${spacedBytes(bitmap)}`;
  printHoppingSpecification(rest.from(12 + bitmap.length), out);
}

function printHoppingSpecification(data: Bytes, out: Emitter): void {
  if (data.length < 5) return fail(out.text(" "), "Truncated before Channel hopping specification");
  const bitmap = data.slice(6, data.u16le(4));
  out.print`Hopping Seq ID = ${data.u8(0)}, PAN Coordinator BSN = ${data.u8(1)}, Channel offset = ${data.u16le(2)}`;
  out.print`, Bitmap length = ${bitmap.length}, `;
  if (!bitmap.isComplete) return fail(out.text(" "), "Truncated in Channel offset bitmap");
  out.print` Channel offset bitmap = ${spacedBytes(bitmap)}`;
}

/** These channel pages have a bitmap of their channels. */
const BITMAP_PAGES: readonly number[] = [9, 10];

function printChannelHopping(content: Bytes, out: Emitter): void {
  out.print`Hopping Sequence ID = ${content.u8(0)}`;
  if (content.length === 1) return;
  if (content.length < 9) return fail(out, "IE truncated");
  const page = content.u8(1), channels = content.u16le(2);
  out.print`Channel Page = ${page}, Number of Channels = ${channels}, Phy Configuration = 0x${
    hex(content.u32le(4), 8)
  }, `;
  const bitmap = content.slice(8, BITMAP_PAGES.includes(page) ? channels + 7 >> 3 : 0),
    rest = content.from(8 + bitmap.length);
  if (rest.length < 2) return fail(out, "IE truncated");
  if (BITMAP_PAGES.includes(page)) out.print`Extended bitmap = 0x${hexBytes(bitmap.capturedBytes())}, `;
  const end = 2 + 2 * rest.u16le(0);
  out.print`Hopping Seq length = ${rest.u16le(0)} [ `;
  if (rest.length < end) return fail(out.text(" "), "IE truncated");
  for (let at = 2; at < end; at += 2) out.print`${hex(rest.u16le(at), 2)} `;
  out.text("]");
  if (rest.length < end + 2) fail(out.text(" "), "IE truncated");
  else out.print`Current hop = ${rest.u16le(end)}`;
}

const LINK_OPTIONS = bitNames(
  [[0x01, "TX "], [0x02, "RX "], [0x04, "Shared "], [0x08, "Timekeeping "], [0x10, "Priority "]],
  { none: "", separator: "" },
);
const SLOTFRAME_LENGTH = 4, LINK_LENGTH = 5;

function printSlotframes(content: Bytes, out: Emitter): void {
  let rest = content.from(1);
  out.print`Slotframes = ${content.u8(0)} `;
  for (let frame = 0; frame < content.u8(0); frame++) {
    if (rest.length < SLOTFRAME_LENGTH) return fail(out, "Truncated IE before slotframes");
    let links = rest.u8(3);
    out.print`\n\t\t\t[ Handle ${rest.u8(0)}, size = ${rest.u16le(1)}, links = ${links} `;
    for (rest = rest.from(SLOTFRAME_LENGTH); links > 0 && rest.length >= LINK_LENGTH; links--) {
      out.print`\n\t\t\t\t[ Timeslot =  ${rest.u16le(0)}, Offset = ${rest.u16le(2)}, Options = ${
        LINK_OPTIONS.list(rest.u8(4))
      }] `;
      rest = rest.from(LINK_LENGTH);
    }
    if (links > 0) fail(out, "Truncated IE links");
    out.text("] ");
  }
}

// deno-fmt-ignore
const TIMINGS = [
  "CCA Offset", "CCA", "TX Offset", "RX Offset", "RX Ack Delay", "TX Ack Delay", "RX Wait", "Ack Wait", "RX TX", "Max Ack",
];
const TIMINGS_LENGTH = 25, WIDE_TIMINGS_LENGTH = 27;

function printTimeslot(content: Bytes, out: Emitter): void {
  const { length } = content;
  if (length !== 1 && length !== TIMINGS_LENGTH && length !== WIDE_TIMINGS_LENGTH) {
    fail(out, "Length not 1, 25, or 27");
    return out.print`\n\t\t\tIE Data = ${spacedBytes(content)}`;
  }
  out.print`Time slot ID = ${content.u8(0)}`;
  if (length > 1) {
    for (const [index, name] of TIMINGS.entries()) out.print`, ${name} = ${content.u16le(1 + 2 * index)}`;
    const size = length === WIDE_TIMINGS_LENGTH ? 3 : 2;
    const read = (at: number): number => content.u16le(at) | (size > 2 ? content.u8(at + 2) << 16 : 0);
    out.print`, Max TX = ${read(length - 2 * size)}, Time slot Length = ${read(length - size)}`;
  }
  out.text(" ");
}

const Transfer = { FULL: 0, FULL_SMALL_ID: 1, FRAGMENT: 2, LAST_FRAGMENT: 4, ABORT: 6 } as const;

function printMultiplexed(content: Bytes, out: Emitter): void {
  const transfer = content.u8(0) & 0x7, id = content.u8(0) >> 3, tid = `tid = 0x${hex(id, 2)}, `;
  const word = (at: number): string => `0x${hex(content.u16le(at), 4)}`;
  let dataAt = 1;
  if (transfer === Transfer.FULL) {
    out.text("Type = Full upper layer fragment, ");
    if (content.length < (dataAt = 3)) return fail(out, "Multiplex ID missing");
    out.print`${tid}Multiplex ID = ${word(1)}, `;
  } else if (transfer === Transfer.FULL_SMALL_ID) {
    out.print`Type = Full upper layer fragment with small Multiplex ID, Multiplex ID = 0x${hex(id, 4)}, `;
  } else if (transfer === Transfer.FRAGMENT || transfer === Transfer.LAST_FRAGMENT) {
    if (content.length < (dataAt = 2)) return fail(out, "fragment number missing");
    const number = content.u8(1),
      place = transfer === Transfer.LAST_FRAGMENT ? "Last" : number === 0 ? "First" : "Middle";
    out.print`Type = ${place} fragment, ${tid}fragment = 0x${hex(number, 2)}, `;
    if (number === 0 && content.length < (dataAt = 6)) {
      return fail(out, "Total upper layer size or multiplex ID missing");
    }
    if (number === 0) out.print`Total upper layer size = ${word(2)}, Multiplex ID = ${word(4)}, `;
  } else if (transfer === Transfer.ABORT) {
    out.print`Type = Abort, ${tid}`;
    if (content.length === 1) return void out.text("no max size given");
    if (content.length === 3) return out.print`max size = ${word(1)}`;
    return out.print`invalid length = ${content.length} (not 1 or 3)Abort data = ${spacedBytes(content.from(1))}`;
  } else out.print`Type = ${transfer} (Reserved), ${tid}`;
  out.print`Upper layer data = ${spacedBytes(content.from(dataAt))}`;
}
