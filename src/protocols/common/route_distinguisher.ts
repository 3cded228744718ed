/** Route distinguishers (RFC 4364 section 4.2), and the AS numbers in them. */

import type { Bytes, Emitter } from "../../dissect/mod.ts";

export const RD_LENGTH = 8;
const TWO_BYTE_AS = 0, IPV4_ADDRESS = 1, FOUR_BYTE_AS = 2;

/** ASPLAIN, or with `-b` ASDOT: RFC 5396. */
export function asNumberText(out: Emitter, number: number): string {
  return out.options.asDot && number > 0xffff ? `${number >>> 16}.${number & 0xffff}` : String(number);
}

/** `administrator:number`, as routers and fields write it. Undefined if the type is unknown. */
function routeDistinguisher(data: Bytes, offset: number): string | undefined {
  const type = data.u16(offset);
  if (type === TWO_BYTE_AS) return `${data.u16(offset + 2)}:${data.u32(offset + 4)}`;
  if (type === IPV4_ADDRESS) return `${data.ipv4(offset + 2)}:${data.u16(offset + 6)}`;
  if (type === FOUR_BYTE_AS) return `${data.u32(offset + 2)}:${data.u16(offset + 6)}`;
}

/** As tcpdump writes it, with its 32-bit part also read as an address. */
export function routeDistinguisherText(data: Bytes, out: Emitter, record: (plain: string) => unknown): string {
  const plain = routeDistinguisher(data, 0), type = data.u16(0);
  if (plain === undefined) return "unknown RD format";
  record(plain);
  if (type === TWO_BYTE_AS) return `${plain} (= ${data.ipv4(4)})`;
  if (type === IPV4_ADDRESS) return plain;
  return `${asNumberText(out, data.u32(2))}:${data.u16(6)} (${data.ipv4(2)}:${data.u16(6)})`;
}
