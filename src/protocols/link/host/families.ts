/** Address families, whose number for IPv6 differs from one operating system to the next. */

import type { Emitter } from "../../../dissect/mod.ts";
import { ETHER_TYPE_NAMES, EtherType } from "../ether_type.ts";
import { BsdFamily } from "../null.ts";

export function etherTypeOfFamily(family: number, ...ipv6Families: number[]): number | undefined {
  return family === BsdFamily.IPV4 ? EtherType.IPV4 : ipv6Families.includes(family) ? EtherType.IPV6 : undefined;
}

export function describeIpFamily(out: Emitter, family: number, type: number | undefined, quietUnknown: string): string {
  const name = type === undefined ? undefined : ETHER_TYPE_NAMES.get(type);
  return out.options.quiet ? name ?? quietUnknown : `family ${name ?? "Unknown"} (${family})`;
}
