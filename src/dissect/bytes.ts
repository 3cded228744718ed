import { Ipv4Address, Ipv6Address, MacAddress } from "./addresses.ts";
import { TRUNCATED } from "../packet/signals.ts";

/** `String.fromCharCode` takes its bytes as arguments, of which the stack holds only so many. */
const STRING_CHUNK = 8192;

/**
 * The memory that packets lie in, to be read as bytes or as numbers. The engine's middle tier, in which a short run
 * spends much of its time, inlines only the signed accessors of a view. So hot code uses those, and masks.
 */
export class Memory extends DataView<ArrayBufferLike> {
  declare readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    super(bytes.buffer, bytes.byteOffset, bytes.length);
    this.bytes = bytes;
  }

  u8(at: number): number {
    return this.getInt8(at) & 0xff;
  }

  u16(at: number): number {
    return this.getInt16(at) & 0xffff;
  }

  ipv6(at: number): Ipv6Address {
    return new Ipv6Address(this.getInt32(at), this.getInt32(at + 4), this.getInt32(at + 8), this.getInt32(at + 12));
  }
}

/**
 * A checked view of part of a packet. Offsets count from the view's start, and numbers are big-endian unless the
 * method's name ends in `le`. A read past the captured end throws `TRUNCATED`, so dissectors need no bounds checks.
 *
 * `length` is what the enclosing protocol declares and `captured` is what is there. Only `captured` limits reads:
 * comparing a protocol's own sizes with `length` is the dissector's job, and a failure there is "invalid".
 */
export class Bytes {
  // Declared, not defined: a defined field starts out undefined, and the engine then stops treating it as an integer.
  declare readonly memory: Memory;
  /** Where the view begins in `memory`. */
  declare readonly start: number;
  /** How many bytes can be read. */
  declare readonly captured: number;
  /** How many bytes there should be. Negative once a view has been advanced past its declared end. */
  declare readonly length: number;

  constructor(memory: Memory, start: number, captured: number, length: number) {
    this.memory = memory;
    // One offset that was computed as a double would make the engine box that field in every view from then on.
    this.start = start | 0;
    this.captured = captured | 0;
    this.length = length;
  }

  /** A view of a whole array, such as decrypted or reassembled data. */
  static of(array: Uint8Array): Bytes {
    return new Bytes(new Memory(array), 0, array.length, array.length);
  }

  /** All of the memory, for loops that have checked their own range. */
  get buffer(): Uint8Array {
    return this.memory.bytes;
  }

  /** Whether every declared byte was captured. */
  get isComplete(): boolean {
    return this.captured >= this.length;
  }

  /** Whether `count` bytes at `offset` were captured. */
  has(offset: number, count: number): boolean {
    return offset >= 0 && count >= 0 && offset + count <= this.captured;
  }

  /** Gives up on the packet as truncated unless `count` bytes at `offset` were captured. */
  need(offset: number, count: number): void {
    if (!this.has(offset, count)) throw TRUNCATED;
  }

  /** Everything from `offset` on. */
  from(offset: number): Bytes {
    const captured = offset < 0 || offset > this.captured ? 0 : this.captured - offset;
    return new Bytes(this.memory, this.start + offset, captured, this.length - offset);
  }

  /** `length` bytes from `offset`. Reading past them counts as truncation. */
  slice(offset: number, length: number): Bytes {
    const captured = offset < 0 ? 0 : Math.max(0, Math.min(length, this.captured - offset));
    return new Bytes(this.memory, this.start + offset, captured, length);
  }

  /** Like {@link Bytes.slice}, but reads may run on into whatever was captured after those bytes. */
  window(offset: number, length: number): Bytes {
    const captured = offset < 0 || offset > this.captured ? 0 : this.captured - offset;
    return new Bytes(this.memory, this.start + offset, captured, length);
  }

  // The commonest reads spell out their check, because the middle tier inlines only one level of calls.

