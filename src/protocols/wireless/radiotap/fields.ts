/** The fields of radiotap's own namespace: radiotap.org/fields/defined. */

import { bitNames, type Bytes, type Emitter, type Fields, fields, fixed, valueNames } from "../../../dissect/mod.ts";

export const FLAGS_BIT = 1;
const EXTENDED_CHANNEL_BIT = 18, MCS_BIT = 19;

const FLAG_NAMES = bitNames(
  [[0x01, "cfp "], [0x02, "short preamble "], [0x04, "wep "], [0x08, "fragmented "], [0x40, "bad-fcs "]],
  { none: "", separator: "" },
);

const Channel = {
  TURBO: 0x0010,
  HALF_RATE: 0x4000,
  QUARTER_RATE: 0x8000,
  FHSS: 0x0880,
  A: 0x0140,
  B: 0x00a0,
  PURE_G: 0x00c0,
  G: 0x0480,
  HT20: 0x10000,
  HT40_UP: 0x20000,
  HT40_DOWN: 0x40000,
} as const;

/** Some drivers put the first sixteen MCS indexes in the rate field. */
const FIRST_MCS_RATE = 0x80, LAST_MCS_RATE = 0x8f;

const McsKnown = { BANDWIDTH: 0x01, INDEX: 0x02, GUARD: 0x04, FORMAT: 0x08, FEC: 0x10, STBC: 0x20 } as const;
const McsFlag = { BANDWIDTH: 0x03, SHORT_GUARD: 0x04, GREENFIELD: 0x08, LDPC: 0x10 } as const;
const WIDE_CHANNEL = 1;

/** HT data rates as multiples of MCS 0's: IEEE 802.11-2016 clause 19.5. Up to MCS 31 they repeat for each stream. */
const STREAM_MULTIPLES = [1, 2, 3, 4, 6, 8, 9, 10];
const DUPLICATE_MCS = 32, DUPLICATE_RATE = 6;
// deno-fmt-ignore
const UNEQUAL_MULTIPLES = [
  6, 8, 10, 9, 12, 15, 8, 10, 10, 12, 14, 14, 16, 12, 15, 15, 18, 21, 21, 24, 10, 12, 14, 12, 14, 16, 18, 16, 18, 20,
  20, 22, 15, 18, 21, 18, 21, 24, 27, 24, 27, 30, 30, 33,
];
const NARROW_BASE_RATE = 6.5, WIDE_BASE_RATE = 13.5, SHORT_GUARD_SYMBOL = 0.9;

const VhtKnown = { GUARD: 0x04, BANDWIDTH: 0x40 } as const;
const VHT_SHORT_GUARD = 0x04, VHT_USERS = 4, VHT_BANDWIDTH_MASK = 0x1f;

/** HT uses the first four. */
// deno-fmt-ignore
const BANDWIDTHS = valueNames([
  "20 MHz", "40 MHz", "20 MHz (L)", "20 MHz (U)", "80 MHz", "80 MHz (L)", "80 MHz (U)", "80 MHz (LL)", "80 MHz (LU)",
  "80 MHz (UL)", "80 MHz (UU)", "160 MHz", "160 MHz (L)", "160 MHz (U)", "160 MHz (LL)", "160 MHz (LU)",
  "160 MHz (UL)", "160 MHz (UU)", "160 MHz (LLL)", "160 MHz (LLU)", "160 MHz (LUL)", "160 MHz (UUU)", "160 MHz (ULL)",
  "160 MHz (ULU)", "160 MHz (UUL)", "160 MHz (UUU)",
], (code) => `unknown (${code})`);

