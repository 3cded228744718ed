/** IPv4 prefixes in a column, as IS-IS, EIGRP and RIP list them. */

import type { Emitter, Ipv4Address } from "../../dissect/mod.ts";

const ADDRESS_COLUMNS = 15;

/** A name that is not known yet is padded as the number that stands in for it. */
export function printPaddedPrefix(out: Emitter, address: Ipv4Address, bits: number): void {
  if (!out.printing) return;
  const name = out.names?.host(address), { length } = typeof name === "string" ? name : address.toString();
  out.print`${" ".repeat(Math.max(0, ADDRESS_COLUMNS - length))}${address}/${bits}`;
}
