/** The fixed header of an MQTT packet, and how to recognise one. Sections are those of MQTT 5.0. */

import { type Bytes, Cursor } from "../../../dissect/mod.ts";
import type { Probing, Verdict } from "../../../streams/mod.ts";

// deno-fmt-ignore
export const Type = {
  CONNECT: 1, CONNACK: 2, PUBLISH: 3, PUBACK: 4, PUBREC: 5, PUBREL: 6, PUBCOMP: 7, SUBSCRIBE: 8, SUBACK: 9,
  UNSUBSCRIBE: 10, UNSUBACK: 11, PINGREQ: 12, PINGRESP: 13, DISCONNECT: 14, AUTH: 15,
} as const;

export const FIRST_FAILURE = 0x80;
const MORE = 0x80, MAX_INTEGER_BITS = 28, QOS_MASK = 0x06, DUPLICATE = 0x08, NO_SUBSCRIBERS = 0x10;
const SPACE = 0x20, TILDE = 0x7e, MIN_TELLING_TOPIC = 3, MAX_PROBED_TOPIC = 255, MAX_PROBED_LENGTH = 1024;

/** A variable byte integer (section 1.5.5), or -1 if it has too many bytes. */
export function variableInteger(packet: Cursor): number {
  for (let value = 0, shift = 0; shift < MAX_INTEGER_BITS; shift += 7) {
    const byte = packet.u8();
    value |= (byte & ~MORE) << shift;
    if (byte < MORE) return value;
  }
  return -1;
}

export function qosOf(first: number): number {
  return (first & QOS_MASK) >> 1;
}

/** Section 2.1.3. Version 3.1 also marks a repeated PUBREL, SUBSCRIBE or UNSUBSCRIBE. */
function isFirstByte(first: number): boolean {
  const type = first >> 4, flags = first & 0x0f;
  if (type === Type.PUBLISH) return qosOf(first) < 3;
  if (type === Type.PUBREL || type === Type.SUBSCRIBE || type === Type.UNSUBSCRIBE) return (flags & ~DUPLICATE) === 2;
  return type !== 0 && flags === 0;
}

/** The length of the whole packet, or false if the bytes begin none. */
export function lengthOf(data: Bytes): number | false {
  if (!isFirstByte(data.u8(0))) return false;
  const header = new Cursor(data, 1), length = variableInteger(header);
  return length >= 0 && header.at + length;
}

/** Most packets are too short to tell by, so only a CONNECT or a PUBLISH will do where MQTT is not expected. */
export function probe(data: Bytes, { isClient, isStart, isExpected }: Probing): Verdict {
  const first = data.u8(0), type = first >> 4;
  if (!isFirstByte(first)) return false;
  if (isStart && isClient ? type !== Type.CONNECT : !isExpected && type !== Type.CONNECT && type !== Type.PUBLISH) {
    return false;
  }
  const packet = new Cursor(data, 1), length = variableInteger(packet), { at } = packet;
  if (length < 0 || (length > 0 && data.u8(at - 1) === 0)) return false;
  switch (type) {
    case Type.CONNECT: {
      const size = packet.u16();
      return isClient && (size === 4 || size === 6) && /^(?:MQTT|MQIsdp)$/.test(packet.string(size));
    }
    case Type.PUBLISH:
      return hasTopic(packet, length, isExpected);
    case Type.CONNACK:
      return length >= 2 && length < MAX_PROBED_LENGTH && packet.u8() <= 1;
    case Type.PINGREQ:
    case Type.PINGRESP:
      return length === 0;
    case Type.DISCONNECT:
    case Type.AUTH:
      return length <= 1 || (length < MORE && data.u8(at + 1) === length - 2);
    case Type.SUBSCRIBE:
    case Type.UNSUBSCRIBE:
      // A zero comes first in both cases: as the high byte of a short filter's length, or as the length of no
      // properties.
      return length > 4 && length < MAX_PROBED_LENGTH && packet.u16() > 0 && packet.u8() === 0;
    case Type.SUBACK:
      return length > 2 && length < MORE && packet.u16() > 0 && (packet.u8() & ~FIRST_FAILURE) <= 2;
    default: {
      if (length < 2 || length >= MORE || packet.u16() === 0) return false;
      const reason = length > 2 ? packet.u8() : 0;
      if (reason !== 0 && reason !== NO_SUBSCRIBERS && reason < FIRST_FAILURE) return false;
      return length <= 3 || packet.u8() === length - 4;
    }
  }
}

function hasTopic(packet: Cursor, length: number, isExpected: boolean): boolean {
  const size = length > 2 ? packet.u16() : 0;
  if (size < (isExpected ? 1 : MIN_TELLING_TOPIC) || size > Math.min(length - 2, MAX_PROBED_TOPIC)) return false;
  for (let index = 0; index < size; index++) {
    const byte = packet.u8();
    if (byte < SPACE || (byte > TILDE && !isExpected)) return false;
  }
  return true;
}