export const FIELDS = fields({
  length: "uint",
  mactime: "bigint",
  flags: "uint",
  datarate: "float",
  frequency: ["uint", "channel.freq"],
  channelFlags: ["uint", "channel.flags"],
  hopSet: ["uint", "fhss.hopset"],
  hopPattern: ["uint", "fhss.pattern"],
  dbmAntsignal: "int",
  dbmAntnoise: "int",
  quality: "uint",
  txattenuation: "int",
  dbTxattenuation: "int",
  txpower: "int",
  antenna: "uint",
  dbAntsignal: "uint",
  dbAntnoise: "uint",
  rxflags: "uint",
  mcsIndex: ["uint", "mcs.index"],
  mcsBandwidth: ["uint", "mcs.bw"],
  mcsGuard: ["uint", "mcs.gi"],
  mcsFormat: ["uint", "mcs.format"],
  mcsFec: ["uint", "mcs.fec"],
  mcsStbc: ["uint", "mcs.stbc"],
  ampduReference: ["uint", "ampdu.reference"],
  vhtUser: ["group", "vht.user"],
  vhtMcs: ["uint", "vht.mcs"],
  vhtStreams: ["uint", "vht.nss"],
  vhtCoding: ["uint", "vht.coding"],
  vhtBandwidth: ["uint", "vht.bw"],
  vhtGuard: ["uint", "vht.gi"],
});

type Field = Fields<typeof FIELDS>;
type Printer = (value: Bytes, out: Emitter, field: Field, present: number) => void;

interface Format {
  readonly alignment: number;
  readonly size: number;
  readonly print: Printer;
}

const format = (alignment: number, size: number, print: Printer): Format => ({ alignment, size, print });

/** By presence bit. */
export const RADIO_FIELDS: Readonly<Record<number, Format | undefined>> = {
  0: format(8, 8, (value, out, field) => out.print`${field.mactime(value.u64le(0))}us tsft `),
  [FLAGS_BIT]: format(1, 1, (value, out, field) => out.text(FLAG_NAMES.list(field.flags(value.u8(0))))),
  2: format(1, 1, printRate),
  3: format(2, 4, (value, out, field, present) => {
    if (!(present >> EXTENDED_CHANNEL_BIT & 1)) printChannel(out, field, value.u16le(0), value.u16le(2), present);
  }),
  4: format(1, 2, (value, out, field) => {
    out.print`fhset ${field.hopSet(value.u8(0))} fhpat ${field.hopPattern(value.u8(1))} `;
  }),
  5: format(1, 1, (value, out, field) => out.print`${field.dbmAntsignal(value.i8(0))}dBm signal `),
  6: format(1, 1, (value, out, field) => out.print`${field.dbmAntnoise(value.i8(0))}dBm noise `),
  7: format(2, 2, (value, out, field) => out.print`${field.quality(value.u16le(0))} sq `),
  8: format(2, 2, (value, out, field) => out.print`${0 - field.txattenuation(value.u16le(0) << 16 >> 16)} tx power `),
  9: format(1, 1, (value, out, field) => out.print`${0 - field.dbTxattenuation(value.i8(0))}dB tx attenuation `),
  10: format(1, 1, (value, out, field) => out.print`${field.txpower(value.i8(0))}dBm tx power `),
  11: format(1, 1, (value, out, field) => out.print`antenna ${field.antenna(value.u8(0))} `),
  12: format(1, 1, (value, out, field) => out.print`${field.dbAntsignal(value.u8(0))}dB signal `),
  13: format(1, 1, (value, out, field) => out.print`${field.dbAntnoise(value.u8(0))}dB noise `),
  14: format(2, 2, (value, _out, field) => field.rxflags(value.u16le(0))),
  [EXTENDED_CHANNEL_BIT]: format(4, 8, (value, out, field, present) => {
    printChannel(out, field, value.u16le(4), value.u32le(0), present);
  }),
  [MCS_BIT]: format(1, 3, printMcs),
  20: format(4, 8, (value, _out, field) => field.ampduReference(value.u32le(0))),
  21: format(2, 12, printVht),
};

function printRate(value: Bytes, out: Emitter, field: Field): void {
  const rate = value.u8(0);
  if (rate >= FIRST_MCS_RATE && rate <= LAST_MCS_RATE) out.print`MCS ${field.mcsIndex(rate - FIRST_MCS_RATE)} `;
  else out.print`${fixed(field.datarate(rate / 2), 1)} Mb/s `;
}

