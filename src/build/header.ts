/** What the functions for each protocol return, and how a list of those becomes bytes. */

import { pseudoHeaderSum } from "./checksums.ts";
import { bytesOf, isPayload, type Payload, shown } from "./settings.ts";
import { join } from "./wire.ts";

/** What an IP header lends to the checksum of what it carries. */
interface PseudoHeader {
  readonly source: Uint8Array;
  readonly destination: Uint8Array;
  /** Set if the caller chose it. */
  readonly protocol: number | undefined;
}

/** The headers directly around one. Bytes in between make them undefined. */
export interface Neighbours {
  readonly outer: Encoder | undefined;
  readonly inner: Encoder | undefined;
}

interface Encoder {
  /** The name of the function that made it. */
  readonly name: string;
  /** The headers that may follow it directly. */
  readonly carries: readonly string[];
  /** The numbers by which a file, a link or IP announces it. */
  readonly linkType?: number;
  readonly etherType?: number;
  readonly protocol?: number;
  /** The ports that it is sent from and to, unless others are given. */
  readonly ports?: readonly [source: number, destination: number];
  readonly pseudoHeader?: PseudoHeader;
  /** The header followed by `payload`. */
  encode(payload: Uint8Array, neighbours: Neighbours): Uint8Array<ArrayBuffer>;
}

const ENCODER: unique symbol = Symbol("encoder");

/** One layer of a packet that is to be built. It never changes, so any number of packets can share it. */
export interface Header {
  /** The name of the function that made it, such as `ipv4`. */
  readonly name: string;
  /** @internal */
  readonly [ENCODER]: unknown;
}

/** A header, or bytes or text to be put in as they are. */
export type Part = Header | Payload;

export const header = (encoder: Encoder): Header => ({ name: encoder.name, [ENCODER]: encoder });

export function encoderOf(part: unknown): Encoder | undefined {
  return (part as Partial<Header> | undefined)?.[ENCODER] as Encoder | undefined;
}

/** Other libraries nest their layers. Here, what was passed that way would be left out in silence. */
export function checkNotNested(owner: string, given: IArguments): void {
  if (![...given].some((part) => isPayload(part) || encoderOf(part))) return;
  throw new TypeError(`${owner}: what it carries goes beside it, not inside, as in packet(ipv4(), udp(), "payload")`);
}

/** The number by which a header announces what follows it. */
export function announced(owner: string, key: string, number: number | undefined): number {
  if (number !== undefined) return number;
  throw new TypeError(`${owner}: give ${key}, since no header follows that it could be taken from`);
}

/** The sum of the pseudo-header for a message of `length` bytes. */
export function pseudoHeaderOf(owner: string, { outer }: Neighbours, length: number, protocol?: number): number {
  const found = outer?.pseudoHeader;
  if (found === undefined) {
    throw new TypeError(`${owner}: its checksum needs ipv4() or ipv6() directly before it; add one, or give checksum`);
  }
  return pseudoHeaderSum(found.source, found.destination, protocol ?? found.protocol ?? 0, length);
}

function checkPart(part: unknown): void {
  if (isPayload(part) || encoderOf(part)) return;
  const advice = typeof part === "function"
    ? `; call it, as in ${part.name}()`
    : Array.isArray(part)
    ? "; spread the array with ..."
    : "";
  throw new TypeError(`expected a header, a string or a Uint8Array, not ${shown(part)}${advice}`);
}

function checkNesting({ name, carries }: Encoder, inner: Encoder): void {
  if (carries.includes(inner.name)) return;
  const choices = carries.map((name) => `${name}(), `).join("").replace(/, $/, " or ");
  throw new TypeError(`${name}() cannot carry ${inner.name}(); it takes ${choices}bytes, and the outermost goes first`);
}

/**
 * The bytes of these parts, outermost first. Each header covers all that follows it. Any header can come first, so this
 * makes a DNS message alone, or the inside of a tunnel.
 *
 * ```ts
 * import { build } from "@wiredump/wiredump";
 *
 * const message = build.bytes(build.dns({ questions: [{ name: "example.com" }] }));
 * ```
 *
 * @throws {TypeError} If a header cannot carry the next, or lacks what it needs from its neighbours.
 * @throws {RangeError} If a length does not fit its field.
 */
export function bytes(...parts: readonly Part[]): Uint8Array<ArrayBuffer> {
  parts.forEach(checkPart);
  const present = parts.filter((part) => !isPayload(part) || part.length > 0), encoders = present.map(encoderOf);
  encoders.forEach((outer, index) => outer && encoders[index + 1] && checkNesting(outer, encoders[index + 1]!));
  let pieces: Uint8Array[] = [];
  for (let index = present.length - 1; index >= 0; index--) {
    const encoder = encoders[index], neighbours = { outer: encoders[index - 1], inner: encoders[index + 1] };
    if (encoder) pieces = [encoder.encode(join(pieces.reverse()), neighbours)];
    else pieces.push(bytesOf(present[index] as Payload));
  }
  return join(pieces.reverse());
}
