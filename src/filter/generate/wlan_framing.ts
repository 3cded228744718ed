/** Where the 802.11 header and its payload lie behind each kind of radio header. */

import * as Term from "../graph/terms.ts";
import { and, anyBitSet, binary, choice, kept, load, maskedEquals, not, START } from "../graph/terms.ts";
import { isDataFrame, isQosDataFrame } from "./wlan.ts";

export interface Framing {
  readonly header: Term.Place;
  readonly payload: Term.Place;
  readonly wellFormed?: Term.Condition;
}

const DATA_HEADER_LENGTH = 24;
const QOS_DATA_HEADER_LENGTH = 26;

function framing(radioLength?: Term.Value, isPadded: Term.Condition = false): Framing {
  const header = { base: radioLength && kept(radioLength), offset: 0 };
  const headerLength = choice(isQosDataFrame(header), QOS_DATA_HEADER_LENGTH, DATA_HEADER_LENGTH);
  const end = binary("+", headerLength, header.base ?? 0);
  const slack = kept(choice(and(isPadded, isDataFrame(header)), 3, 0));
  const aligned = binary("&", binary("+", end, slack), binary("^", slack, ~0));
  return { header, payload: { base: kept(aligned), offset: 0 } };
}

/** Radiotap and PPI both give their length as two little-endian bytes. */
const LITTLE_ENDIAN_LENGTH = binary("|", binary("<<", load(1, START, 3), 8), load(1, START, 2));
const SECOND_WORD = load(4, START, 4);

/** Radiotap's presence bits as a big-endian load sees them, and its flag for padding after the 802.11 header. */
const Radiotap = { HAS_TIMER: 0x01000000, HAS_FLAGS: 0x02000000, HAS_MORE_BITS: 0x80, PADDED: 0x20 };
const RADIOTAP_FLAGS = choice(anyBitSet(SECOND_WORD, Radiotap.HAS_TIMER), load(1, START, 16), load(1, START, 8));
const RADIOTAP_IS_PADDED = and(
  anyBitSet(SECOND_WORD, Radiotap.HAS_FLAGS),
  not(anyBitSet(SECOND_WORD, Radiotap.HAS_MORE_BITS)),
  anyBitSet(RADIOTAP_FLAGS, Radiotap.PADDED),
);

const PRISM_LENGTH = 144;
/** Some drivers put an AVS header in a Prism capture. */
const IS_AVS = maskedEquals(load(4, START), 0xfffff000, 0x80211000);
/** The 802.11 link type, 105, in little-endian order. */
const PPI_HOLDS_WLAN = Term.equals(SECOND_WORD, 0x69000000);

export const NO_RADIO_HEADER = framing();
export const RADIOTAP = framing(LITTLE_ENDIAN_LENGTH, RADIOTAP_IS_PADDED);
export const AVS = framing(SECOND_WORD);
export const PRISM = framing(choice(IS_AVS, SECOND_WORD, PRISM_LENGTH));
export const PPI: Framing = { ...framing(LITTLE_ENDIAN_LENGTH), wellFormed: PPI_HOLDS_WLAN };
