/** SS7 signal units (ITU-T Q.703) and routing labels (Q.704). Keywords that begin with `h` are for high-speed links. */

import { and, anyOf, binary, compare, type Condition, equals, load, type Place } from "../graph/terms.ts";
import { bytesOfWord, wordOfBytes } from "../../text/addresses.ts";
import type { FieldTest } from "../syntax/tree.ts";
import type { Mtp2Unit, Mtp3Field } from "../syntax/vocabulary.ts";
import { atMost, unsupported } from "./checks.ts";
import type { Layers } from "./layers.ts";

/** The length indicator, with the greatest value that it has in a link status unit, and the header's length. */
const BASIC = { size: 1, offset: 2, mask: 0x3f, maxStatus: 2, headerLength: 3 } as const;
const HIGH_SPEED = { size: 2, offset: 4, mask: 0xff80, maxStatus: 0x100, headerLength: 6 } as const;

/** Each field as bits of a little-endian number at an offset past the MTP2 header. */
const FIELDS: Readonly<Record<string, { size: 1 | 4; offset: number; shift: number; maximum: number }>> = {
  sio: { size: 1, offset: 0, shift: 0, maximum: 0xff },
  dpc: { size: 4, offset: 1, shift: 0, maximum: 0x3fff },
  opc: { size: 4, offset: 1, shift: 14, maximum: 0x3fff },
  sls: { size: 1, offset: 4, shift: 4, maximum: 0xf },
};

function variantOf(
  layers: Layers,
  keyword: string,
): [header: Place, format: typeof BASIC | typeof HIGH_SPEED, name: string] {
  if (layers.mtp2 === undefined) throw unsupported(`'${keyword}'`, layers);
  return keyword.startsWith("h") ? [layers.mtp2, HIGH_SPEED, keyword.slice(1)] : [layers.mtp2, BASIC, keyword];
}

export function mtp2Unit(layers: Layers, keyword: Mtp2Unit): Condition {
  const [header, { size, offset, mask, maxStatus }, name] = variantOf(layers, keyword);
  const length = binary("&", load(size, header, offset), mask);
  if (name === "fisu") return equals(length, 0);
  return name === "msu"
    ? compare(length, ">", maxStatus)
    : and(compare(length, ">", 0), compare(length, "<=", maxStatus));
}

/** As in libpcap, `<` and `>` compare point codes in the byte order of the wire. */
export function mtp3Field(layers: Layers, { field, relation, values }: FieldTest<string, Mtp3Field>): Condition {
  const [header, { headerLength }, name] = variantOf(layers, field);
  const { size, offset, shift, maximum } = FIELDS[name];
  const onWire = (value: number) => wordOfBytes(bytesOfWord(value << shift).reverse().slice(0, size));
  const bits = binary("&", load(size, header, headerLength + offset), onWire(maximum));
  return anyOf(values, (value) => compare(bits, relation, onWire(atMost(maximum, field, value))));
}
