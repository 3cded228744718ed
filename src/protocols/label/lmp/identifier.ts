/** The three ways in which LMP names a link or an interface. */

import { type Bytes, type Emitter, hex } from "../../../dissect/mod.ts";
import { addressOfSize, IPV4_LENGTH, IPV6_LENGTH } from "../../common/prefix.ts";
import type { LmpFields } from "./fields.ts";

export interface Naming {
  readonly size: number;
  readonly isAddress: boolean;
}

export const IPV4: Naming = { size: IPV4_LENGTH, isAddress: true };
export const IPV6: Naming = { size: IPV6_LENGTH, isAddress: true };
export const UNNUMBERED: Naming = { size: 4, isAddress: false };

export function printIdentifier(
  label: string,
  naming: Naming,
  value: Bytes,
  out: Emitter,
  field: Pick<LmpFields, "id" | "address">,
): void {
  const identifier = naming.isAddress ? field.address(addressOfSize(value, 0, naming.size)) : field.id(value.u32(0));
  out.print`\n\t    ${label}: ${identifier} (0x${hex(value.u32(0), 8)})`;
}
