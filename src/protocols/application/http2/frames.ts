/** The layout of HTTP/2's frames (RFC 9113, sections 4 and 6). */

import { type Bytes, valueNames } from "../../../dissect/mod.ts";
import type { Framing } from "../../../streams/mod.ts";

export const PREFACE = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n", HEADER_LENGTH = 9;

export const DATA = 0, HEADERS = 1, PRIORITY = 2, RST_STREAM = 3, SETTINGS = 4, PUSH_PROMISE = 5, PING = 6, GOAWAY = 7;
export const WINDOW_UPDATE = 8, CONTINUATION = 9, ALTSVC = 10, ORIGIN = 12, PRIORITY_UPDATE = 16;
export const END_STREAM = 0x01, ACK = 0x01, END_HEADERS = 0x04, PADDED = 0x08, HAS_PRIORITY = 0x20;

/** The longest frame that may be sent without the peer's permission. */
export const USUAL_MAX_LENGTH = 16384;
export const PRIORITY_LENGTH = 5, SETTING_LENGTH = 6, ID_MASK = 0x7fffffff;
/** The most frames in one header block. */
const MAX_BLOCK_FRAMES = 256;

// deno-fmt-ignore
export const TYPE_NAMES = valueNames({
  [DATA]: "DATA", [HEADERS]: "HEADERS", [PRIORITY]: "PRIORITY", [RST_STREAM]: "RST_STREAM", [SETTINGS]: "SETTINGS",
  [PUSH_PROMISE]: "PUSH_PROMISE", [PING]: "PING", [GOAWAY]: "GOAWAY", [WINDOW_UPDATE]: "WINDOW_UPDATE",
  [CONTINUATION]: "CONTINUATION", [ALTSVC]: "ALTSVC", [ORIGIN]: "ORIGIN", [PRIORITY_UPDATE]: "PRIORITY_UPDATE",
});

export const ERRORS = valueNames([
  "NO_ERROR",
  "PROTOCOL_ERROR",
  "INTERNAL_ERROR",
  "FLOW_CONTROL_ERROR",
  "SETTINGS_TIMEOUT",
  "STREAM_CLOSED",
  "FRAME_SIZE_ERROR",
  "REFUSED_STREAM",
  "CANCEL",
  "COMPRESSION_ERROR",
  "CONNECT_ERROR",
  "ENHANCE_YOUR_CALM",
  "INADEQUATE_SECURITY",
  "HTTP_1_1_REQUIRED",
], (code) => `error ${code}`);

/** The flags that each type defines. */
const FLAGS: Readonly<Record<number, number>> = {
  [DATA]: END_STREAM | PADDED,
  [HEADERS]: END_STREAM | END_HEADERS | PADDED | HAS_PRIORITY,
  [SETTINGS]: ACK,
  [PUSH_PROMISE]: END_HEADERS | PADDED,
  [PING]: ACK,
  [CONTINUATION]: END_HEADERS,
};

export class Frame {
  /** The length of the payload, with its padding. */
  readonly length: number;
  readonly type: number;
  readonly flags: number;
  readonly id: number;

  constructor(private readonly data: Bytes) {
    this.length = data.u24(0);
    this.type = data.u8(3);
    this.flags = data.u8(4);
    this.id = data.u32(5) & ID_MASK;
  }

  /** Whether its type defines that flag, and it is set. */
  has(flag: number): boolean {
    return (this.flags & flag & (FLAGS[this.type] ?? 0)) !== 0;
  }

  get padLength(): number {
    return this.has(PADDED) && this.data.has(HEADER_LENGTH, 1) ? this.data.u8(HEADER_LENGTH) : 0;
  }

  /** The payload without padding. */
  get content(): Bytes {
    const skipped = this.has(PADDED) ? 1 : 0;
    return this.data.slice(HEADER_LENGTH + skipped, this.length - skipped - this.padLength);
  }

  /** Its part of a header block. */
  get fragment(): Bytes {
    return this.content.from(this.type === PUSH_PROMISE ? 4 : this.has(HAS_PRIORITY) ? PRIORITY_LENGTH : 0);
  }

  /** The bytes after it. */
  get rest(): Bytes {
    return this.data.from(HEADER_LENGTH + this.length);
  }

  get isContinued(): boolean {
    return (this.type === HEADERS || this.type === PUSH_PROMISE || this.type === CONTINUATION) &&
      !this.has(END_HEADERS);
  }

  /** Whether its length and stream suit its type. An unknown type is allowed, and means nothing. */
  get isValid(): boolean {
    const { length, id } = this;
    switch (this.type) {
      case DATA:
      case HEADERS:
      case PUSH_PROMISE:
      case CONTINUATION:
        return id !== 0 && (length > 0 || !this.has(PADDED));
      case PRIORITY:
        return id !== 0 && length === PRIORITY_LENGTH;
      case RST_STREAM:
        return id !== 0 && length === 4;
      case SETTINGS:
        return id === 0 && length % SETTING_LENGTH === 0;
      case PING:
        return id === 0 && length === 8;
      case GOAWAY:
        return id === 0 && length >= 8;
      case WINDOW_UPDATE:
        return length === 4;
    }
    return length <= USUAL_MAX_LENGTH;
  }

  /** Whether it is also of the core protocol, with no stray bit. Random bytes hardly ever are. */
  get isOrdinary(): boolean {
    const strayFlags = this.flags & ~(FLAGS[this.type] ?? 0);
    return this.isValid && this.type <= CONTINUATION && strayFlags === 0 && this.data.u8(5) < 0x80;
  }
}

/** The frames of the header block that this one begins, as far as they were captured. */
export function framesOfBlock(first: Frame): Frame[] {
  const frames = [first];
  for (let last = first; last.isContinued && last.rest.has(0, HEADER_LENGTH);) frames.push(last = new Frame(last.rest));
  return frames;
}

/**
 * A message is one frame, with two exceptions. Of a DATA frame it is the header, so that the content passes as a body.
 * And nothing may come between the frames of a header block (section 4.3), so they are one message.
 */
export function measureFrames(data: Bytes, onTooMany: () => void): Framing {
  let frame = new Frame(data), length = 0;
  if (!frame.isValid) return false;
  if (frame.type === DATA) return HEADER_LENGTH + (frame.has(PADDED) ? 1 : 0);
  for (let count = 1;; count++) {
    length += HEADER_LENGTH + frame.length;
    if (!frame.isContinued) return length;
    const next = new Frame(frame.rest);
    if (next.type !== CONTINUATION || next.id !== frame.id) return false;
    if (count === MAX_BLOCK_FRAMES) {
      onTooMany();
      return false;
    }
    frame = next;
  }
}
