/** Built bytes as a packet, with what a capture records about it. */

import { DEFAULT_SNAP_LENGTH, type Packet } from "../packet/packet.ts";
import { bytes, encoderOf, type Part } from "./header.ts";
import { Settings } from "./settings.ts";
import { DEFAULT_TIME, type Time, timestampOf } from "./time.ts";

/** What a capture records about a packet besides its bytes. */
export interface CaptureSettings {
  /** The default is noon UTC on 1 January 2024. */
  readonly time?: Time;
  /** Keeps only this many bytes, as a capture with a short snapshot length does. */
  readonly snapLength?: number;
  /** Needed only if the first part is none of `ethernet()`, `ipv4()` and `ipv6()`. */
  readonly linkType?: number;
}

function isSettings(first: unknown): first is CaptureSettings {
  return Object.prototype.toString.call(first) === "[object Object]" && encoderOf(first) === undefined;
}

/**
 * A packet of these parts, outermost first, with its types, lengths and checksums filled in. One that begins with IP has
 * the link type of raw IP. Settings, such as its time, may go before the parts.
 *
 * ```ts
 * import { build, dissect } from "@wiredump/wiredump";
 *
 * const { packet, ethernet, ipv4, udp } = build;
 * const hello = packet(ethernet(), ipv4({ dst: "10.0.0.7" }), udp({ dstport: 9000 }), "hello");
 * console.log(`${dissect(hello)}`); // IP 192.0.2.1.40000 > 10.0.0.7.9000: UDP, length 5
 * ```
 *
 * @throws {TypeError} If a header cannot carry the next, or lacks what it needs from its neighbours.
 * @throws {RangeError} If a length does not fit its field.
 */
export function packet(first: CaptureSettings | Part, ...rest: readonly Part[]): Packet<ArrayBuffer> {
  const [settings, parts] = isSettings(first) ? [first, rest] : [{}, [first, ...rest]];
  const given = new Settings<CaptureSettings>("packet", settings, ["time", "snapLength", "linkType"]);
  const timestamp = timestampOf(given.get("time", DEFAULT_TIME)), whole = bytes(...parts), { length } = whole;
  const linkType = given.optional("linkType")?.uint(16) ?? encoderOf(parts[0])?.linkType;
  if (linkType === undefined) throw new TypeError("packet: begin with ethernet(), ipv4() or ipv6(), or give linkType");
  if (length > DEFAULT_SNAP_LENGTH) {
    throw new RangeError(`packet: ${length} bytes are too many; the most is ${DEFAULT_SNAP_LENGTH}`);
  }
  const kept = given.optional("snapLength")?.uint(32) ?? length;
  return { data: kept < length ? whole.slice(0, kept) : whole, length, timestamp, linkType };
}
