/** The layout of WebSocket's frames (RFC 6455, section 5.2), and how to find one without the handshake. */

import type { Bytes } from "../../../dissect/mod.ts";
import type { Probing } from "../../../streams/mod.ts";

export const CONTINUATION = 0, TEXT = 1, BINARY = 2, CLOSE = 8, PING = 9, PONG = 10;
/** The values of the short length that announce a longer one. */
export const LENGTH_16 = 126, LENGTH_64 = 127;
/** The first reserved bit, which permessage-deflate sets on a message's first frame (RFC 7692, section 6). */
export const COMPRESSED = 4;
const KEY_LENGTH = 4;

/** So much text in a frame that exactly fills its segment does not come by chance. */
const CONVINCING_TEXT = 16;

export class FrameHeader {
  readonly isFinal: boolean;
  readonly reserved: number;
  readonly opcode: number;
  readonly isMasked: boolean;
  readonly shortLength: number;
  readonly payloadLength: number;
  readonly payloadOffset: number;

  constructor(private readonly data: Bytes) {
    this.isFinal = data.u8(0) >= 0x80;
    this.reserved = data.u8(0) >> 4 & 7;
    this.opcode = data.u8(0) & 0xf;
    this.isMasked = data.u8(1) >= 0x80;
    const short = this.shortLength = data.u8(1) & 0x7f, extra = short === LENGTH_16 ? 2 : short === LENGTH_64 ? 8 : 0;
    this.payloadLength = extra === 0 ? short : extra === 2 ? data.u16(2) : Number(data.u64(2));
    this.payloadOffset = 2 + extra + (this.isMasked ? KEY_LENGTH : 0);
  }

  get length(): number {
    return this.payloadOffset + this.payloadLength;
  }

  get isValid(): boolean {
    if (this.opcode <= BINARY) return this.payloadLength < 2 ** 32;
    return this.opcode >= CLOSE && this.opcode <= PONG && this.isFinal && this.shortLength < LENGTH_16;
  }

  get key(): Uint8Array {
    return this.data.array(this.payloadOffset - KEY_LENGTH, KEY_LENGTH);
  }

  /** As much of the payload as was captured, up to `limit` bytes, unmasked. */
  payload(limit: number = Infinity): Uint8Array {
    const sent = this.data.slice(this.payloadOffset, Math.min(this.payloadLength, limit)).capturedBytes();
    if (!this.isMasked) return sent;
    const { key } = this, plain = new Uint8Array(sent.length);
    for (let at = 0; at < sent.length; at++) plain[at] = sent[at] ^ key[at & 3];
    return plain;
  }
}

/** Two bytes are a weak signature, so frames must also end where their segment does, or else be text. */
export function beginsFrame(data: Bytes, { isClient, isExpected, isStart }: Probing): boolean {
  const isPlausible = (frame: FrameHeader) =>
    frame.isValid && frame.isMasked === isClient && (frame.reserved & ~COMPRESSED) === 0;
  if (!isExpected) {
    if (isStart || data.u8(0) !== (0x80 | TEXT)) return false;
    const frame = new FrameHeader(data);
    return isPlausible(frame) && frame.length === data.length && frame.payloadLength >= CONVINCING_TEXT &&
      frame.payload(CONVINCING_TEXT).every((byte) => byte >= 0x20 && byte < 0x7f);
  }
  for (let rest = data; rest.length > 0;) {
    const frame = new FrameHeader(rest);
    if (!isPlausible(frame)) return false;
    if (frame.length > rest.length) return frame.shortLength >= LENGTH_16 && frame.opcode !== CONTINUATION;
    rest = rest.from(frame.length);
  }
  return true;
}
