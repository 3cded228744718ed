/** Joins the fragments of one side's WebSocket messages, and inflates them (RFC 7692). */

import type { Emitter } from "../../../dissect/mod.ts";
import { GrowingBytes, type Stream } from "../../../streams/mod.ts";
import { decompress } from "../../common/decompress.ts";
import { COMPRESSED, CONTINUATION, type FrameHeader } from "./frames.ts";

/** A longer message, as sent or inflated, shows no payload. */
const MAX_PAYLOAD_LENGTH = 1 << 20;
const TOO_LONG = "WebSocket messages not shown for being over 1 MiB";

const WINDOW_SIZE = 32 << 10, NOTHING = new Uint8Array(0);
/** The end of the empty block that senders leave off each message. */
const TAIL = Uint8Array.of(0, 0, 0xff, 0xff);

interface Message {
  readonly opcode: number;
  readonly payload: Uint8Array;
}

export class MessageReader {
  /** What the first frame of the current message said, unless a part of the message is missing. */
  #first: { readonly opcode: number; readonly isCompressed: boolean } | undefined;
  readonly #fragments = new GrowingBytes();
  /** The end of the inflated messages since the last loss. What refers further back fails, so it is never misread. */
  #window: Uint8Array = NOTHING;

  /** About how much memory it holds. */
  get size(): number {
    return 2 * this.#fragments.length + this.#window.length;
  }

  /** Takes a frame of data, and gives the message that it completes. */
  add(frame: FrameHeader, out: Emitter, stream: Pick<Stream, "warn">): Message | undefined {
    if (frame.opcode !== CONTINUATION) {
      if (this.#first !== undefined) this.lose();
      this.#first = { opcode: frame.opcode, isCompressed: (frame.reserved & COMPRESSED) !== 0 };
    }
    const first = this.#first, part = frame.payload(), length = this.#fragments.length + part.length;
    if (first !== undefined && length > MAX_PAYLOAD_LENGTH) stream.warn(TOO_LONG);
    if (first === undefined || part.length < frame.payloadLength || length > MAX_PAYLOAD_LENGTH) {
      return void this.lose();
    }
    const sent = frame.isFinal && length === part.length ? part : this.#fragments.append(part).capturedBytes();
    if (!frame.isFinal) return undefined;
    this.#first = undefined;
    this.#fragments.clear();
    const payload = first.isCompressed ? this.#inflate(sent, out, stream) : sent;
    return payload && { opcode: first.opcode, payload };
  }

  /** Called when frames were missed. */
  lose(): void {
    this.#first = undefined;
    this.#fragments.clear();
    this.#window = NOTHING;
  }

  #inflate(sent: Uint8Array, out: Emitter, stream: Pick<Stream, "warn">): Uint8Array | undefined {
    const zlib = process.getBuiltinModule("node:zlib"), { Buffer } = process.getBuiltinModule("node:buffer");
    // Deno ignores the dictionary of a raw stream, so the window goes in front as a stored block (RFC 1951, 3.2.4).
    const { length } = this.#window, stored = Uint8Array.of(0, length, length >> 8, ~length, ~length >> 8);
    const all = decompress(out, zlib.inflateRawSync, Buffer.concat([stored, this.#window, sent, TAIL]), {
      finishFlush: zlib.constants.Z_SYNC_FLUSH,
      maxOutputLength: length + MAX_PAYLOAD_LENGTH,
      repeated: length,
    });
    if (all === "too long") stream.warn(TOO_LONG);
    if (!(all instanceof Uint8Array)) return void this.lose();
    this.#window = all.slice(-WINDOW_SIZE);
    return all.subarray(length);
  }
}
