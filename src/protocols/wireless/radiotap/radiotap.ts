/** The radiotap header before 802.11 frames: radiotap.org. */

import { type Bytes, type Emitter, type Fields, protocol } from "../../../dissect/mod.ts";
import { wlan } from "../wlan/wlan.ts";
import { FIELDS, FLAGS_BIT, RADIO_FIELDS } from "./fields.ts";

const HEADER_LENGTH = 8, FIRST_PRESENCE_WORD = 4, WORD_LENGTH = 4;
/** The bits of a presence word that are not fields. */
const RADIOTAP_NAMESPACE = 1 << 29, VENDOR_NAMESPACE = 1 << 30, EXTENDED = 1 << 31, FIELD_BITS = 29;
const VENDOR_HEADER_LENGTH = 6;
const FLAG_CHECK_SEQUENCE = 0x10, FLAG_PADDED = 0x20;

export const radiotap = protocol({
  name: "radiotap",
  title: "Radiotap",
  label: "802.11_radio",
  fields: FIELDS,
}, (data, out, field): number => {
  data.need(0, HEADER_LENGTH);
  const length = field.length(data.u16le(2));
  data.need(0, length);
  const header = data.slice(0, length);
  let wordsEnd = FIRST_PRESENCE_WORD + WORD_LENGTH;
  while (header.u32le(wordsEnd - WORD_LENGTH) & EXTENDED) wordsEnd += WORD_LENGTH;

  const flags = printNamespaces(header, out, field, wordsEnd);
  const framing = { padded: (flags & FLAG_PADDED) !== 0, hasCheckSequence: (flags & FLAG_CHECK_SEQUENCE) !== 0 };
  return length + out.dissect(wlan, data.from(length), framing);
});

/** Prints fields up to the first that is unknown, whose size hides where the rest lie. Returns the flags field. */
function printNamespaces(header: Bytes, out: Emitter, field: Fields<typeof FIELDS>, wordsEnd: number): number {
  let at = wordsEnd, flags = 0, firstBit = 0, inVendorSpace = false;
  const take = (alignment: number, size: number): Bytes | undefined => {
    const start = at + alignment - 1 & -alignment;
    at = start + size;
    if (header.has(start, size)) return header.slice(start, size);
    out.truncated();
  };

  for (let wordAt = FIRST_PRESENCE_WORD; wordAt < wordsEnd; wordAt += WORD_LENGTH) {
    const present = header.u32le(wordAt);
    for (let bit = 0; bit < FIELD_BITS && !inVendorSpace; bit++) {
      if (!(present >> bit & 1)) continue;
      const format = RADIO_FIELDS[firstBit + bit];
      if (format === undefined) {
        out.print`[bit ${firstBit + bit}] `;
        return flags;
      }
      const value = take(format.alignment, format.size);
      if (value === undefined) return flags;
      if (bit === FLAGS_BIT) flags = value.u8(0);
      format.print(value, out, field, present);
    }

    const next = present & (RADIOTAP_NAMESPACE | VENDOR_NAMESPACE);
    if (next === (RADIOTAP_NAMESPACE | VENDOR_NAMESPACE)) break;
    firstBit = next === 0 ? firstBit + 8 * WORD_LENGTH : 0;
    if (next !== 0) inVendorSpace = next === VENDOR_NAMESPACE;
    if (next === VENDOR_NAMESPACE) {
      const vendor = take(2, VENDOR_HEADER_LENGTH);
      if (vendor === undefined) break;
      at += vendor.u16le(4);
      if (at > header.length) break;
    }
  }
  return flags;
}