  u8(offset: number): number {
    if (offset < 0 || offset + 1 > this.captured) throw TRUNCATED;
    return this.memory.getInt8(this.start + offset) & 0xff;
  }

  u16(offset: number): number {
    if (offset < 0 || offset + 2 > this.captured) throw TRUNCATED;
    return this.memory.getInt16(this.start + offset) & 0xffff;
  }

  u24(offset: number): number {
    const at = locate(this, offset, 3), { buffer } = this;
    return buffer[at] << 16 | buffer[at + 1] << 8 | buffer[at + 2];
  }

  u32(offset: number): number {
    if (offset < 0 || offset + 4 > this.captured) throw TRUNCATED;
    return this.memory.getInt32(this.start + offset) >>> 0;
  }

  u64(offset: number): bigint {
    return this.memory.getBigUint64(locate(this, offset, 8));
  }

  i8(offset: number): number {
    return this.memory.getInt8(locate(this, offset, 1));
  }

  i32(offset: number): number {
    if (offset < 0 || offset + 4 > this.captured) throw TRUNCATED;
    return this.memory.getInt32(this.start + offset);
  }

  u16le(offset: number): number {
    return this.memory.getUint16(locate(this, offset, 2), true);
  }

  u32le(offset: number): number {
    return this.memory.getUint32(locate(this, offset, 4), true);
  }

  u64le(offset: number): bigint {
    return this.memory.getBigUint64(locate(this, offset, 8), true);
  }

  /** An IEEE 754 single-precision number. */
  f32(offset: number): number {
    return this.memory.getFloat32(locate(this, offset, 4));
  }

  ipv4(offset: number): Ipv4Address {
    return new Ipv4Address(this.i32(offset));
  }

  ipv6(offset: number): Ipv6Address {
    return this.memory.ipv6(locate(this, offset, 16));
  }

  mac(offset: number): MacAddress {
    return new MacAddress(this.u24(offset), this.u24(offset + 3));
  }

  /** The bytes themselves, shared with the packet. */
  array(offset: number, count: number): Uint8Array {
    this.need(offset, count);
    return this.buffer.subarray(this.start + offset, this.start + offset + count);
  }

  /** As many of the declared bytes as were captured, shared with the packet. */
  capturedBytes(): Uint8Array {
    return this.buffer.subarray(this.start, this.start + Math.max(0, Math.min(this.captured, this.length)));
  }

  /** One character a byte, unescaped: print it only through `out.print` or `out.escaped`. */
  string(offset: number, count: number): string {
    this.need(offset, count);
    if (count > STRING_CHUNK) {
      return this.string(offset, STRING_CHUNK) + this.string(offset + STRING_CHUNK, count - STRING_CHUNK);
    }
    // A plain array spreads faster than a view, and gives a flat string, as joining pieces does not.
    // A count that was computed as a double would make the engine discard this function over and over.
    const { buffer } = this, at = this.start + offset, codes = new Array<number>(count | 0);
    for (let index = 0; index < count; index++) codes[index] = buffer[at + index];
    return String.fromCharCode.apply(undefined, codes);
  }

  /** A string that ends at its first NUL, or after `limit` bytes. */
  cString(offset: number, limit: number = Infinity): string {
    let count = 0;
    while (count < limit && this.u8(offset + count) !== 0) count++;
    return this.string(offset, count);
  }

  /** Whether the bytes at `offset` were captured and spell `text`. */
  startsWith(text: string, offset: number = 0): boolean {
    if (!this.has(offset, text.length)) return false;
    for (let index = 0; index < text.length; index++) {
      if (this.buffer[this.start + offset + index] !== text.charCodeAt(index)) return false;
    }
    return true;
  }
}

export const NO_BYTES: Bytes = Bytes.of(new Uint8Array(0));

function locate(data: Bytes, offset: number, size: number): number {
  if (offset < 0 || offset + size > data.captured) throw TRUNCATED;
  return data.start + offset;
}
