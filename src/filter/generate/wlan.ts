/** IEEE 802.11 frame types and addresses. */

import { Refusal } from "../error.ts";
import { and, anyBitSet, type Condition, load, maskedEquals, not, or, past, type Place } from "../graph/terms.ts";
import type { Direction } from "../syntax/tree.ts";
import { directed, enumerated, named, requireFeature } from "./checks.ts";
import type { Layers } from "./layers.ts";

/** Bits of the first byte of the frame control field. */
const TYPE_MASK = 0x0c;
const SUBTYPE_MASK = 0xf0;
const SUBTYPE_STEP = 0x10;
const QOS = 0x80;
const [MANAGEMENT, CONTROL, DATA] = [0x00, 0x04, 0x08];
/** Bits of its second byte. */
const [TO_DS, FROM_DS] = [0x01, 0x02];
const DIRECTION_MASK = TO_DS | FROM_DS;

const ADDRESS_OFFSETS = { addr1: 4, addr2: 10, addr3: 16, addr4: 24 };

const TYPES = { mgt: MANAGEMENT, management: MANAGEMENT, ctl: CONTROL, control: CONTROL, data: DATA };
const DIRECTIONS = enumerated("nods tods fromds dstods");

const subtypes = (first: number, list: string) => enumerated(list, { first, step: SUBTYPE_STEP });
const SUBTYPES: Readonly<Record<number, Record<string, number>>> = {
  [MANAGEMENT]: {
    ...subtypes(0, "assoc-req|assocreq assoc-resp|assocresp reassoc-req|reassocreq reassoc-resp|reassocresp"),
    ...subtypes(4, "probe-req|probereq probe-resp|proberesp"),
    ...subtypes(8, "beacon atim disassoc|disassociation auth|authentication deauth|deauthentication"),
  },
  [CONTROL]: subtypes(10, "ps-poll rts cts ack cf-end cf-end-ack"),
  [DATA]: {
    ...subtypes(0, "data data-cf-ack data-cf-poll data-cf-ack-poll null cf-ack cf-poll cf-ack-poll"),
    ...subtypes(8, "qos-data qos-data-cf-ack qos-data-cf-poll qos-data-cf-ack-poll qos"),
    ...subtypes(14, "qos-cf-poll qos-cf-ack-poll"),
  },
};
/** Each subtype with its type's bits too. */
const FULL_TYPES = Object.fromEntries(
  Object.entries(SUBTYPES).flatMap(([type, names]) =>
    Object.entries(names).map(([name, subtype]) => [name, Number(type) | subtype])
  ),
);

export function isDataFrame(header: Place): Condition {
  return maskedEquals(load(1, header), TYPE_MASK, DATA);
}

export function isQosDataFrame(header: Place): Condition {
  return maskedEquals(load(1, header), TYPE_MASK | QOS, DATA | QOS);
}

function bitsOf(value: number | string, what: string, mask: number, names: Record<string, number> = {}): number {
  if (typeof value === "string") return named(names, what, value.toLowerCase());
  if ((value & ~mask) === 0) return value;
  throw new Refusal(`invalid ${what} ${value}`, {
    suggestion: `the number must lie within the bits 0x${mask.toString(16)}`,
  });
}

export function wlanType(layers: Layers, type?: number | string, subtype?: number | string): Condition {
  requireFeature(layers, "wlan type", type === undefined ? "subtype" : "type");
  const control = load(1, layers.header);
  const typeBits = type === undefined ? 0 : bitsOf(type, "802.11 type", TYPE_MASK, TYPES);
  if (subtype === undefined) return maskedEquals(control, TYPE_MASK, typeBits);
  const subtypeBits = bitsOf(
    subtype,
    "802.11 subtype",
    SUBTYPE_MASK,
    type === undefined ? FULL_TYPES : SUBTYPES[typeBits],
  );
  return maskedEquals(control, TYPE_MASK | SUBTYPE_MASK, typeBits | subtypeBits);
}

export function wlanDirection(layers: Layers, direction: number | string): Condition {
  requireFeature(layers, "wlan type", "dir");
  const bits = typeof direction === "string"
    ? named(DIRECTIONS, "802.11 direction", direction.toLowerCase())
    : direction;
  return maskedEquals(load(1, layers.header, 1), DIRECTION_MASK, bits);
}

/** Applies `matches` to the address that plays a role. Which field that is depends on the frame's type and direction. */
export function wlanAddress(header: Place, role: Direction, matches: (address: Place) => Condition): Condition {
  const control = load(1, header);
  const flags = load(1, header, 1);
  const field = (name: keyof typeof ADDRESS_OFFSETS) => matches(past(header, ADDRESS_OFFSETS[name]));
  const either = (test: Condition, yes: Condition, no: Condition) => or(and(test, yes), and(not(test), no));
  const isControl = maskedEquals(control, TYPE_MASK, CONTROL);
  const hasDataBit = anyBitSet(control, DATA);
  const hasSecondAddress = not(maskedEquals(control, TYPE_MASK | SUBTYPE_MASK, FULL_TYPES.cts, FULL_TYPES.ack));
  switch (role) {
    case "addr1":
      return field("addr1");
    case "addr2":
      return and(hasSecondAddress, field("addr2"));
    case "addr3":
      return and(not(isControl), field("addr3"));
    case "addr4":
      return and(maskedEquals(flags, DIRECTION_MASK, DIRECTION_MASK), field("addr4"));
    case "ra":
      return and(hasDataBit, field("addr1"));
    case "ta":
      return and(hasDataBit, field("addr2"));
    default: {
      const toDs = anyBitSet(flags, TO_DS);
      const relayedSource = either(toDs, field("addr4"), field("addr3"));
      const source = either(and(hasDataBit, anyBitSet(flags, FROM_DS)), relayedSource, field("addr2"));
      const destination = either(and(hasDataBit, toDs), field("addr3"), field("addr1"));
      return and(not(anyBitSet(control, CONTROL)), directed(role, source, destination));
    }
  }
}
