import type { Bytes } from "../../dissect/bytes.ts";
import { TcpFlag } from "../../protocols/transport/tcp/flags.ts";
import { FIXED_LENGTH } from "../../protocols/transport/tcp/header.ts";

/** What sessions need of a segment. Sequence numbers are signed 32-bit, so that `a - b | 0` compares them. */
export class TcpSegment {
  declare readonly sequence: number;
  declare readonly acknowledgement: number;
  declare readonly flags: number;
  declare readonly window: number;
  declare readonly payload: Bytes;

  /** The fixed header must have been captured. It lies at `start` in the payload's memory. */
  constructor(start: number, payload: Bytes) {
    const { memory } = payload;
    this.sequence = memory.getInt32(start + 4);
    this.acknowledgement = memory.getInt32(start + 8);
    this.flags = memory.u8(start + 13);
    this.window = memory.u16(start + 14);
    this.payload = payload;
  }

  /** Nothing, if the header is cut short or impossible. */
  static of(data: Bytes): TcpSegment | undefined {
    if (!data.has(0, FIXED_LENGTH)) return undefined;
    const headerLength = (data.u8(12) >> 4) * 4;
    if (headerLength < FIXED_LENGTH || headerLength > data.length) return undefined;
    return new TcpSegment(data.start, data.from(headerLength));
  }

  has(flag: number): boolean {
    return (this.flags & flag) !== 0;
  }

  /** The number of its first byte of data. */
  get dataSequence(): number {
    return this.sequence + Number(this.has(TcpFlag.SYN)) | 0;
  }

  /** The number that follows it. SYN and FIN each take one. */
  get nextSequence(): number {
    return this.dataSequence + this.payload.length + Number(this.has(TcpFlag.FIN)) | 0;
  }
}
