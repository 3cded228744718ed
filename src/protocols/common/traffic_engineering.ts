/** What IS-IS, OSPF, RSVP and LMP share of GMPLS (RFC 3471, RFC 4202) and DiffServ-aware TE (RFC 4124). */

import { bitNames, type Bytes, type Emitter, fixed, type Indent, valueNames } from "../../dissect/mod.ts";

export const PRIORITY_COUNT = 8, BANDWIDTH_SIZE = 4;

export const LINK_PROTECTION = bitNames([
  [0x01, "Extra Traffic"],
  [0x02, "Unprotected"],
  [0x04, "Shared"],
  [0x08, "Dedicated 1:1"],
  [0x10, "Dedicated 1+1"],
  [0x20, "Enhanced"],
  [0x40, "Reserved"],
  [0x80, "Reserved"],
]);

export const SWITCHING_CAPABILITIES = valueNames({
  1: "Packet-Switch Capable-1",
  2: "Packet-Switch Capable-2",
  3: "Packet-Switch Capable-3",
  4: "Packet-Switch Capable-4",
  51: "Layer-2 Switch Capable",
  100: "Time-Division-Multiplex",
  150: "Lambda-Switch Capable",
  200: "Fiber-Switch Capable",
});

export const LSP_ENCODINGS = valueNames({
  1: "Packet",
  2: "Ethernet V2/DIX",
  3: "ANSI/ETSI PDH",
  4: "Reserved",
  5: "SDH ITU-T G.707/SONET ANSI T1.105",
  6: "Reserved",
  7: "Digital Wrapper",
  8: "Lambda (photonic)",
  9: "Fiber",
  10: "Reserved",
  11: "FiberChannel",
});

export const BANDWIDTH_CONSTRAINT_MODELS = valueNames({
  0: "Russian dolls",
  1: "Maximum allocation",
  254: "Maximum allocation with E-LSP support",
}, "unknown");

type Recorder = (bytesPerSecond: number) => number;

/** A bandwidth, which is sent as bytes a second in single precision, as `1000.000 Mbps`. */
export function bandwidthText(data: Bytes, offset: number, record: Recorder): string {
  const megabits = Math.fround(Math.fround(record(data.f32(offset)) * 8) / 1e6);
  return `${Number.isNaN(megabits) && data.i8(offset) < 0 ? "-" : ""}${fixed(megabits, 3)} Mbps`;
}

/** One numbered line for each bandwidth in `data`, such as `TE-Class 0: 1000.000 Mbps`. */
export function printBandwidths(data: Bytes, out: Emitter, heading: Indent, record: Recorder): void {
  for (let at = 0; at + BANDWIDTH_SIZE <= data.length; at += BANDWIDTH_SIZE) {
    out.print`${heading}${at / BANDWIDTH_SIZE}: ${bandwidthText(data, at, record)}`;
  }
}
