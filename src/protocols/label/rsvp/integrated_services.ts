/** The traffic descriptions of integrated services: RFC 2210, RFC 2212 and RFC 2215. */

import { type Bytes, type Emitter, fixed, hex, valueNames, zeroPadded } from "../../../dissect/mod.ts";
import type { Forms, Place, RsvpFields } from "./fields.ts";

const WORD = 4, BREAK = 0x80, ANY_LATENCY = 0xffffffff;
const BYTES_PER_MEGABIT = 125000;
const SIGNIFICANT_DIGITS = 10, LEAST_PLAIN_EXPONENT = -4;

const SERVICES = valueNames(
  { 1: "Default/Global Information", 2: "Guaranteed Service", 5: "Controlled Load" },
  "unknown",
);

type Parameter = readonly [
  name: string,
  length: number,
  print: (value: Bytes, out: Emitter, field: RsvpFields) => void,
];

const PARAMETERS: Readonly<Record<number, Parameter | undefined>> = {
  4: ["IS hop cnt", 4, (value, out, field) => out.print`\n\t\tIS hop count: ${field.hopCount(value.u32(0))}`],
  6: ["Path b/w estimate", 4, (value, out, field) => {
    out.print`\n\t\tPath b/w estimate: ${megabitsText(field.pathBandwidth(value.f32(0)))}`;
  }],
  8: ["Minimum path latency", 4, (value, out, field) => {
    out.print`\n\t\tMinimum path latency: ${field.latency(value.u32(0)) === ANY_LATENCY ? "don't care" : value.u32(0)}`;
  }],
  10: ["Composed MTU", 4, (value, out, field) => out.print`\n\t\tComposed MTU: ${field.mtu(value.u32(0))} bytes`],
  127: ["Token Bucket TSpec", 20, printTokenBucket],
  130: ["Guaranteed Service RSpec", 8, (value, out, field) => {
    out.print`\n\t\tRate: ${megabitsText(field.rate(value.f32(0)))}\n\t\tSlack Term: ${field.slackTerm(value.u32(4))}`;
  }],
  133: ["End-to-end composed value for C", 4, printErrorTerm],
  134: ["End-to-end composed value for D", 4, printErrorTerm],
  135: ["Since-last-reshaping point composed C", 4, printErrorTerm],
  136: ["Since-last-reshaping point composed D", 4, printErrorTerm],
};

export const INTEGRATED_SERVICES: Forms = { 2: ["IntServ", WORD, printServices] };

export function megabitsText(bytesPerSecond: number): string {
  return `${generalText(Math.fround(bytesPerSecond / BYTES_PER_MEGABIT))} Mbps`;
}

/** C's `%.10g`. */
function generalText(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (value < 0 || Object.is(value, -0)) return `-${generalText(-value)}`;
  if (value === Infinity) return "inf";
  const [digits, exponent] = value.toExponential(SIGNIFICANT_DIGITS - 1).split("e").map(Number);
  if (exponent >= LEAST_PLAIN_EXPONENT && exponent < SIGNIFICANT_DIGITS) {
    return String(Number(fixed(value, SIGNIFICANT_DIGITS - 1 - exponent)));
  }
  return `${digits}e${exponent < 0 ? "-" : "+"}${zeroPadded(Math.abs(exponent), 2)}`;
}

function printServices(value: Bytes, { out, field, line }: Place): void {
  out.print`${line}Msg-Version: ${value.u8(0) >> 4}, length: ${value.u16(2) * WORD}`;
  for (let rest = value.from(WORD); rest.length >= WORD;) {
    const service = field.service(rest.u8(0));
    let remaining = rest.u16(2) * WORD;
    out.print`${line}Service Type: ${SERVICES.name(service)} (${service})`;
    out.print`, break bit ${rest.u8(1) & BREAK ? "" : "not "}set, Service length: ${remaining}`;
    for (rest = rest.from(WORD); remaining >= WORD && rest.length >= WORD;) {
      const size = printParameter(rest, out, field);
      if (size === 0) break;
      remaining -= size;
      rest = rest.from(size);
    }
  }
}

/** Returns its size, or zero if it does not fit. */
function printParameter(data: Bytes, out: Emitter, field: RsvpFields): number {
  const id = field.parameter(data.u8(0)), value = data.window(WORD, data.u16(2) * WORD);
  const [name, length, print] = PARAMETERS[id] ?? ["unknown"];
  out.print`\n\t      Parameter ID: ${name} (${id}), length: ${value.length}, Flags: [0x${hex(data.u8(1), 2)}]`;
  if (WORD + value.length > data.length) return 0;
  if (value.length === length) print?.(value, out, field);
  else if (print === undefined && out.verbosity < 2) out.hexDump(value, "\n\t\t");
  return WORD + value.length;
}

function printTokenBucket(value: Bytes, out: Emitter, field: RsvpFields): void {
  out.print`\n\t\tToken Bucket Rate: ${megabitsText(field.bucketRate(value.f32(0)))}`;
  out.print`\n\t\tToken Bucket Size: ${generalText(field.bucketSize(value.f32(4)))} bytes`;
  out.print`\n\t\tPeak Data Rate: ${megabitsText(field.peakRate(value.f32(8)))}`;
  out.print`\n\t\tMinimum Policed Unit: ${field.minimumPolicedUnit(value.u32(12))} bytes`;
  out.print`\n\t\tMaximum Packet Size: ${field.maximumPacketSize(value.u32(16))} bytes`;
}

function printErrorTerm(value: Bytes, out: Emitter, field: RsvpFields): void {
  out.print`\n\t\tValue: ${field.errorTerm(value.u32(0))}`;
}
