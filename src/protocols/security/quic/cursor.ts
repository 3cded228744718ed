import type { Bytes } from "../../../dissect/mod.ts";

/** Reads QUIC's fields one after another, since few have a fixed size. */
export class Cursor {
  constructor(readonly data: Bytes, public at: number = 0) {}

  get remaining(): number {
    return this.data.length - this.at;
  }

  u8(): number {
    return this.data.u8(this.at++);
  }

  u32(): number {
    return this.data.u32((this.at += 4) - 4);
  }

  /** A variable-length integer: RFC 9000 section 16. It is exact up to 53 bits, far beyond any length or offset. */
  varint(): number {
    const first = this.u8();
    let value = first & 0x3f;
    for (let more = (1 << (first >> 6)) - 1; more > 0; more--) value = value * 0x100 + this.u8();
    return value;
  }

  bytes(count: number): Uint8Array {
    const bytes = this.data.array(this.at, count);
    this.at += count;
    return bytes;
  }
}