function printChannel(out: Emitter, field: Field, frequency: number, flags: number, present: number): void {
  const has = (bits: number): boolean => (flags & bits) === bits;
  out.print`${field.frequency(frequency)} MHz`;
  field.channelFlags(flags);
  if (present >> MCS_BIT & 1) out.text(" 11n");
  else printLegacyModes(out, has);
  if (has(Channel.HT20)) out.text(" ht/20");
  else if (has(Channel.HT40_DOWN)) out.text(" ht/40-");
  else if (has(Channel.HT40_UP)) out.text(" ht/40+");
  out.text(" ");
}

function printLegacyModes(out: Emitter, has: (bits: number) => boolean): void {
  const width = has(Channel.HALF_RATE) ? "/10Mhz" : has(Channel.QUARTER_RATE) ? "/5Mhz" : "";
  if (has(Channel.FHSS)) out.text(" FHSS");
  if (has(Channel.A)) out.print` 11a${width}`;
  if (has(Channel.PURE_G) || has(Channel.G)) out.print` 11g${width}`;
  else if (has(Channel.B)) out.text(" 11b");
  if (has(Channel.TURBO)) out.text(" Turbo");
}

function printMcs(value: Bytes, out: Emitter, field: Field): void {
  const known = value.u8(0), flags = value.u8(1), index = value.u8(2);
  const bandwidth = flags & McsFlag.BANDWIDTH, bit = (mask: number): number => flags & mask ? 1 : 0;
  if (known & McsKnown.INDEX) {
    const rate = known & (McsKnown.BANDWIDTH | McsKnown.GUARD) ? htRate(index, bandwidth === WIDE_CHANNEL) : 0;
    if (rate > 0) {
      out.print`${fixed(field.datarate(bit(McsFlag.SHORT_GUARD) ? rate / SHORT_GUARD_SYMBOL : rate), 1)} Mb/s `;
    }
    out.print`MCS ${field.mcsIndex(index)} `;
  }
  if (known & McsKnown.BANDWIDTH) out.print`${BANDWIDTHS.name(field.mcsBandwidth(bandwidth))} `;
  if (known & McsKnown.GUARD) out.text(field.mcsGuard(bit(McsFlag.SHORT_GUARD)) ? "short GI " : "long GI ");
  if (known & McsKnown.FORMAT) out.text(field.mcsFormat(bit(McsFlag.GREENFIELD)) ? "greenfield " : "mixed ");
  if (known & McsKnown.FEC) out.text(field.mcsFec(bit(McsFlag.LDPC)) ? "LDPC FEC " : "BCC FEC ");
  if (known & McsKnown.STBC) out.print`RX-STBC${field.mcsStbc(flags >> 5 & 0x3)} `;
}

/** In Mb/s with the long guard interval, or 0 if there is no such rate. */
function htRate(index: number, wide: boolean): number {
  if (index === DUPLICATE_MCS) return wide ? DUPLICATE_RATE : 0;
  const multiple = index < DUPLICATE_MCS
    ? STREAM_MULTIPLES[index & 7] * ((index >> 3) + 1)
    : UNEQUAL_MULTIPLES[index - DUPLICATE_MCS - 1] ?? 0;
  return multiple * (wide ? WIDE_BASE_RATE : NARROW_BASE_RATE);
}

function printVht(value: Bytes, out: Emitter, field: Field): void {
  const known = value.u16le(0);
  for (let user = 0; user < VHT_USERS; user++) {
    const scheme = value.u8(4 + user), streams = scheme & 0x0f;
    if (streams === 0) continue;
    field.vhtUser(() => {
      field.vhtStreams(streams);
      const coding = field.vhtCoding(value.u8(8) >> user & 1) ? "LDPC" : "BCC";
      out.print`User ${user} MCS ${field.vhtMcs(scheme >> 4)} ${coding} FEC `;
    });
  }
  if (known & VhtKnown.BANDWIDTH) out.print`${BANDWIDTHS.name(field.vhtBandwidth(value.u8(3) & VHT_BANDWIDTH_MASK))} `;
  if (known & VhtKnown.GUARD) {
    out.text(field.vhtGuard(value.u8(2) & VHT_SHORT_GUARD ? 1 : 0) ? "short GI " : "long GI ");
  }
}
