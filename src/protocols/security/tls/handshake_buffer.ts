import type { Bytes } from "../../../dissect/mod.ts";
import { GrowingBytes, type Stream } from "../../../streams/mod.ts";
import { MAX_HANDSHAKE_LENGTH, MESSAGE_HEADER_LENGTH } from "./handshake.ts";
import { HANDSHAKE_NAMES } from "./names.ts";
import { beginsMessage } from "./record.ts";

/** Cuts one side's handshake records into messages. A record may hold several, and a message may span many. */
export class HandshakeBuffer {
  readonly #held: GrowingBytes;

  constructor(private readonly owner?: Pick<Stream, "hold" | "warn">) {
    this.#held = new GrowingBytes(owner);
  }

  /** The messages that this record's body completes. If the capture cut the record, the last is as much as came. */
  add(body: Bytes): Bytes[] {
    const held = this.#held, messages = [];
    if (held.length === 0 && !mayBeginMessage(body)) {
      this.#warnIfLong(body);
      return [];
    }
    let rest = held.length === 0 ? body.slice(0, body.captured) : held.append(body.capturedBytes());
    for (let length; (length = lengthOf(rest)) <= rest.length; rest = rest.from(length)) {
      messages.push(rest.slice(0, length));
    }
    if (!body.isComplete) messages.push(rest);
    const isKept = body.isComplete && (rest.length < MESSAGE_HEADER_LENGTH || rest.u24(1) <= MAX_HANDSHAKE_LENGTH);
    if (isKept && rest.length === held.length) return messages;
    held.clear();
    if (isKept) held.append(rest.capturedBytes());
    else this.#warnIfLong(rest);
    return messages;
  }

  /** Whether this record's body, if it is added next, begins a message of that type. */
  begins(body: Bytes, type: number): boolean {
    return this.#held.length === 0 && mayBeginMessage(body) && body.u8(0) === type;
  }

  /** Forgets a message whose next record is lost. */
  clear(): void {
    this.#held.clear();
  }

  /** Encrypted bytes claim any length, so only one that a real message might have counts. */
  #warnIfLong(start: Bytes): void {
    const length = start.has(0, MESSAGE_HEADER_LENGTH) && HANDSHAKE_NAMES.has(start.u8(0)) ? start.u24(1) : 0;
    if (length > MAX_HANDSHAKE_LENGTH && length < 8 * MAX_HANDSHAKE_LENGTH) {
      this.owner?.warn("TLS handshake messages skipped for being over 128 KiB");
    }
  }
}

function lengthOf(message: Bytes): number {
  return message.length < MESSAGE_HEADER_LENGTH ? Infinity : MESSAGE_HEADER_LENGTH + message.u24(1);
}

/** To evade filters, clients split their hellos even within the header. */
function mayBeginMessage(body: Bytes): boolean {
  return body.length < MESSAGE_HEADER_LENGTH ? body.has(0, 1) && HANDSHAKE_NAMES.has(body.u8(0)) : beginsMessage(body);
}
