/**
 * Reads a message whose few telling bytes lie among long payloads, without holding it whole.
 *
 * The protocol frames only the first window, and reads with a generator. That yields wherever it may have come near the
 * end of the bytes in hand, and what it skips passes unbuffered. Each later window's fields get a layer of their own.
 *
 * ```ts ignore
 * frame: (data) => firstWindow(data.u32(0)),
 * message(data, out, field, stream) {
 *   const message = new WindowCursor(data, data.u32(0), 4);
 *   message.read(stream, function* () {
 *     while (message.remaining > 0) {
 *       yield;
 *       field.key(message.string(message.u8()));
 *       message.skip(message.u32());
 *     }
 *   }());
 * },
 * ```
 */

import { Bytes, NO_BYTES } from "../dissect/bytes.ts";
import { Cursor } from "../dissect/cursor.ts";
import { TRUNCATED } from "../packet/signals.ts";
import type { BodySteps, Stream } from "./protocol.ts";
import { MAX_TEXT_LENGTH } from "./request.ts";

const WINDOW_LENGTH = 4096, LOOKAHEAD = 512;

/** After a yield, that many bytes are in hand, or 512 without a number, or all that are left. Earlier views are void. */
export type Reading<Result = void> = Generator<number | void, Result, void>;

/** The framing of a message of this length. */
export function firstWindow(length: number): number {
  return Math.min(length, WINDOW_LENGTH);
}

export class WindowCursor extends Cursor {
  declare data: Bytes;
  /** Where the bytes in hand begin in the message. */
  #offset = 0;
  /** The unread end of the last window, while the next is awaited. */
  #kept = new Uint8Array(0);
  #stream: Stream | undefined;

  /** `length` is that of the whole message. */
  constructor(first: Bytes, readonly length: number, at: number = 0) {
    super(first, at);
  }

  /** The offset in the message of the next byte to read. */
  get position(): number {
    return this.#offset + this.at;
  }

  override get remaining(): number {
    return this.length - this.position;
  }

  /** Steps forward to an offset in the message. */
  skipTo(position: number): this {
    return this.skip(position - this.position);
  }

  /** A string of any length, cut as a request's texts are. */
  *text(length: number): Reading<string> {
    const kept = Math.min(length, MAX_TEXT_LENGTH);
    yield kept;
    const text = this.string(kept);
    this.skip(length - kept);
    return text;
  }

  /** {@link Stream.warn}, for a reading that has only this cursor. */
  warn(loss: string): void {
    this.#stream?.warn(loss);
  }

  /** Runs `reading` through the message, and lets the rest pass. A request that it fills in may be finished first. */
  read(stream: Stream, reading: Reading): void {
    let wanted = 0;
    this.#stream = stream;
    try {
      wanted = this.#run(stream, reading);
    } finally {
      const sink = { write() {}, skip() {}, end: () => this.#keep(stream, new Uint8Array(0)) };
      if (wanted > 0) stream.body(this.#slide(stream, reading, wanted), sink);
      else stream.body(this.length - this.#end);
    }
  }

  get #end(): number {
    return this.#offset + this.data.length;
  }

  /** Reads on until bytes are wanted that are not in hand. Returns how many, or 0 at the end. */
  #run(stream: Stream, reading: Reading): number {
    for (let step = reading.next(); !step.done; step = reading.next()) {
      if (this.remaining < 0) throw TRUNCATED;
      const wanted = Math.min(step.value ?? LOOKAHEAD, this.remaining), inHand = Math.max(0, this.#end - this.position);
      if (wanted <= inHand) continue;
      if (inHand > 0) this.#keep(stream, this.data.array(this.at, inHand));
      // Only what is kept is counted, so the rest of the window is let go.
      this.data = new Bytes(NO_BYTES.memory, 0, 0, this.data.length);
      return wanted;
    }
    return 0;
  }

  *#slide(stream: Stream, reading: Reading, wanted: number): BodySteps {
    while (wanted > 0) {
      const start = Math.max(this.position, this.#end);
      const size = Math.min(Math.max(wanted, WINDOW_LENGTH), this.length - start);
      yield start - this.#end;
      const next = yield () => size, joined = new Uint8Array(this.#kept.length + size);
      joined.set(this.#kept);
      joined.set(next.array(0, size), this.#kept.length);
      this.#keep(stream, new Uint8Array(0));
      this.#offset = this.position;
      this.data = Bytes.of(joined);
      this.at = wanted = 0;
      stream.layer(() => wanted = this.#run(stream, reading));
    }
    yield this.length - this.#end;
  }

  #keep(stream: Stream, bytes: Uint8Array): void {
    stream.hold(bytes.length - this.#kept.length);
    this.#kept = new Uint8Array(bytes);
  }
}
