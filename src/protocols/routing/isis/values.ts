/** Pieces that several of IS-IS's TLVs are made of. */

import { bitNames, type Bytes, type Emitter, hex, type Indent, valueNames } from "../../../dissect/mod.ts";
import { cutShort } from "../../common/faults.ts";
import type { TlvLayout } from "../../common/tlv.ts";
import type { IsisFields, ValuePrinter } from "./fields.ts";

export const TLV_LAYOUT: TlvLayout = { typeSize: 1, lengthSize: 1 };
export const TOPOLOGY_MASK = 0x0fff, NARROW_METRIC_MASK = 0x3f, METRICS_LENGTH = 4;
const UNSUPPORTED = 0x80, EXTERNAL = 0x40;

const TOPOLOGIES = valueNames({
  0: "IPv4 unicast",
  1: "In-Band Management",
  2: "IPv6 unicast",
  3: "Multicast",
  4095: "Development, Experimental or Proprietary",
}, "Reserved for IETF Consensus");
const TOPOLOGY_FLAGS = bitNames([[0x4000, "ATT bit set"], [0x8000, "Overload bit set"]]);

/** For a value that is a list of items of one size. */
export function each(size: number, print: ValuePrinter): ValuePrinter {
  return (value, out, field) => {
    for (let at = 0; at + size <= value.length; at += size) print(value.window(at, size), out, field);
  };
}

/** For a list of items that vary in size. `print` gives what follows its item, or false after a fault. */
export function chain(
  group: "neighbor" | "prefix",
  print: (rest: Bytes, out: Emitter, field: IsisFields) => Bytes | false,
): ValuePrinter {
  return (value, out, field) => {
    for (let rest: Bytes | false = value; rest && rest.length > 0;) {
      const item: Bytes = rest;
      rest = field[group](() => print(item, out, field));
    }
  };
}

/** For a value that begins with a topology: RFC 5120. */
export function inTopology(print: ValuePrinter): ValuePrinter {
  return (value, out, field) => {
    if (value.length < 2) return cutShort(out);
    printTopology(value, out, field);
    return print(value.from(2), out, field);
  };
}

export function printTopology(data: Bytes, out: Emitter, field: IsisFields): void {
  const bits = data.u16(0), topology = field.mtid(bits & TOPOLOGY_MASK);
  out.print`\n\t      ${TOPOLOGIES.name(topology)} Topology (0x${hex(topology, 3)}), Flags: [${
    TOPOLOGY_FLAGS.list(bits)
  }]`;
}

/** A six-bit metric and whether it is internal. */
export function narrowMetric(bits: number, record: (metric: number) => number): string {
  return `${record(bits & NARROW_METRIC_MASK)}, ${bits & EXTERNAL ? "External" : "Internal"}`;
}

/** The three metrics after the default one, where they are supported. */
export function printOptionalMetrics(metrics: Bytes, out: Emitter, field: IsisFields, indent: Indent): void {
  const kinds = [["Delay", field.delayMetric], ["Expense", field.expenseMetric], ["Error", field.errorMetric]] as const;
  for (const [index, [name, record]] of kinds.entries()) {
    const bits = metrics.u8(1 + index);
    if (!(bits & UNSUPPORTED)) out.print`${indent}${name} Metric: ${narrowMetric(bits, record)}`;
  }
}
