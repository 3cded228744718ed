import type { Bytes } from "../dissect/bytes.ts";
import { decodedString, wireString } from "../fields/values.ts";
import { TRUNCATED } from "../packet/signals.ts";
import { beginsWith } from "../streams/framing.ts";
import type { Payload } from "./definition.ts";
import { shown } from "./faults.ts";

/** {@link Bytes} trusts its offsets to be whole numbers, and with any other would read outside the packet. */
export function whole(value: number, what: string = "an offset"): number {
  if (!Number.isSafeInteger(value)) throw new TypeError(`${what} must be a whole number, not ${shown(value)}`);
  return value;
}

/** Where `wire`, of one character a byte, is first found from `offset` on, or -1. */
export function indexIn(data: Bytes, wire: string, offset: number): number {
  const bytes = data.capturedBytes(), first = wire.charCodeAt(0);
  let at = bytes.indexOf(first, Math.max(0, offset));
  while (at >= 0 && !data.startsWith(wire, at)) at = bytes.indexOf(first, at + 1);
  return at;
}

/** What a plugin sees of some bytes: nothing around them, and nothing that it could change. */
export class PluginPayload implements Payload {
  readonly #data: Bytes;
  readonly #isGrowing: boolean;

  /** `isGrowing` says that more may come. */
  constructor(data: Bytes, isGrowing: boolean = false) {
    this.#data = data.captured > data.length ? data.slice(0, Math.max(0, data.length)) : data;
    this.#isGrowing = isGrowing;
  }

  static bytesOf(payload: Payload): Bytes {
    if (!(payload instanceof PluginPayload)) throw new TypeError("expected the data, or a slice of it");
    return payload.#data;
  }

  get length(): number {
    return this.#data.length;
  }

  get captured(): number {
    return this.#data.captured;
  }

  u8(offset: number): number {
    return this.#data.u8(whole(offset));
  }

  u16(offset: number): number {
    return this.#data.u16(whole(offset));
  }

  u24(offset: number): number {
    return this.#data.u24(whole(offset));
  }

  u32(offset: number): number {
    return this.#data.u32(whole(offset));
  }

  u64(offset: number): bigint {
    return this.#data.u64(whole(offset));
  }

  u16le(offset: number): number {
    return this.#data.u16le(whole(offset));
  }

  u32le(offset: number): number {
    return this.#data.u32le(whole(offset));
  }

  u64le(offset: number): bigint {
    return this.#data.u64le(whole(offset));
  }

  ipv4(offset: number): string {
    return this.#data.ipv4(whole(offset)).toString();
  }

  ipv6(offset: number): string {
    return this.#data.ipv6(whole(offset)).toString();
  }

  mac(offset: number): string {
    return this.#data.mac(whole(offset)).toString();
  }

  text(offset: number = 0, count: number = this.length - offset): string {
    return decodedString(this.#data.string(whole(offset), whole(count, "a count")));
  }

  bytes(offset: number = 0, count: number = this.length - offset): Uint8Array<ArrayBuffer> {
    return this.#data.array(whole(offset), whole(count, "a count")).slice();
  }

  slice(offset: number, count: number = this.length - offset): Payload {
    if (whole(offset) < 0 || whole(count, "a count") < 0) throw TRUNCATED;
    return new PluginPayload(this.#data.slice(offset, count), this.#isGrowing);
  }

  startsWith(text: string, offset: number = 0): boolean {
    const verdict = beginsWith(this.#data, wireString(text), whole(offset));
    if (verdict === undefined && this.#isGrowing) throw TRUNCATED;
    return verdict === true;
  }

  indexOf(text: string, offset: number = 0): number {
    return indexIn(this.#data, wireString(text), whole(offset));
  }
}
