import type { Bytes, Datagram, Segment } from "../../../dissect/mod.ts";

/** The header without options. */
export const FIXED_LENGTH = 20;

/** One segment's header, as the parts of the TCP dissector share it. */
export class TcpHeader implements Segment {
  /** What is subtracted from this direction's sequence numbers, and from those that it acknowledges. */
  sequenceOrigin = 0;
  acknowledgementOrigin = 0;

  constructor(
    /** The whole segment. */
    readonly data: Bytes,
    readonly datagram: Datagram,
    readonly sourcePort: number,
    readonly destinationPort: number,
  ) {}

  /** With options. */
  get length(): number {
    return (this.data.u8(12) >> 4) * 4;
  }

  get flags(): number {
    return this.data.u8(13);
  }
}
