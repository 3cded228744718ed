/** The TCP options that mean something only in a connection. */

import type { Bytes } from "../dissect/bytes.ts";
import { CLIENT, SERVER } from "./connection.ts";
import { type Headers, TCP_LENGTH } from "./headers.ts";
import type { IntegerColumn, Records } from "./records.ts";

const END = 0, NO_OPERATION = 1, MAXIMUM_SEGMENT_SIZE = 2, WINDOW_SCALE = 3, SACK = 5, KIND_AND_LENGTH = 2;
const SACK_BLOCK_LENGTH = 8;
/** RFC 7323 section 2.3. */
const MAX_SHIFT = 14;
/** What nearly every path has, for a connection whose opening was missed. */
const ETHERNET_SEGMENT_SIZE = 1460;
/** An offer is the segment size, and above it the shift and these flags. */
const SIZE_MASK = 0xffff, SHIFT_AT = 16, SHIFT_MASK = 0xf, SCALES = 1 << 20, REFUSES_SCALING = 1 << 21;

/** In place of a factor, as in Wireshark. */
export const UNKNOWN_SCALE = -1, NO_SCALING = -2;

/** What each side has offered in its SYN. */
export class TcpOffers {
  readonly #offers: IntegerColumn;

  constructor(records: Records) {
    this.#offers = records.integers(2);
  }

  /** Takes in a SYN. */
  note(slot: number, side: number, segment: Headers): void {
    const size = findOption(segment, MAXIMUM_SEGMENT_SIZE), shift = findOption(segment, WINDOW_SCALE);
    const isCut = segment.capturedEnd < segment.payloadStart;
    const scaling = shift?.length === 1
      ? SCALES | Math.min(shift.u8(0), MAX_SHIFT) << SHIFT_AT
      : isCut
      ? 0
      : REFUSES_SCALING;
    this.#offers.set(slot, side, scaling | (size?.length === 2 ? size.u16(0) : 0));
  }

  /** What a side's windows are multiplied by. Scaling takes both sides' consent. */
  scaleOf(slot: number, side: number): number {
    const own = this.#offers.get(slot, side);
    if ((own | this.#offers.get(slot, side ^ 1)) & REFUSES_SCALING) return NO_SCALING;
    return own & SCALES ? 1 << (own >> SHIFT_AT & SHIFT_MASK) : UNKNOWN_SCALE;
  }

  /** The most bytes of options and data that a segment may have. */
  segmentSizeOf(slot: number): number {
    const client = this.#offers.get(slot, CLIENT) & SIZE_MASK, server = this.#offers.get(slot, SERVER) & SIZE_MASK;
    return Math.min(client || server, server || client) || ETHERNET_SEGMENT_SIZE;
  }
}

/** The edges of a segment's selective acknowledgements, if it has any: RFC 2018 section 3. */
export function sackEdges(segment: Headers): { readonly lefts: number[]; readonly rights: number[] } | undefined {
  const blocks = findOption(segment, SACK);
  if (!blocks?.has(0, SACK_BLOCK_LENGTH)) return undefined;
  const lefts = [], rights = [];
  for (let at = 0; blocks.has(at, SACK_BLOCK_LENGTH); at += SACK_BLOCK_LENGTH) {
    lefts.push(blocks.i32(at));
    rights.push(blocks.i32(at + SACK_BLOCK_LENGTH / 2));
  }
  return { lefts, rights };
}

/** The value of the first option of that kind, if it is sound and was captured. */
function findOption(segment: Headers, kind: number): Bytes | undefined {
  const { memory } = segment, end = Math.min(segment.payloadStart, segment.capturedEnd);
  for (let at = segment.transport + TCP_LENGTH; at + KIND_AND_LENGTH <= end && memory.u8(at) !== END;) {
    const found = memory.u8(at), length = found === NO_OPERATION ? 1 : memory.u8(at + 1);
    if (found !== NO_OPERATION && (length < KIND_AND_LENGTH || at + length > end)) return undefined;
    if (found === kind) return segment.viewFrom(at + KIND_AND_LENGTH).slice(0, length - KIND_AND_LENGTH);
    at += length;
  }
}
