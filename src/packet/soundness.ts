/** Whether a packet that a program has made can be saved as it is. */

import { NANOSECONDS_PER_SECOND, type Packet } from "./packet.ts";

/** Marks a packet that its file had unsound, so that a copy can keep it. It is on the timestamp, which dissections share. */
const AS_READ = Symbol("as read");
/** The year 5138. A count of milliseconds has been above this since 1973. */
const MAX_SECONDS = 1e11, MAX_LENGTH = 0xffffffff, MAX_LINK_TYPE = 0xffff;

const isWhole = (value: number, least: number, most: number): boolean =>
  Number.isInteger(value) && value >= least && value <= most;

/** Gives a packet from a file its mark, if it needs one. */
export function markedAsRead(packet: Packet<ArrayBuffer>): Packet<ArrayBuffer> {
  const { data, length, timestamp: { seconds, nanoseconds } } = packet;
  const isSound = length >= data.length && Math.abs(seconds) <= MAX_SECONDS &&
    isWhole(nanoseconds, 0, NANOSECONDS_PER_SECOND - 1);
  if (!isSound) Object.defineProperty(packet.timestamp, AS_READ, {});
  return packet;
}

/** @throws {TypeError} Naming the first member that is wrong. */
export function checkPacket(packet: Packet): void {
  const { data, length, timestamp, linkType } = packet, isAsRead = AS_READ in Object(timestamp);
  const refuse = (name: string, value: unknown, rule: string): never => {
    throw new TypeError(`a packet's ${name} must be ${rule}, not ${value}`);
  };
  if (!(data instanceof Uint8Array)) refuse("data", typeof data, "a Uint8Array");
  if (!isWhole(length, isAsRead ? 0 : data.length, MAX_LENGTH)) {
    refuse("length", length, `its length on the wire, at least the ${data.length} bytes of its data`);
  }
  if (!isWhole(linkType, 0, MAX_LINK_TYPE)) refuse("linkType", linkType, "a LINKTYPE_ number, such as 1 for Ethernet");
  if (typeof timestamp?.seconds !== "number") refuse("timestamp", timestamp, "{ seconds, nanoseconds }");
  if (isAsRead) return;
  if (!isWhole(timestamp.seconds, -MAX_SECONDS, MAX_SECONDS)) {
    refuse("timestamp.seconds", timestamp.seconds, "whole seconds since 1970 (Date.now() gives milliseconds)");
  }
  if (!(timestamp.nanoseconds >= 0 && timestamp.nanoseconds < NANOSECONDS_PER_SECOND)) {
    refuse("timestamp.nanoseconds", timestamp.nanoseconds, "from 0 to 999999999");
  }
}
