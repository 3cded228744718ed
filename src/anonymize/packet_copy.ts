import { checksumIn } from "../dissect/checksum.ts";
import type { AddressMap } from "./address_map.ts";

/** Where the addresses of the pseudo-header are, and where the datagram says that it ends. */
export interface Datagram {
  source: number;
  destination: number;
  readonly addressSize: number;
  readonly end: number;
}

/** More layers than any real packet has. */
const MAX_DEPTH = 32;

/**
 * The anonymous copy of one packet. It starts as zeros, gets only the bytes that are kept or mapped, at their original
 * offsets, and ends after the last of them. A method that would pass the captured bytes stops and returns false.
 */
export class PacketCopy {
  /** How many bytes it has so far. */
  length = 0;
  /** Set by each sound IP or ARP header. A UDP tunnel clears it first, to learn whether its payload leads to one. */
  reachedNetwork = false;
  #depth = 0;
  /** Where the captured bytes of the innermost layer so far end. */
  #limit: number;

  /** `end` is where the innermost layer so far ends on the wire. */
  constructor(
    private readonly input: Uint8Array,
    private readonly output: Uint8Array,
    public end: number,
    private readonly addresses: AddressMap,
    /** Walks what IP carries. It is passed in because tunnels lead back to IP, and modules may not import in a circle. */
    readonly walkTransport: (copy: PacketCopy, at: number, protocol: number, datagram: Datagram) => void,
  ) {
    this.#limit = input.length;
  }

  /** Counts a layer, and says whether to go into it. */
  descend(): boolean {
    return ++this.#depth <= MAX_DEPTH;
  }

  /** Puts what follows a layer, such as a trailer, out of reach. */
  narrow(end: number): void {
    this.end = Math.min(this.end, end);
    this.#limit = Math.min(this.#limit, end);
  }

  has(at: number, length: number): boolean {
    return at + length <= this.#limit;
  }

  /** Reads the original. What is out of reach reads as zero. */
  u8(at: number): number {
    return at < this.#limit ? this.input[at] : 0;
  }

  u16(at: number): number {
    return this.u8(at) << 8 | this.u8(at + 1);
  }

  /** Copies bytes as they are. */
  keep(at: number, length: number): boolean {
    if (!this.blank(at, length)) return false;
    for (let index = at; index < at + length; index++) this.output[index] = this.input[index];
    return true;
  }

  /** Includes bytes without their content. */
  blank(at: number, length: number): boolean {
    if (!this.has(at, length)) return false;
    this.length = Math.max(this.length, at + length);
    return true;
  }

  fill(at: number, length: number, value: number): boolean {
    if (!this.blank(at, length)) return false;
    this.output.fill(value, at, at + length);
    return true;
  }

  /** Maps `count` addresses of `size` bytes that lie side by side. */
  map(at: number, size: number, count = 1): boolean {
    for (; count >= 1; count--, at += size) {
      if (!this.blank(at, size)) return false;
      this.output.set(this.addresses.map(this.input.subarray(at, at + size)), at);
    }
    return true;
  }

  /** Maps an address, and clears what follows its first `bits`. */
  mapPrefix(at: number, size: number, bits: number): void {
    if (!this.map(at, size)) return;
    for (let index = 0; index < size; index++) {
      this.output[at + index] &= 0xff00 >> Math.max(0, Math.min(8, bits - 8 * index));
    }
  }

  /** Takes back everything from `at` on. */
  cut(at: number): void {
    this.output.fill(0, at, this.length);
    this.length = Math.min(this.length, at);
  }

  /** Whether the original's checksum over these bytes is right. */
  isChecksumRight(at: number, length: number): boolean {
    return this.has(at, length) && checksumIn(this.input, at, at + length, 0) === 0;
  }

  /** The sum of the copy's words, for a pseudo-header. */
  sum(at: number, length: number): number {
    return checksumIn(this.output, at, Math.min(at + length, this.length), 0) ^ 0xffff;
  }

  /**
   * Sets the checksum at `field` to that of the copy from `start` on. Adjusting the original's would give away a sum
   * of what was cut. Zero is written in its other form if `avoidsZero`, as RFC 768 asks.
   */
  mend(field: number, start: number, pseudoHeader = 0, avoidsZero = false): void {
    if (field + 2 > this.length) return;
    this.output.fill(0, field, field + 2);
    const checksum = checksumIn(this.output, start, this.length, pseudoHeader) || (avoidsZero ? 0xffff : 0);
    this.output[field] = checksum >> 8;
    this.output[field + 1] = checksum;
  }
}
